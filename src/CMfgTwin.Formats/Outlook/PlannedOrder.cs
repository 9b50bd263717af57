namespace CMfgTwin.Formats;

internal enum OrderFate
{
    Planned,

    /// <summary>It was complete before the plan begins.</summary>
    Done,
    Declined,
    Cancelled,

    /// <summary>Some step of it can never be done.</summary>
    Stuck,
}

/// <summary>What a plan makes of an order. Times are in the scenario's unit.</summary>
internal sealed record PlannedOrder(Order Terms, string Id, OrderFate Fate)
{
    public double Release { get; init; }

    public double? Due { get; init; }

    /// <summary>When it is complete, or null if it never is.</summary>
    public double? End { get; init; }

    /// <summary>Null unless it ends after its due date.</summary>
    public double? LateBy => End - Due is > 0 and var lateness ? Rounding.Tidy(lateness) : null;

    public bool IsMade => Terms.MadeFor is not null;

    /// <summary>All that the shop knows, made orders too.</summary>
    public static IEnumerable<PlannedOrder> AllOf(Plan plan)
    {
        var completions = plan.Completions();
        var declined = plan.Problem.Orders.Where((_, number) => plan.Declines(number)).ToHashSet();
        return plan.Problem.State.Orders.Select(state =>
            new PlannedOrder(state.Order.Terms, state.Order.Id, declined.Contains(state) ? OrderFate.Declined : FateOf(state))
            {
                Release = Ticks.ToUnits(state.Order.Release),
                Due = state.Order.DueInUnits,
                End = completions.GetValueOrDefault(state.Order.Id),
            }
        );
    }

    private static OrderFate FateOf(OrderState order) =>
        order switch
        {
            { IsDeclined: true } => OrderFate.Declined,
            { IsCancelled: true } => OrderFate.Cancelled,
            { IsAbandoned: true } => OrderFate.Stuck,
            { IsComplete: true } => OrderFate.Done,
            _ => OrderFate.Planned,
        };
}
