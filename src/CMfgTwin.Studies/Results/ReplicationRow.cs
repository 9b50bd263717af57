namespace CMfgTwin.Studies;

/// <summary>The KPIs of one replication of a study. A KPI is null where the replication has no value for it.</summary>
public sealed class ReplicationRow
{
    internal ReplicationRow(StudyCandidate candidate, long number, IReadOnlyDictionary<Kpi, double?> kpis)
    {
        PlanIndex = candidate.Number;
        Policy = candidate.Policy.Name;
        Number = number;
        Kpis = kpis;
    }

    /// <summary>The plan's position among those that are studied.</summary>
    public int PlanIndex { get; }

    public string Policy { get; }

    /// <summary>From 0. Replications of one number share their future.</summary>
    public long Number { get; }

    public IReadOnlyDictionary<Kpi, double?> Kpis { get; }
}
