using System.Globalization;
using CsvHelper;

namespace CMfgTwin.Benchmarks;

/// <summary>The whole fit command on an invented log, against CsvHelper reading each of its fields.</summary>
internal static class FitBenchmark
{
    public static void Run(Bench bench)
    {
        Bench.Header("rows", "CsvHelper (s)", "fit (s)", "ratio", "peak memory (MB)");
        foreach (var rows in new[] { 100_000, 1_000_000 })
        {
            var path = Path.Combine(bench.Scratch, "log.csv");
            File.WriteAllLines(path, Lines(rows));
            var rounds = Enumerable
                .Range(0, 3)
                .Select(_ =>
                    (Read: Bench.Seconds(() => Read(path)), Fit: bench.RunProgram("fit", path, "--out", "fitted.yaml", "--force"))
                )
                .ToList();
            var read = Bench.Median(rounds.Select(round => round.Read));
            var fit = Bench.Median(rounds.Select(round => round.Fit.Seconds));
            Bench.Row(
                $"{rows:N0}",
                $"{read:F2}",
                $"{fit:F2}",
                $"{fit / read:F1}",
                $"{rounds.Max(round => round.Fit.PeakMegabytes):F0}"
            );
        }
    }

    private static void Read(string path)
    {
        using var csv = new CsvReader(new StreamReader(path), CultureInfo.InvariantCulture);
        while (csv.Read())
        {
            for (var column = 0; column < csv.Parser.Count; column++)
                csv.GetField(column);
        }
    }

    private static IEnumerable<string> Lines(int rows)
    {
        yield return "order,step,machine,start,end,quantity,product";
        var random = new RandomStream(1);
        for (var row = 0; row < rows; row++)
        {
            var order = row / 8;
            var start = new DateTime(2020, 1, 1).AddMinutes(row * 2.0);
            var end = start.AddMinutes((1 + order % 9) * random.Between(2, 8));
            yield return FormattableString.Invariant(
                $"WO-{order},step {row % 8},M{row % 8 * 4 + random.Below(4)},{start:yyyy-MM-dd HH:mm:ss},{end:yyyy-MM-dd HH:mm:ss},{1 + order % 9},P{order % 40}"
            );
        }
    }
}
