namespace CMfgTwin.Studies;

/// <summary>Passes a study's rows on to the one who asked for them.</summary>
internal sealed class RowListener(Study study, Action<ReplicationRow> take) : IStudyListener
{
    public bool WantsRows => true;

    public void Hear(Chunk chunk, ChunkResult result, Summary soFar)
    {
        foreach (var (row, values) in result.Rows.Chunk(study.Kpis.Length).Index())
        {
            var kpis = study.Kpis.Zip(values, (kpi, value) => (kpi, double.IsNaN(value) ? (double?)null : Rounding.Tidy(value)));
            take(new ReplicationRow(study.Candidates[chunk.Candidate], chunk.First + row, kpis.ToDictionary()));
        }
    }

    public void Hear(StudyResult result) { }
}
