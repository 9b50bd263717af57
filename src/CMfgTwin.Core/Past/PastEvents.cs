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
        StepState StepOf(PastOperation operation) => orders[operation.Order.Id].Steps[operation.StepNumber];
        foreach (var together in past.InBatches)
            ApplyWork(state, together, StepOf);
        foreach (var setup in past.Setups)
            ApplySetup(state, setup, StepOf(setup));
        foreach (var outage in past.Outages)
            ApplyOutage(state, outage);
        foreach (var made in PastSteps.Progress(scenario.State))
            ApplyPiecesDone(state, made, orders[made.Order]);
        state.Apply(new ShopEvent(EventKind.Began, state.Beginning, null));
        var parts = state.Orders.SelectMany(order => order.Parts);
        foreach (var part in parts.Where(part => part is { Consumer: null, Status: PartStatus.Resting }))
            EndWaitIfOverdue(state, part);
        foreach (var part in parts.Where(part => part is { Consumer: null, IsFreeToGo: true }))
            DeliverIfOverdue(state, part);
    }

    /// <summary>One operation, or the members of a batch.</summary>
    private static void ApplyWork(ShopState state, PastOperation[] together, Func<PastOperation, StepState> stepOf)
    {
        void Emit(ShopEvent happened) => state.Apply(happened);
        var first = together[0];
        var unit = state.Units[first.Lane.FirstUnit + first.Unit];
        var setupTime = unit.Lane.Setups?.NominalTime(unit.Family, stepOf(first).Step.Family) ?? 0;
        var family = unit.Family;
        foreach (var member in together)
        {
            var step = stepOf(member);
            ReportedWork.Start(state, step, PostingOf(state, member, step), first.Start, paysTrips: false, Emit);
        }

        UnitState[] worn = [unit, .. unit.Helpers];
        var standstill = 0.0;
        if (first.IsFinished)
        {
            foreach (var step in together.Select(stepOf))
                ReportedWork.End(step, first.End, ReportedWork.NominalCost(step), Emit);
            var worked = stepOf(first).Worked;
            standstill = worked - together.Max(member => PossibleLength(member, worked));
        }

        // Nobody knows where and when a step was done that is only assumed. So it tells nothing about a set-up.
        if (first.Stated.IsAssumed)
            Emit(new ShopEvent(EventKind.FamilyKept, state.Now, unit) { Number = family });
        foreach (var each in worn)
            Emit(new ShopEvent(EventKind.UnitWorn, state.Now, each) { Amount = setupTime - standstill });
    }

    /// <summary>Like finished work, they cost their nominal price.</summary>
    private static void ApplyPiecesDone(ShopState state, PiecesDone made, OrderState order)
    {
        var step = order.Steps.First(each => each.Step.Id == made.Step && (each.Step.Pass ?? 1) == made.Pass);
        var service = state.Model.Network.ServiceNumbers[made.Service];
        var price = step.Step.Options.First(option => option.Service == service).Offer.Cost.Nominal;
        state.Apply(new ShopEvent(EventKind.PiecesStated, state.Beginning, step) { Amount = price * made.Pieces });
        if (made.Pieces == 0)
            return;

        // A step that was set aside has had its parts, so their waits are over.
        var parts = step.Step.Inbound.Select(link => order.Parts[link]);
        foreach (var part in parts.Where(part => part.Status == PartStatus.Resting))
        {
            var ago = Ticks.Later(0, state.Now - part.Since - part.Handover.WaitAt(Level.Nominal));
            state.Apply(new ShopEvent(EventKind.WaitEnded, state.Now, part) { Ago = ago });
        }
    }

    /// <summary>Finished work is told one step after another, so it finds its helpers idle.</summary>
    private static Posting PostingOf(ShopState state, PastOperation operation, StepState step)
    {
        var unit = state.Units[operation.Lane.FirstUnit + operation.Unit];
        bool IsStated(RecipeOption option) =>
            option.WorkLane.FirstUnit == unit.Lane.FirstUnit
            && option.Position == operation.Option.Position
            && option.Helpers.SequenceEqual(operation.Option.Helpers);
        var index = Array.FindIndex(step.Step.Options, IsStated);
        var option = step.Step.Options[index];
        return new Posting(unit, index, operation.IsFinished ? Team.ForWork(state, option) : TeamOf(state, operation, unit));
    }

    private static Team? TeamOf(ShopState state, PastOperation work, UnitState unit) =>
        work.HelperUnits.Length == 0
            ? null
            : new Team(unit.Lane.During(work.Lane.Hours), Array.ConvertAll(work.HelperUnits, number => state.Units[number]));

    /// <summary>One that the unit does not need, by all else that is known, changes nothing.</summary>
    private static void ApplySetup(ShopState state, PastOperation setup, StepState step)
    {
        var unit = state.Units[setup.Lane.FirstUnit + setup.Unit];
        if (unit.Lane.Setups?.Between(unit.Family, step.Step.Family) is not { } needed)
            return;
        var isDone = setup.Stated.End is not null;
        state.Apply(new ShopEvent(EventKind.SetupStated, setup.Start, step) { Detail = unit, Team = TeamOf(state, setup, unit) });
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

    /// <summary>A last wait is over if there has been all the time that it and the trip after it could need.</summary>
    private static void EndWaitIfOverdue(ShopState state, PartState part)
    {
        var trip = state.Model.Network.TravelAt(Level.High).Time(part.Place, state.Model.Network.Destination);
        if (part.Since + part.Handover.WaitAt(Level.High) + trip > state.Now)
            return;
        var ago = Ticks.Later(0, state.Now - part.Since - part.Handover.WaitAt(Level.Nominal));
        state.Apply(new ShopEvent(EventKind.WaitEnded, state.Now, part) { Ago = ago });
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
        var downtime = outage.Stated.Until is { } until
            ? Downtime.ReportedUntil(state, service, units, outage.Since, until)
            : Downtime.Reported(state, service, units, outage.Since, outage.Stated.Duration);
        state.Apply(new ShopEvent(EventKind.ServiceDown, outage.Since, downtime));
        foreach (var unit in downtime.Units.Select(number => state.Units[number].Main).Where(unit => unit.IsWorking))
            state.Apply(new ShopEvent(EventKind.WorkPaused, Ticks.Later(outage.Since, unit.Start), unit));
    }
}
