namespace CMfgTwin.Core;

/// <summary>All that happened in one replication, in the scenario's units.</summary>
public sealed record Trace
{
    /// <summary>The attempt that finished each step, by start.</summary>
    public IReadOnlyList<Operation> Operations { get; init; } = [];

    /// <summary>Attempts that an outage spoilt, or that were stopped for good.</summary>
    public IReadOnlyList<Operation> LostWork { get; init; } = [];

    /// <summary>Attempts that failed their inspection.</summary>
    public IReadOnlyList<Operation> Rework { get; init; } = [];

    /// <summary>The set-ups that were finished, each under the step that it was for.</summary>
    public IReadOnlyList<Operation> Setups { get; init; } = [];

    /// <summary>Whatever else happened to orders.</summary>
    public IReadOnlyList<TracedNotice> Notices { get; init; } = [];

    public IReadOnlyList<TracedOrder> Orders { get; init; } = [];

    public IReadOnlyList<TracedTrip> Trips { get; init; } = [];

    /// <summary>Where the steps got their materials from, and when those came.</summary>
    public IReadOnlyList<Supply> Supplies { get; init; } = [];

    public IReadOnlyList<TracedOutage> Outages { get; init; } = [];

    public IReadOnlyList<TracedReplan> Replans { get; init; } = [];
}

/// <summary>An order's dates. Its completion is null if it never finished.</summary>
public sealed record TracedOrder(string Id, bool IsUrgent, double Release, double? Due, double? Completion)
{
    public bool IsCancelled { get; init; }

    /// <summary>Null for an order with steps of its own.</summary>
    public string? Product { get; init; }

    /// <summary>Null only in a trace that does not state it.</summary>
    public double? Quantity { get; init; }
}

/// <summary>A cancellation, a new date, late material or an unusual route, in words.</summary>
public sealed record TracedNotice(double At, string Text);

/// <summary>A part's trip. Its step is the one that it is bound for, or null on the way to the destination.</summary>
public sealed record TracedTrip(string Order, string? Step, string From, string To, double Start, double? End)
{
    /// <summary>Of its step, where that is repeated.</summary>
    public int? Pass { get; init; }

    /// <summary>
    /// Whether it took first pieces whose step was then spoilt, or failed. If they were on the road, it ended then.
    /// </summary>
    public bool IsScrapped { get; init; }
}

/// <summary>An outage. Its end is null if the replication was over first.</summary>
public sealed record TracedOutage(string Service, double Start, double? End)
{
    /// <summary>Null where it takes the whole service. An outage of some units is listed once for each.</summary>
    public int? Unit { get; init; }
}

/// <summary>A new plan: how many steps it moved to another service, and the makespan that it expected.</summary>
public sealed record TracedReplan(double At, int Changes, double Makespan);
