namespace CMfgTwin.Telemetry;

/// <summary>Spools a point for each replication of a study.</summary>
internal sealed class StudyPoints(Spool spool, RunInfo run, Study study) : IStudyListener
{
    private readonly string[] fields = [.. study.Kpis.Select(Names.Name)];
    private readonly string[] series = [.. study.Policies.Select(policy => SeriesOf(run, study.Plan, policy))];

    public bool WantsRows => true;

    public static string SeriesOf(RunInfo run, Plan plan, Policy policy) =>
        Spool.Series("replications", ("run", run.Id), ("scenario", plan.Problem.Scenario.Name), ("plan", "0"), ("policy", policy.Name));

    public static void Write(Spool spool, string series, long replication, string[] fields, ReadOnlySpan<double> values)
    {
        spool.Begin(series);
        spool.Field("replication", replication);
        for (var kpi = 0; kpi < fields.Length; kpi++) spool.Field(fields[kpi], Rounding.Tidy(values[kpi]));
        spool.End();
    }

    public void Hear(ChunkResult result, Summary soFar)
    {
        for (var row = 0; row < result.Chunk.Count; row++)
            Write(spool, series[result.Chunk.Policy], result.Chunk.First + row, fields, result.Rows.AsSpan(row * fields.Length, fields.Length));
        spool.Flush();
    }
}
