namespace CMfgTwin.Core;

/// <summary>Brings an empty shop to the state from which its scenario starts.</summary>
internal static class PastEvents
{
    public static void ApplyTo(ShopState state)
    {
        var (scenario, network) = (state.Model.Scenario, state.Model.Network);
        foreach (var service in scenario.Disruptions.Joins.Select(join => network.ServiceNumbers[join.Service]))
        {
            var absence = new Downtime(service, state.UnitsToFail(service, null), 0, null) { IsAbsence = true, EndsByJoining = true };
            state.Apply(new ShopEvent(EventKind.ServiceDown, 0, absence));
        }

        if (!scenario.State.Any)
            return;
        var past = new StatedPast(scenario, network);
        var orders = state.Orders.ToDictionary(order => order.Order.Id);
        foreach (var operation in past.InTurn)
            ApplyWork(state, operation, orders[operation.Order.Id].Steps[operation.StepNumber]);
        foreach (var outage in past.Outages)
            ApplyOutage(state, outage);
        state.Apply(new ShopEvent(EventKind.TimePassed, Ticks.From(scenario.State.Now), null));
    }

    private static void ApplyWork(ShopState state, PastOperation operation, StepState step)
    {
        var unit = state.Units[operation.Lane.FirstUnit + operation.Unit];
        ReportedWork.Start(state, step, unit, operation.Start, paysTrips: false, happened => state.Apply(happened));
        if (operation.IsFinished)
            state.Apply(new ShopEvent(EventKind.StepEnded, operation.End, step) { Amount = ReportedWork.NominalCost(step) });
    }

    private static void ApplyOutage(ShopState state, PastDowntime outage)
    {
        var service = state.Model.Network.ServiceNumbers[outage.Stated.Service];
        var first = state.Model.Network.LaneOf(service).FirstUnit;
        var downtime = new Downtime(service, Array.ConvertAll(outage.Units, unit => first + unit), outage.Since, outage.Stated.Duration);
        state.Apply(new ShopEvent(EventKind.ServiceDown, outage.Since, downtime));
        foreach (var unit in downtime.Units.Select(number => state.Units[number]).Where(unit => unit.IsWorking))
            state.Apply(new ShopEvent(EventKind.WorkPaused, Ticks.Later(outage.Since, unit.Start), unit));
    }
}
