namespace CMfgTwin.Telemetry;

/// <summary>Spools a point for each replication of a study, and its statistics each time that they rest on a good many more.</summary>
internal sealed class StudyPoints(RunPoints points, Study study) : IStudyListener
{
    private const double GrowthForKpis = 1.08;
    private const double GrowthForOrders = 2;

    private readonly string[] kpis = [.. study.Kpis.Select(Names.Name)];
    private readonly Dictionary<Kpi, double?>[] planned =
    [
        .. study.Plans.Select(plan => KpiSheet.Of(plan).ToDictionary(plan.Problem.Scenario)),
    ];
    private readonly (double Kpis, double Orders)[] due = [.. study.Candidates.Select(_ => (1.0, 16.0))];

    public bool WantsRows => true;

    public void Hear(Chunk chunk, ChunkResult result, Summary soFar)
    {
        var candidate = study.Candidates[chunk.Candidate];
        var tags = (candidate.Number, candidate.Policy.Name);
        for (var row = 0; row < chunk.Count; row++)
            points.WriteReplication(tags, chunk.First + row, kpis, result.Rows.AsSpan(row * kpis.Length, kpis.Length));
        ref var next = ref due[chunk.Candidate];
        if (soFar.Replications >= next.Kpis)
        {
            points.WriteStatistics(
                tags,
                study.Kpis.Zip(soFar.Samples, (kpi, sample) => (kpi, sample.SummariseAs(kpi))),
                planned[candidate.Number],
                soFar.Promises()
            );
            next.Kpis = soFar.Replications * GrowthForKpis;
        }

        if (soFar.Replications >= next.Orders)
        {
            points.WriteRisks(tags, soFar.ToResult(candidate).Orders.Where(order => !order.IsDone));
            next.Orders = soFar.Replications * GrowthForOrders;
        }

        points.Spool.Flush();
    }

    public void Hear(StudyResult result) => points.WriteResult(result);
}
