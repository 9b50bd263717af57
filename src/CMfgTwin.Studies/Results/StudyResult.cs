namespace CMfgTwin.Studies;

/// <summary>What a study found, for each policy. If it was cancelled, what the replications that had finished found.</summary>
public sealed record StudyResult(IReadOnlyList<PolicyResult> Results, bool IsComplete);

/// <summary>How a plan fared under one policy.</summary>
public sealed record PolicyResult(string Policy, long Replications)
{
    public required IReadOnlyDictionary<Kpi, Statistic> Kpis { get; init; }

    /// <summary>The KPIs if all went as planned.</summary>
    public required IReadOnlyDictionary<Kpi, double?> Planned { get; init; }

    /// <summary>The scenario's orders, then each urgent one that arrived in some replication.</summary>
    public required IReadOnlyList<OrderResult> Orders { get; init; }

    public required IReadOnlyList<ServiceResult> Services { get; init; }

    /// <summary>The distribution of each KPI, in the same ranges for all policies.</summary>
    public IReadOnlyDictionary<Kpi, Bins> Histograms { get; init; } = new Dictionary<Kpi, Bins>();

    /// <summary>The number of a replication whose first objective is at the median, of those that were run first.</summary>
    public long TypicalReplication { get; init; }

    /// <summary>The same for one that only one in twenty is worse than.</summary>
    public long BadReplication { get; init; }

    /// <summary>The replications in which some order could never finish. Those have no time and cost KPIs.</summary>
    public long UnfinishedReplications => Replications - Kpis[Kpi.Makespan].N;
}

/// <summary>A service's busy time over its open time up to the makespan: as planned, and in all finished replications together.</summary>
public sealed record ServiceResult(string Id, double Planned, double? Utilisation);

/// <summary>How one order fared, over the replications that had it.</summary>
public sealed record OrderResult(string Id, bool IsUrgent, Statistic Completion)
{
    /// <summary>Null for an order without a date, and for one of a stream, whose date varies.</summary>
    public double? Due { get; init; }

    /// <summary>Null for an urgent order.</summary>
    public double? PlannedCompletion { get; init; }

    /// <summary>Null for an order without a date.</summary>
    public Chance? OnTime { get; init; }

    /// <summary>The id of the stream that it came from, if any.</summary>
    public string? Stream { get; init; }
}
