namespace CMfgTwin.Core;

/// <summary>Something that happened in the shop. It holds what an onlooker could know, and nothing of the future.</summary>
/// <param name="Kind">What happened.</param>
/// <param name="At">When, in ticks.</param>
/// <param name="Subject">To what: an order, a step, a unit, a part, a downtime or a plan.</param>
internal readonly record struct ShopEvent(EventKind Kind, double At, object? Subject)
{
    /// <summary>The unit of a start, the wait of a delay, or the branch of a route.</summary>
    public object? Detail { get; init; }

    /// <summary>Those who help with a start or a set-up, if any do.</summary>
    public Team? Team { get; init; }

    /// <summary>
    /// The place that a part is bound for, the option that a step gets, the service that it is barred from, or a unit's family.
    /// </summary>
    public int Number { get; init; }

    /// <summary>What a step, a set-up or a trip turned out to cost; or a new due date.</summary>
    public double Amount { get; init; }

    /// <summary>
    /// For a release, an arrival, first pieces or the end of a wait that is only now reckoned with: how long before it happened.
    /// </summary>
    public double Ago { get; init; }
}
