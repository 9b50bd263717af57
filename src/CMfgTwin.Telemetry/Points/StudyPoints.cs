namespace CMfgTwin.Telemetry;

/// <summary>Spools a point for each replication of a study, and its statistics each time that they rest on a good many more.</summary>
internal sealed class StudyPoints(RunPoints points, Study study) : IStudyListener
{
    private const double GrowthForKpis = 1.08;
    private const double GrowthForOrders = 2;

    private readonly string[] kpis = [.. study.Kpis.Select(Names.Name)];
    private readonly Dictionary<Kpi, double?> planned = KpiSheet.Of(study.Plan).ToDictionary(study.Plan.Problem.Scenario);
    private readonly (double Kpis, double Orders)[] due = [.. study.Policies.Select(_ => (1.0, 16.0))];

    public bool WantsRows => true;

    public void Hear(ChunkResult result, Summary soFar)
    {
        var policy = study.Policies[result.Chunk.Policy];
        for (var row = 0; row < result.Chunk.Count; row++) points.WriteReplication(policy.Name, result.Chunk.First + row, kpis, result.Rows.AsSpan(row * kpis.Length, kpis.Length));
        ref var next = ref due[result.Chunk.Policy];
        if (soFar.Replications >= next.Kpis)
        {
            points.WriteStatistics(policy.Name, study.Kpis.Zip(soFar.Samples, (kpi, sample) => (kpi, sample.Summarise())), planned);
            next.Kpis = soFar.Replications * GrowthForKpis;
        }

        if (soFar.Replications >= next.Orders)
        {
            points.WriteRisks(soFar.ToResult(study.Plan, policy));
            next.Orders = soFar.Replications * GrowthForOrders;
        }

        points.Spool.Flush();
    }

    public void Hear(StudyResult result) => points.WriteResult(result);
}
