namespace CMfgTwin.Core;

/// <summary>Brings an empty shop to the state from which its scenario starts.</summary>
internal static class PastEvents
{
    public static void ApplyTo(ShopState state)
    {
        var (scenario, network) = (state.Model.Scenario, state.Model.Network);
        foreach (var service in scenario.Disruptions.Joins.Select(join => network.ServiceNumbers[join.Service]))
        {
            var units = state.UnitsToFail(service, null);
            var absence = new Downtime(service, units, 0, null) { IsAbsence = true, EndsByJoining = true };
            state.Apply(new ShopEvent(EventKind.ServiceDown, 0, absence));
        }

        if (!scenario.State.Any)
            return;
        var past = state.Model.Past;
        var orders = state.Orders.ToDictionary(order => order.Order.Id);
        foreach (var (order, came) in past.LateReleases)
            state.Apply(new ShopEvent(EventKind.OrderReleased, came, orders[order]));
        foreach (var operation in past.InTurn)
            ApplyWork(state, operation, orders[operation.Order.Id].Steps[operation.StepNumber]);
        foreach (var setup in past.Setups)
            ApplySetup(state, setup, orders[setup.Order.Id].Steps[setup.StepNumber]);
        foreach (var outage in past.Outages)
            ApplyOutage(state, outage);
        state.Apply(new ShopEvent(EventKind.Began, state.Beginning, null));
        var parts = state.Orders.SelectMany(order => order.Parts);
        foreach (var part in parts.Where(part => part is { Consumer: null, IsFreeToGo: true }))
            DeliverIfOverdue(state, part);
    }

    private static void ApplyWork(ShopState state, PastOperation operation, StepState step)
    {
        var unit = state.Units[operation.Lane.FirstUnit + operation.Unit];
        var extraWear = unit.Lane.Setups?.NominalTime(unit.Family, step.Step.Family) ?? 0;
        ReportedWork.Start(state, step, unit, operation.Start, paysTrips: false, happened => state.Apply(happened));
        if (operation.IsFinished)
        {
            state.Apply(new ShopEvent(EventKind.StepEnded, operation.End, step) { Amount = ReportedWork.NominalCost(step) });
            extraWear += PossibleLength(operation, step.Worked) - step.Worked;
        }

        state.Apply(new ShopEvent(EventKind.UnitWorn, state.Now, unit) { Amount = extraWear });
    }

    /// <summary>One that the unit does not need, by all else that is known, changes nothing.</summary>
    private static void ApplySetup(ShopState state, PastOperation setup, StepState step)
    {
        var unit = state.Units[setup.Lane.FirstUnit + setup.Unit];
        if (unit.Lane.Setups?.Between(unit.Family, step.Step.Family) is not { } needed)
            return;
        var isDone = setup.Stated.End is not null;
        state.Apply(new ShopEvent(EventKind.SetupStated, setup.Start, step) { Detail = unit });
        if (!isDone)
            return;
        state.Apply(new ShopEvent(EventKind.SetupEnded, setup.Start, unit));
        state.Apply(new ShopEvent(EventKind.UnitWorn, setup.Start, unit) { Amount = needed.TimeAt(Level.Nominal) });
    }

    /// <summary>A step that lasted longer than it can take has stood still for the rest.</summary>
    private static double PossibleLength(PastOperation operation, double length)
    {
        var (offer, pieces) = (operation.Offer, operation.Pieces);
        var least = offer.TicksFor(offer.Time.Minimum, offer.FixedTimeEstimate.Minimum, pieces);
        return Math.Clamp(length, least, offer.TicksFor(offer.Time.Maximum, offer.FixedTimeEstimate.Maximum, pieces));
    }

    /// <summary>A part that has had all the time that its last trip could need is there, and took the nominal time.</summary>
    private static void DeliverIfOverdue(ShopState state, PartState part)
    {
        var network = state.Model.Network;
        var trip = network.TripBetween(part.Place, network.Destination);
        if (trip is null || part.Since + Ticks.From(trip.Time.High) > state.Now)
            return;
        var ago = Ticks.Later(0, state.Now - part.Since - Ticks.From(trip.Time.Nominal));
        state.Apply(new ShopEvent(EventKind.PartLeft, state.Now, part) { Number = network.Destination });
        state.Apply(new ShopEvent(EventKind.PartArrived, state.Now, part) { Amount = trip.Cost.Nominal, Ago = ago });
    }

    private static void ApplyOutage(ShopState state, PastDowntime outage)
    {
        var service = state.Model.Network.ServiceNumbers[outage.Stated.Service];
        var first = state.Model.Network.LaneOf(service).FirstUnit;
        var units = Array.ConvertAll(outage.Units, unit => first + unit);
        state.Apply(new ShopEvent(EventKind.TimePassed, state.Beginning, null));
        var downtime = Downtime.Reported(state, service, units, outage.Since, outage.Stated.Duration);
        state.Apply(new ShopEvent(EventKind.ServiceDown, outage.Since, downtime));
        foreach (var unit in downtime.Units.Select(number => state.Units[number]).Where(unit => unit.IsWorking))
            state.Apply(new ShopEvent(EventKind.WorkPaused, Ticks.Later(outage.Since, unit.Start), unit));
    }
}
