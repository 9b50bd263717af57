namespace CMfgTwin.Studies;

/// <summary>What a study found, for each plan and policy. If it was cancelled, what the replications that had finished found.</summary>
public sealed record StudyResult(IReadOnlyList<PolicyResult> Results, bool IsComplete)
{
    /// <summary>Null where there is one candidate only.</summary>
    public Ranking? Ranking { get; init; }

    /// <summary>Null unless a precision was asked for.</summary>
    public PrecisionResult? Precision { get; init; }

    /// <summary>What the leading candidate's first objective would be with each source of uncertainty switched off, if that was asked for.</summary>
    internal IReadOnlyList<SourceEffect> Sources { get; init; } = [];

    /// <summary>The result that looks best, whether or not that is more than chance.</summary>
    public PolicyResult Leader => Results[Ranking?.LeaderIndex ?? 0];

    /// <summary>The leader if it beats every other, and null if the futures cannot tell.</summary>
    public PolicyResult? Best => Ranking is { BestIndex: null } ? null : Leader;

    internal bool HasSeveralPlans => Results.Any(result => result.PlanIndex > 0);

    /// <summary>The leading plan under each policy that has had a replication.</summary>
    internal List<PolicyResult> Focus => [.. Results.Where(result => result.PlanIndex == Leader.PlanIndex && result.Replications > 0)];

    internal string NameOf(PolicyResult result, bool opensSentence = false) => HasSeveralPlans ? FormattableString.Invariant($"{(opensSentence ? "Plan" : "plan")} {result.PlanIndex} under {result.Policy}") : result.Policy;
}

/// <summary>The half-width of the first objective's 95% interval as a share of its mean: as asked for, and the widest that a remaining candidate has.</summary>
public sealed record PrecisionResult(double Wanted, double? Reached)
{
    public bool IsMet => Reached <= Wanted;
}

/// <summary>A KPI's mean without one source of uncertainty, and its paired difference from the mean with all of them.</summary>
internal sealed record SourceEffect(string Source, Kpi Kpi, double? Mean, Difference Difference);

/// <summary>How a plan fared under one policy.</summary>
public sealed record PolicyResult(string Policy, long Replications)
{
    /// <summary>The plan's position among those that were studied.</summary>
    public int PlanIndex { get; init; }

    /// <summary>Whether it got no more replications once it was clearly beaten.</summary>
    public bool WasDropped { get; init; }

    public required IReadOnlyDictionary<Kpi, Statistic> Kpis { get; init; }

    /// <summary>The KPIs if all went as planned.</summary>
    public required IReadOnlyDictionary<Kpi, double?> Planned { get; init; }

    /// <summary>The scenario's orders, then each urgent one that arrived in some replication.</summary>
    public required IReadOnlyList<OrderResult> Orders { get; init; }

    public required IReadOnlyList<ServiceResult> Services { get; init; }

    /// <summary>The ordinary orders' steps that were ever on the critical path, the most frequent first.</summary>
    public IReadOnlyList<CriticalStep> CriticalSteps { get; init; } = [];

    /// <summary>Over all orders and traced replications.</summary>
    internal Dictionary<LeadTimePart, double> MeanLeadTime => Orders.Select(order => order.LeadTime).OfType<LeadTime>().ToList() is { Count: > 0 } traced
        ? Enum.GetValues<LeadTimePart>().ToDictionary(part => part, part => traced.Sum(lead => lead.N * lead.Parts[part]) / traced.Sum(lead => lead.N))
        : [];

    /// <summary>By how much the makespan is later than planned.</summary>
    public Statistic Slip => Kpis[Kpi.Makespan].Less(Planned[Kpi.Makespan] ?? 0);

    /// <summary>The chance of meeting every limit, deadline and budget at once. Null where there are none.</summary>
    public Chance? WithinLimits => Kpis.GetValueOrDefault(Kpi.WithinLimits) is { N: > 0 and var trials, Mean: { } share } ? Chance.Of((long)Math.Round(share * trials), trials) : null;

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
public sealed record ServiceResult(string Id, double Planned, double? Utilisation)
{
    /// <summary>The share of the traced replications in which it was on the critical path.</summary>
    public double? Critical { get; init; }
}

/// <summary>A step, and the share of the traced replications in which it was on the critical path.</summary>
public sealed record CriticalStep(string Order, string Step, int? Pass, double Share);

/// <summary>What an order's time from release to completion went on, as means over the N replications that were traced.</summary>
public sealed record LeadTime(long N, IReadOnlyDictionary<LeadTimePart, double> Parts)
{
    public double Total => Rounding.Tidy(Parts.Values.Sum());
}

/// <summary>How one order fared, over the replications that had it.</summary>
public sealed record OrderResult(string Id, bool IsUrgent, Statistic Completion)
{
    internal static readonly int[] PromiseLevels = [50, 80, 95, 99];

    /// <summary>Null for an order without a date, and for one of a stream, whose date varies.</summary>
    public double? Due { get; init; }

    /// <summary>Null for an urgent order.</summary>
    public double? PlannedCompletion { get; init; }

    /// <summary>Null for an order without a date.</summary>
    public Chance? OnTime { get; init; }

    /// <summary>The times by which it is complete with a chance of 50, 80, 95 and 99%, if it is completed at all.</summary>
    internal IReadOnlyList<(int Percent, double? Time)> Promises => [.. PromiseLevels.Zip([Completion.P50, Completion.P80, Completion.P95, Completion.P99])];

    public LeadTime? LeadTime { get; init; }

    /// <summary>The id of the stream that it came from, if any.</summary>
    public string? Stream { get; init; }
}
