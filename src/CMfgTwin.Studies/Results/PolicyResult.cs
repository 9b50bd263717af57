namespace CMfgTwin.Studies;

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

    /// <summary>The scenario's orders, then each other one that arrived in some replication.</summary>
    public required IReadOnlyList<OrderResult> Orders { get; init; }

    public required IReadOnlyList<ServiceResult> Services { get; init; }

    /// <summary>The ordinary orders' steps that were ever on the critical path, the most frequent first.</summary>
    public IReadOnlyList<CriticalStep> CriticalSteps { get; init; } = [];

    /// <summary>The most replications that any order's lead time was traced in.</summary>
    internal long TracedReplications => Orders.Max(order => order.LeadTime?.N) ?? 0;

    /// <summary>Over all orders and traced replications.</summary>
    internal Dictionary<LeadTimePart, double> MeanLeadTime
    {
        get
        {
            var traced = LeadTimes.Sum(lead => lead.N);
            return LeadTimes
                .SelectMany(lead => lead.Parts, (lead, part) => (part.Key, Time: lead.N * part.Value))
                .GroupBy(part => part.Key, part => part.Time)
                .ToDictionary(times => times.Key, times => times.Sum() / traced);
        }
    }

    /// <summary>
    /// What held orders up, the longest first.
    /// Each time is the mean, over the futures, of its sum over the orders.
    /// </summary>
    internal HoldupTime[] Holdups
    {
        get
        {
            var futures = TracedReplications;
            return HoldupTime.LongestFirst(
                from lead in LeadTimes
                from holdup in lead.Holdups
                group lead.N * holdup.Time by (holdup.Kind, holdup.Name) into times
                select new HoldupTime(times.Key.Kind, times.Key.Name, Rounding.Tidy(times.Sum() / futures))
            );
        }
    }

    /// <summary>The times by which all orders are complete, by their chances in percent. Null where there is no such time.</summary>
    internal IReadOnlyDictionary<int, double?> Promises { get; init; } = new Dictionary<int, double?>();

    /// <summary>By how much the makespan is later than planned.</summary>
    public Statistic Slip => Kpis[Kpi.Makespan].Less(Planned[Kpi.Makespan] ?? 0);

    /// <summary>The chance of meeting every limit, deadline and budget at once. Null where there are none.</summary>
    public Chance? WithinLimits =>
        Kpis.GetValueOrDefault(Kpi.WithinLimits) is { N: > 0 and var trials, Mean: { } share }
            ? Chance.Of((long)Math.Round(share * trials), trials)
            : null;

    /// <summary>The distribution of each KPI, in the same ranges for all policies.</summary>
    public IReadOnlyDictionary<Kpi, Bins> Histograms { get; init; } = new Dictionary<Kpi, Bins>();

    /// <summary>The number of a replication whose first objective is at the median, of those that were run first.</summary>
    public long TypicalReplication { get; init; }

    /// <summary>The same for one that only one in twenty is worse than.</summary>
    public long BadReplication { get; init; }

    /// <summary>The replications in which some order could never finish. Those have no time and cost KPIs.</summary>
    public long UnfinishedReplications => Replications - Kpis[Kpi.Makespan].N;

    private IEnumerable<LeadTime> LeadTimes => Orders.Select(order => order.LeadTime).OfType<LeadTime>();
}

/// <summary>A service's busy time over its open time up to the makespan: as planned, and in all finished replications together.</summary>
public sealed record ServiceResult(string Id, double Planned, double? Utilisation)
{
    /// <summary>The share of the traced replications in which it was on the critical path.</summary>
    public double? Critical { get; init; }
}

/// <summary>A step, and the share of the traced replications in which it was on the critical path.</summary>
public sealed record CriticalStep(string Order, string Step, int? Pass, double Share);
