namespace CMfgTwin.Core;

/// <summary>What can upset a plan. No solver or policy learns of any of it before it happens.</summary>
public sealed record Disruptions
{
    public IReadOnlyList<UrgentOrder> UrgentOrders { get; init; } = [];

    public IReadOnlyList<Outage> Outages { get; init; } = [];

    public IReadOnlyList<Cancellation> Cancellations { get; init; } = [];

    public IReadOnlyList<DueChange> DueChanges { get; init; } = [];

    public IReadOnlyList<LateMaterial> LateMaterial { get; init; } = [];

    /// <summary>Services that nobody can count on before they come.</summary>
    public IReadOnlyList<ServiceChange> Joins { get; init; } = [];

    /// <summary>Services that finish what they are doing, and then go for good.</summary>
    public IReadOnlyList<ServiceChange> Leaves { get; init; } = [];

    internal bool Any =>
        UrgentOrders.Count
            + Outages.Count
            + Cancellations.Count
            + DueChanges.Count
            + LateMaterial.Count
            + Joins.Count
            + Leaves.Count
        > 0;

    /// <summary>The entry that an order comes from: the single one of that id, or for rush#3 the stream rush.</summary>
    internal UrgentOrder? SourceOf(string order)
    {
        var stream = order[..Math.Max(0, order.LastIndexOf('#'))];
        return UrgentOrders.FirstOrDefault(urgent => urgent.Order.Id == (urgent.Timing.Every is null ? order : stream));
    }
}

/// <summary>An order that arrives unannounced, or a stream of them named id#1, id#2 and so on.</summary>
public sealed record UrgentOrder(Order Order, Timing Timing)
{
    /// <summary>The time from its arrival until it is due.</summary>
    public double DueIn { get; init; }
}

/// <summary>An order is withdrawn. Its work stops, and what it has cost stays.</summary>
public sealed record Cancellation(string Order, double At);

/// <summary>At some instant an order gets another due date.</summary>
public sealed record DueChange(string Order, double At, double Due);

/// <summary>An order's material fails to come at its release, which is when the shop learns of it.</summary>
public sealed record LateMaterial(string Order, Estimate Delay)
{
    public double Chance { get; init; } = 1;
}

/// <summary>The instant at which a service joins or leaves.</summary>
public sealed record ServiceChange(string Service, double At);
