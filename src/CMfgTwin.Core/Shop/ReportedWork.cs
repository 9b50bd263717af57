namespace CMfgTwin.Core;

/// <summary>Turns work that the shop did on its own into events, be it stated in a scenario or reported live.</summary>
internal static class ReportedWork
{
    public static double NominalCost(StepState step) =>
        step.Planned.Offer.CostFor(step.Planned.Offer.Cost.Nominal, step.Pieces);

    /// <summary>Starts a step on a unit, whatever was planned. That shows its order to be released, its route to be taken, and its parts to be there.</summary>
    public static void Start(ShopState state, StepState step, UnitState unit, double at, bool paysTrips, Action<ShopEvent> emit)
    {
        var (order, network) = (step.Order, state.Model.Network);
        if (!order.IsReleased)
            emit(new ShopEvent(EventKind.OrderReleased, at, order) { Ago = Ticks.Later(0, at - order.Order.Release) });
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
        if (unit.Lane.NextOpen(at) > at)
            emit(new ShopEvent(EventKind.OvertimeBegan, at, unit));
    }

    /// <summary>Its work stops at once, with its set-ups and all that is made for it. Parts on the road finish their trips.</summary>
    public static void Cancel(ShopState state, OrderState order, double at, Action<ShopEvent> emit)
    {
        foreach (var unit in state.Units.Where(unit => unit.Setup is not null && unit.Step?.Order == order))
            emit(new ShopEvent(EventKind.SetupDropped, at, unit));
        emit(new ShopEvent(EventKind.OrderCancelled, at, order));
        foreach (var step in order.Steps.Where(step => step.Status == StepStatus.Pending || step.IsUnderWay))
            emit(new ShopEvent(EventKind.StepAbandoned, at, step));
        foreach (var made in state.Stockroom.OrdersMadeFor(order).Where(made => made is { IsOpen: true, IsCancelled: false }))
            Cancel(state, made, at, emit);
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
