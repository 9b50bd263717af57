namespace CMfgTwin.Core;

/// <summary>Turns what is reported of the past into events: a scenario's starting state, and work that the shop did on its own.</summary>
internal static class ReportedWork
{
    public static void Replay(ShopState state)
    {
        var (scenario, network) = (state.Model.Scenario, state.Model.Network);
        foreach (var service in scenario.Disruptions.Joins.Select(join => network.ServiceNumbers[join.Service]))
        {
            var absence = new Downtime(service, state.UnitsToFail(service, null), 0, null) { IsAbsence = true, EndsByJoining = true };
            state.Apply(new ShopEvent(EventKind.ServiceDown, 0, absence));
        }

        if (!scenario.State.Any)
            return;
        ReplayWork(state, scenario.State);
        ReplayOutages(state, scenario.State);
        state.Apply(new ShopEvent(EventKind.TimePassed, Ticks.From(scenario.State.Now), null));
    }

    /// <summary>Finished work goes first, as it ended. Of running work, that which names its unit goes first.</summary>
    private static void ReplayWork(ShopState state, StartingState past)
    {
        var orders = state.Orders.ToDictionary(order => order.Order.Id);
        int NumberOf(PastWork work, int pass) =>
            Array.FindIndex(orders[work.Order].Steps, step => step.Step.Id == work.Step && (step.Step.Pass ?? 1) == pass);
        var entries = PastSteps
            .Number(past)
            .Select(entry => (entry.Work, entry.IsFinished, Number: NumberOf(entry.Work, entry.Pass)))
            .OrderBy(entry =>
                entry.IsFinished ? (0, entry.Work.End ?? past.Now, entry.Number) : (1, entry.Work.Unit is null ? 1 : 0, 0)
            );
        foreach (var (work, isFinished, number) in entries)
        {
            var step = orders[work.Order].Steps[number];
            var units = state.UnitsOf(state.Model.Network.ServiceNumbers[work.Service]).ToArray();
            var unit = work.Unit is { } stated ? units[stated - 1] : units.First(idle => idle.Step is null);
            var end = work.End ?? past.Now;
            Start(state, step, unit, Ticks.From(work.Start ?? end), paysTrips: false, happened => state.Apply(happened));
            if (isFinished)
                state.Apply(new ShopEvent(EventKind.StepEnded, Ticks.From(end), step) { Amount = NominalCost(step) });
        }
    }

    private static void ReplayOutages(ShopState state, StartingState past)
    {
        foreach (var outage in past.Down)
        {
            var service = state.Model.Network.ServiceNumbers[outage.Service];
            var since = Ticks.From(outage.Since ?? past.Now);
            var downtime = new Downtime(service, state.UnitsToFail(service, outage.Units), since, outage.Duration);
            state.Apply(new ShopEvent(EventKind.ServiceDown, since, downtime));
            foreach (var unit in downtime.Units.Select(number => state.Units[number]).Where(unit => unit.IsWorking))
                state.Apply(new ShopEvent(EventKind.WorkPaused, Ticks.Later(since, unit.Start), unit));
        }
    }

    public static double NominalCost(StepState step) =>
        step.Planned.Offer.CostFor(step.Planned.Offer.Cost.Nominal, step.Order.Order.Terms.Quantity);

    /// <summary>Starts a step on a unit, whatever was planned. That shows its order to be released, its route to be taken, and its parts to be there.</summary>
    public static void Start(ShopState state, StepState step, UnitState unit, double at, bool paysTrips, Action<ShopEvent> emit)
    {
        var (order, network) = (step.Order, state.Model.Network);
        if (!order.IsReleased)
            emit(new ShopEvent(EventKind.OrderReleased, at, order));
        foreach (var route in RoutesInto(step) ?? [])
            emit(new ShopEvent(EventKind.RouteTaken, at, order) { Detail = route });
        if (step.Option == StepState.Unplanned || network.Lanes[step.Planned.Lane] != unit.Lane)
        {
            emit(
                new ShopEvent(EventKind.StepAssigned, at, step)
                {
                    Number = Array.FindIndex(step.Step.Options, option => network.Lanes[option.Lane] == unit.Lane),
                }
            );
        }

        foreach (var part in step.Step.Inbound.Select(link => order.Parts[link]).Where(part => part.IsNeeded))
        {
            void Arrive() =>
                emit(
                    new ShopEvent(EventKind.PartArrived, at, part)
                    {
                        Amount = paysTrips ? network.TravelAt(Level.Nominal).Cost(part.Departure.Place, part.Place) : 0,
                    }
                );
            if (part.Status == PartStatus.Travelling)
                Arrive();
            if (state.IsInPlace(part))
                continue;
            emit(new ShopEvent(EventKind.PartLeft, at, part) { Number = step.Planned.Place });
            Arrive();
        }

        emit(new ShopEvent(EventKind.StepStarted, at, step) { Detail = unit });
    }

    /// <summary>Its work stops at once, set-ups included. Parts on the road finish their trips.</summary>
    public static void Cancel(ShopState state, OrderState order, double at, Action<ShopEvent> emit)
    {
        foreach (var unit in state.Units.Where(unit => unit.Setup is not null && unit.Step?.Order == order))
            emit(new ShopEvent(EventKind.SetupDropped, at, unit));
        emit(new ShopEvent(EventKind.OrderCancelled, at, order));
        foreach (var step in order.Steps.Where(step => step.Status == StepStatus.Pending || step.IsUnderWay))
            emit(new ShopEvent(EventKind.StepAbandoned, at, step));
    }

    /// <summary>The open routes that an order must take for a step to start now, or null if none would let it.</summary>
    public static Branch[]? RoutesInto(StepState step)
    {
        var order = step.Order;
        return PastSteps.RoutesInto(
            step.Step.Needs,
            [.. step.Step.Inbound.Select(link => order.Parts[link].Link)],
            fork => order.Routes?.IsSettled(fork) == true ? order.Routes[fork] : null,
            from => order.Steps[from].Status == StepStatus.Done
        );
    }
}
