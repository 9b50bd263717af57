namespace CMfgTwin.Formats;

/// <summary>Streams a row for each replication to disk while a study runs.</summary>
internal sealed class ReplicationTable(string path, Study study) : IStudyListener, IDisposable
{
    /// <summary>A larger study writes its rows only on request.</summary>
    public const long MostByDefault = 100_000;

    private readonly CsvTable table = new(path, ["plan", "policy", "replication", .. study.Kpis.Select(Names.Name)]);

    public bool WantsRows => true;

    public void Hear(ChunkResult result, Summary soFar)
    {
        var (chunk, width) = (result.Chunk, study.Kpis.Length);
        for (var row = 0; row < chunk.Count; row++)
        {
            table.Number(0);
            table.Text(study.Policies[chunk.Policy].Name);
            table.Number(chunk.First + row);
            foreach (var value in result.Rows.AsSpan(row * width, width)) table.Number(Rounding.Tidy(value));
            table.EndRow();
        }
    }

    public void Commit() => table.Commit();

    public void Dispose() => table.Dispose();
}
