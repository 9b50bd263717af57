namespace CMfgTwin.Simulation;

/// <summary>An order as a policy sees it. Times are in the scenario's unit.</summary>
public sealed class OpenOrder
{
    internal OpenOrder(OrderState order, double expected)
    {
        Id = order.Order.Id;
        IsUrgent = order.Order.IsUrgent;
        ExpectedCompletion = Ticks.ToUnits(expected);
        Due = order.Order.DueInUnits;
        PlannedCompletion = order.Promised is { } promised ? Ticks.ToUnits(promised) : null;
    }

    public string Id { get; }

    public bool IsUrgent { get; }

    /// <summary>Null for an order without a date.</summary>
    public double? Due { get; }

    /// <summary>By the last new plan, or by the first that held it. Null for an order that has just come.</summary>
    public double? PlannedCompletion { get; }

    /// <summary>If the plan in force is kept, and all goes as expected from now on.</summary>
    public double ExpectedCompletion { get; }
}
