using System.Globalization;
using CsvHelper;

namespace CMfgTwin.Formats;

/// <summary>Streams a row for each replication to disk while a study runs, up to so many for each candidate.</summary>
internal sealed class ReplicationTable : IStudyListener, IDisposable
{
    /// <summary>A larger study writes its rows only on request.</summary>
    public const long MostByDefault = 100_000;

    private readonly Study study;
    private readonly long most;
    private readonly AtomicFile file;
    private readonly CsvTable table;

    public ReplicationTable(string path, Study study, long most)
    {
        this.study = study;
        this.most = most;
        file = new AtomicFile(path);
        table = new CsvTable(file.Stream, ["plan", "policy", "replication", .. study.Kpis.Select(Names.Name)]);
    }

    public bool WantsRows => true;

    /// <summary>Passes on each row: its plan and policy, its number, the KPIs' names, and their values with NaN for none.</summary>
    public static void Read(string path, Action<(int Plan, string Policy), long, string[], ReadOnlySpan<double>> take)
    {
        using var csv = new CsvParser(new StreamReader(path), CultureInfo.InvariantCulture);
        string[] kpis =
            csv.Read()
            && csv.Record is ["plan", "policy", "replication", .. var names]
            && names.All(name => Names.Find<Kpi>(name) is not null)
                ? names
                : throw new Location(path, 1, 1).Exception("these are not the columns that the program wrote.");
        double Number(string cell) =>
            cell == "" ? double.NaN
            : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
            : throw new Location(path, csv.RawRow, 1).Exception($"\"{cell}\" is not a number.");
        while (csv.Read() && csv.Record is { } row)
        {
            if (row.Length != 3 + kpis.Length)
                throw new Location(path, csv.RawRow, 1).Exception("the row has not as many cells as the header.");
            take(((int)Number(row[0]), row[1]), (long)Number(row[2]), kpis, Array.ConvertAll(row[3..], Number));
        }
    }

    public void Hear(Chunk chunk, ChunkResult result, Summary soFar)
    {
        var (candidate, width) = (study.Candidates[chunk.Candidate], study.Kpis.Length);
        for (var row = 0; row < chunk.Count && chunk.First + row < most; row++)
        {
            table.Number(candidate.Number);
            table.Text(candidate.Policy.Name);
            table.Number(chunk.First + row);
            foreach (var value in result.Rows.AsSpan(row * width, width))
                table.Number(Rounding.Tidy(value));
            table.EndRow();
        }
    }

    public void Hear(StudyResult result)
    {
        table.Dispose();
        file.Commit();
    }

    public void Dispose()
    {
        using (file)
            table.Dispose();
    }
}
