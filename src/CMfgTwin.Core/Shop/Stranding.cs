namespace CMfgTwin.Core;

/// <summary>Deals with the work that services which are gone, or outages that never let it finish, leave behind.</summary>
internal static class Stranding
{
    /// <summary>Turns orders onto routes that can still be done, and abandons the steps that cannot, with all that wait for them.</summary>
    /// <param name="state">The shop.</param>
    /// <param name="canMove">Whether the policy takes work to other services and routes.</param>
    /// <param name="emit">Applies an event.</param>
    public static void Clear(ShopState state, bool canMove, Action<ShopEvent> emit) =>
        Clear(state, state.Book.Open(), canMove, emit);

    /// <summary>The same for some of the open orders.</summary>
    public static void Clear(ShopState state, List<OrderState> orders, bool canMove, Action<ShopEvent> emit)
    {
        bool MayTake(StepState step, RecipeOption option) =>
            state.IsOnOffer(option)
            && (canMove || step.Option == StepState.Unplanned || option.Position == step.Planned.Position);
        bool WaitsInVain(StepState step) => WaitsForAbandoned(step) || state.Stockroom.NeverSupplies(step);
        bool IsStranded(StepState step) =>
            step.Status == StepStatus.Pending
            && (WaitsInVain(step) || !Array.Exists(step.Step.Options, option => MayTake(step, option)));

        TakeWorkOffGoneUnits(state, emit);
        foreach (var order in orders)
        {
            if (order.Routes is { } routes)
                Reroute(state, order, routes, canMove || order.Promised is null, emit);
            foreach (var step in order.Steps.Where(IsStranded))
            {
                if (canMove && !order.IsShelved && CanWaitForJoiner(state, step))
                    emit(new ShopEvent(EventKind.OrderShelved, state.Now, order));
                foreach (var unit in state.Units.Where(unit => unit.Step == step))
                    emit(new ShopEvent(EventKind.SetupDropped, state.Now, unit));
                emit(new ShopEvent(EventKind.StepAbandoned, state.Now, step));
            }
        }
    }

    /// <summary>Whether some pending step has no option, or one that is no longer on offer.</summary>
    public static bool LeavesWorkUnplanned(ShopState state)
    {
        // An order that has just come is the likeliest, and stands last.
        var open = state.Book.Open();
        for (var position = open.Count - 1; position >= 0; position--)
        {
            foreach (var step in open[position].Steps)
            {
                if (step.Status == StepStatus.Pending && (step.Option == StepState.Unplanned || !state.IsOnOffer(step.Planned)))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Work that waits for a repair which will never come is lost. Its step is to be done again from its start.</summary>
    private static void TakeWorkOffGoneUnits(ShopState state, Action<ShopEvent> emit)
    {
        foreach (var unit in state.Units)
        {
            if (unit is not { IsPaused: true, IsTeamGone: true, Step: not null })
                continue;
            StepState[] lost = unit.Setup is null ? [.. unit.Steps] : [];
            var standIns = Array.ConvertAll(lost, step => (step, step.StandIn));
            Spoilage.Spoil(unit, state.Now, emit);
            foreach (var (step, option) in standIns.Where(entry => entry.StandIn != StepState.Unplanned))
                emit(new ShopEvent(EventKind.StepAssigned, state.Now, step) { Number = option });
        }
    }

    private static bool CanWaitForJoiner(ShopState state, StepState step) =>
        state.Stockroom.AwaitsShelvedOrder(step)
        || state.Outages.Exists(absence =>
            absence.EndsByJoining && Array.Exists(step.Step.Options, option => option.Holds(absence.Service))
        );

    private static bool WaitsForAbandoned(StepState step) =>
        Array.Exists(step.Step.Inbound, link => step.Order.Parts[link] is { IsNeeded: true, Maker.Status: StepStatus.Abandoned });

    private static void Reroute(ShopState state, OrderState order, RouteState routes, bool canPick, Action<ShopEvent> emit)
    {
        var forks = order.Order.Recipe.Forks;
        for (var fork = forks.Length - 1; fork >= 0; fork--)
        {
            if (routes.IsSettled(fork) || (routes.IsFree(fork) && !canPick))
                continue;
            var possible = routes.Possible(state.CanBeDone)[fork];
            if (!possible[routes[fork]] && possible.IndexOf(true) is >= 0 and var route)
                emit(new ShopEvent(EventKind.RouteExpected, state.Now, order) { Detail = new Branch(fork, route) });
        }
    }
}
