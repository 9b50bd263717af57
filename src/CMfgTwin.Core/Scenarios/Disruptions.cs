namespace CMfgTwin.Core;

/// <summary>What can upset a plan. No solver or policy learns of any of it before it happens.</summary>
public sealed record Disruptions
{
    public IReadOnlyList<UrgentOrder> UrgentOrders { get; init; } = [];

    /// <summary>The ordinary orders of an open shop, which keep coming.</summary>
    public IReadOnlyList<ArrivalStream> Arrivals { get; init; } = [];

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
            + Arrivals.Count
            + Outages.Count
            + Cancellations.Count
            + DueChanges.Count
            + LateMaterial.Count
            + Joins.Count
            + Leaves.Count
        > 0;

    /// <summary>The entries that bring orders: the urgent ones, and then the ordinary ones.</summary>
    internal IEnumerable<(string Id, Timing Timing)> OrderSources =>
        UrgentOrders
            .Select(urgent => (urgent.Order.Id, urgent.Timing))
            .Concat(Arrivals.Select(stream => (stream.Id, stream.Timing)));

    /// <summary>The entry that an order comes from: the single one of that id, or for rush#3 the stream rush.</summary>
    internal UrgentOrder? SourceOf(string order)
    {
        var stream = order[..Math.Max(0, order.LastIndexOf('#'))];
        return UrgentOrders.FirstOrDefault(urgent => urgent.Order.Id == (urgent.Timing.Every is null ? order : stream));
    }

    /// <summary>The same for an ordinary order.</summary>
    internal ArrivalStream? StreamOf(string order)
    {
        var mark = order.LastIndexOf('#');
        var isNumbered = mark > 0 && mark < order.Length - 1 && order[(mark + 1)..].All(char.IsAsciiDigit);
        var name = isNumbered ? order[..mark] : null;
        return Arrivals.FirstOrDefault(stream => stream.Id == (stream.Timing.Every is null ? order : name));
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
