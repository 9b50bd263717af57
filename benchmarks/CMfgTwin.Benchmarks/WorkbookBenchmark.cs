namespace CMfgTwin.Benchmarks;

/// <summary>The whole check command on invented workbooks, against the release, which loads every sheet whole.</summary>
internal static class WorkbookBenchmark
{
    private const int StepsOfProduct = 5;
    private const int Orders = 200;

    /// <summary>The release refuses a workbook that unpacks to more than 24 MB. So many rows stay below that.</summary>
    private const int MostRowsForRelease = 81_000;

    public static void Run(Bench bench)
    {
        Bench.Header("rows of routes", "unused rows", "file (MB)", "check (s)", "memory (MB)", "release (s)", "memory (MB)");
        foreach (var (routes, unused) in new[] { (1_000, 0), (1_000, 80_000), (80_000, 0), (1_000, 300_000) })
        {
            var path = Path.Combine(bench.Scratch, "export.xlsx");
            using (var stream = File.Create(path))
                WorkbookWriter.Write(stream, [OrderTable(), Routes("routes", routes), Routes("history", unused)]);

            var hasBaseline = bench.WantsBaseline && routes + unused <= MostRowsForRelease;
            var ours = Measure(bench, bench.Program, path);
            var release = hasBaseline ? Measure(bench, bench.Release.Program, path) : ["", ""];
            Bench.Row([$"{routes:N0}", $"{unused:N0}", $"{new FileInfo(path).Length / 1e6:F1}", .. ours, .. release]);
        }
    }

    private static string[] Measure(Bench bench, string program, string path)
    {
        var rounds = Enumerable.Range(0, 3).Select(_ => bench.Run(program, ["check", path])).ToList();
        return [$"{Bench.Median(rounds.Select(round => round.Seconds)):F2}", $"{rounds.Max(round => round.PeakMegabytes):F0}"];
    }

    private static Table OrderTable()
    {
        static object?[] Row(int order) => [$"W{order}", $"P{order}"];
        return new Table("orders", "", ["id", "product"], [.. Enumerable.Range(0, Orders).Select(Row)]);
    }

    private static Table Routes(string name, int rows)
    {
        static object?[] Row(int row) => [$"P{row / StepsOfProduct}", $"s{row % StepsOfProduct}", $"M{row % 31}", 1 + row % 9];
        return new Table(name, "", ["product", "step", "service", "time"], [.. Enumerable.Range(0, rows).Select(Row)]);
    }
}
