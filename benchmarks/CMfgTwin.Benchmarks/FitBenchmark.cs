using System.Globalization;
using System.IO.Compression;
using CsvHelper;

namespace CMfgTwin.Benchmarks;

/// <summary>
/// The whole fit command on an invented log in each of its forms, against CsvHelper reading each field of the CSV.
/// </summary>
internal static class FitBenchmark
{
    private const int StepsOfOrder = 8;

    public static void Run(Bench bench)
    {
        Bench.Header("rows", "form", "file (MB)", "CsvHelper (s)", "fit (s)", "ratio", "peak memory (MB)");
        foreach (var rows in new[] { 100_000, 1_000_000 })
        {
            var plain = Write(bench, "log.csv", Table(rows));
            var read = Bench.Median(Enumerable.Range(0, 3).Select(_ => Bench.Seconds(() => Read(plain))));
            (string Name, IEnumerable<string> Lines)[] forms =
            [
                ("log.csv", Table(rows)),
                ("log.csv.gz", Table(rows)),
                ("events.csv", Events(rows)),
                ("log.xes.gz", Xes(rows)),
            ];
            foreach (var (name, lines) in forms.Where(form => bench.Wants(form.Name)))
            {
                var path = Write(bench, name, lines);
                var rounds = Enumerable
                    .Range(0, 3)
                    .Select(_ => bench.RunProgram("fit", path, "--out", "fitted.yaml", "--force"))
                    .ToList();
                var fit = Bench.Median(rounds.Select(round => round.Seconds));
                Bench.Row(
                    $"{rows:N0}",
                    name,
                    $"{new FileInfo(path).Length / 1e6:F0}",
                    $"{read:F2}",
                    $"{fit:F2}",
                    $"{fit / read:F1}",
                    $"{rounds.Max(round => round.PeakMegabytes):F0}"
                );
            }
        }
    }

    private static string Write(Bench bench, string name, IEnumerable<string> lines)
    {
        var path = Path.Combine(bench.Scratch, name);
        using var file = File.Create(path);
        var isPacked = name.EndsWith(".gz", StringComparison.Ordinal);
        using var writer = new StreamWriter(isPacked ? new GZipStream(file, CompressionLevel.Fastest) : file);
        foreach (var line in lines)
            writer.WriteLine(line);
        return path;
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

    private static IEnumerable<string> Table(int rows) =>
        Reports(rows)
            .Select(row => FormattableString.Invariant($"{row.Names},{row.Start:s},{row.End:s},{row.Quantity},{row.Product}"))
            .Prepend("order,step,machine,start,end,quantity,product");

    /// <summary>Two lines for each row.</summary>
    private static IEnumerable<string> Events(int rows)
    {
        yield return "order,step,machine,lifecycle,timestamp,quantity,product";
        foreach (var row in Reports(rows))
        {
            foreach (var (transition, at) in row.Events)
                yield return FormattableString.Invariant($"{row.Names},{transition},{at:s}+01:00,{row.Quantity},{row.Product}");
        }
    }

    /// <summary>Two events for each row.</summary>
    private static IEnumerable<string> Xes(int rows)
    {
        static string Attribute(string type, string key, object value) =>
            FormattableString.Invariant($"<{type} key=\"{key}\" value=\"{value}\"/>");

        yield return "<log>";
        foreach (var trace in Reports(rows).Chunk(StepsOfOrder))
        {
            yield return "<trace>" + Attribute("string", "concept:name", trace[0].Order);
            yield return Attribute("string", "product", trace[0].Product) + Attribute("int", "quantity", trace[0].Quantity);
            foreach (var row in trace)
            {
                foreach (var (transition, at) in row.Events)
                {
                    yield return "<event>" + Attribute("string", "concept:name", row.Step);
                    yield return Attribute("string", "org:resource", row.Machine);
                    yield return Attribute("string", "lifecycle:transition", transition);
                    yield return Attribute("date", "time:timestamp", $"{at:s}.000+01:00") + "</event>";
                }
            }

            yield return "</trace>";
        }

        yield return "</log>";
    }

    private static IEnumerable<Report> Reports(int rows)
    {
        var random = new RandomStream(1);
        for (var row = 0; row < rows; row++)
        {
            var (order, step) = Math.DivRem(row, StepsOfOrder);
            var quantity = 1 + order % 9;
            var start = new DateTime(2020, 1, 1).AddMinutes(row * 2.0);
            var end = start.AddMinutes(quantity * random.Between(2, 8));
            yield return new Report(
                $"WO-{order}",
                $"step {step}",
                $"M{step * 4 + random.Below(4)}",
                start,
                end,
                quantity,
                $"P{order % 40}"
            );
        }
    }

    private sealed record Report(
        string Order,
        string Step,
        string Machine,
        DateTime Start,
        DateTime End,
        int Quantity,
        string Product
    )
    {
        public string Names => $"{Order},{Step},{Machine}";

        public (string Transition, DateTime At)[] Events => [("start", Start), ("complete", End)];
    }
}
