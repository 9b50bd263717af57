namespace CMfgTwin.Core;

/// <summary>Turns work that the shop did on its own into events, be it stated in a scenario or reported live.</summary>
internal static class ReportedWork
{
    public static double NominalCost(StepState step) =>
        step.Planned.Offer.CostFor(step.Planned.Offer.Cost.Nominal, step.Pieces);

    /// <summary>
    /// Starts a step, whatever was planned.
    /// That shows its order to be released, its route to be taken, and all that it needs to be there.
    /// </summary>
    public static void Start(ShopState state, StepState step, Posting posting, double at, bool paysTrips, Action<ShopEvent> emit)
    {
        var (order, unit) = (step.Order, posting.Unit);
        if (!order.IsReleased)
            emit(new ShopEvent(EventKind.OrderReleased, at, order) { Ago = Ticks.Later(0, at - order.Order.Release) });
        foreach (var route in RoutesInto(step, unit.Lane) ?? [])
            emit(new ShopEvent(EventKind.RouteTaken, at, order) { Detail = route });
        if (step.Option != posting.Option)
            emit(new ShopEvent(EventKind.StepAssigned, at, step) { Number = posting.Option });
        var parts = new ReportedParts(state, at, paysTrips, emit);
        foreach (var part in step.Step.Inbound.Select(link => order.Parts[link]).Where(part => part.IsNeeded))
            parts.Bring(part);
        foreach (var delivery in step.Step.Awaited?.Deliveries.Where(each => state.Stockroom.ArrivalOf(each) is null) ?? [])
            emit(new ShopEvent(EventKind.DeliveryCame, at, delivery));

        var joinsBatch = unit.Step is not null;
        emit(new ShopEvent(EventKind.StepStarted, at, step) { Detail = unit, Team = posting.Team });
        if (!joinsBatch && unit.WorkLane.NextOpen(at) > at)
            emit(new ShopEvent(EventKind.OvertimeBegan, at, unit));
    }

    /// <summary>Ends a step that has passed. Its first pieces were made when their share of its work was done.</summary>
    public static void End(StepState step, double at, double cost, Action<ShopEvent> emit)
    {
        foreach (var part in step.Step.Outbound.Select(link => step.Order.Parts[link]))
        {
            if (ReportedParts.UnitThatHandsOn(part) is not { } unit || part.IsAhead)
                continue;
            var made = unit.TimeOfWork(step.FirstWorkOf(part.Handover, unit.WorkedBy(at)), at);
            emit(new ShopEvent(EventKind.FirstPiecesMade, at, part) { Ago = at - made });
        }

        emit(new ShopEvent(EventKind.StepEnded, at, step) { Amount = cost });
    }

    /// <summary>
    /// Where a step under way waits for a unit that may never be back, the unit whose work would then be lost.
    /// That is its own, or that of a step on whose first pieces it works. Otherwise null.
    /// </summary>
    public static UnitState? LostUnitOf(StepState step)
    {
        if (step is not { IsUnderWay: true, Start.Unit: { } unit })
            return null;
        if (unit is { IsPaused: true, IsTeamGone: true })
            return unit;
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true, IsAhead: true, Maker: { } maker } && LostUnitOf(maker) is { } lost)
                return lost;
        }

        return null;
    }

    /// <summary>
    /// Its work stops at once, with its set-ups and all that is made for it.
    /// Parts on the road finish their trips.
    /// </summary>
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

    /// <summary>
    /// The open routes that an order must take for a step to start now on a lane, or null if none would let it.
    /// </summary>
    public static Branch[]? RoutesInto(StepState step, Lane lane)
    {
        var order = step.Order;
        var parts = Array.ConvertAll(step.Step.Inbound, link => order.Parts[link]);
        return PastSteps.RoutesInto(
            step.Step.Needs,
            Array.ConvertAll(parts, part => part.Link),
            fork => order.Routes?.IsSettled(fork) == true ? order.Routes[fork] : null,
            from => Array.Exists(parts, part => part.Link.From == from && MayBeMade(part, lane))
        );
    }

    /// <summary>Whether a step on that lane may have the part, or its first pieces.</summary>
    public static bool MayBeMade(PartState part, Lane lane) =>
        part.Maker is null or { Status: StepStatus.Done }
        || (!lane.HasBatches && ReportedParts.UnitThatHandsOn(part) is not null);
}

/// <summary>Where a step is done: its unit, the position of its option, and those who help, if any do.</summary>
internal sealed record Posting(UnitState Unit, int Option, Team? Team);
