using System.Globalization;
using System.Text.Json.Nodes;
using CsvHelper;

namespace CMfgTwin.Benchmarks;

/// <summary>
/// The whole backtest command on a real shop's log, at seven weekly cut-offs, without and with each order's true route.
/// </summary>
internal static class BacktestBenchmark
{
    private const string LastStep = "Packing";

    public static void Run(Bench bench)
    {
        var (log, routes) = (bench.Instance("logs/Production_Data.csv"), Path.Combine(bench.Scratch, "routes.csv"));
        CsvTable.Write(routes, TrueRoutes(log));
        string[] command =
        [
            "backtest",
            log,
            "--from",
            "2012-02-01",
            "--every",
            "7d",
            "--to",
            "2012-03-14",
            "--out",
            "backtest",
            "--force",
        ];
        Bench.Header(
            "routes",
            "forecast",
            "promises",
            "50% date held",
            "80%",
            "95%",
            "undecided as misses",
            "loss (d)",
            "seconds"
        );
        foreach (var hasRoutes in new[] { false, true })
        {
            var (seconds, _) = bench.RunProgram(hasRoutes ? [.. command, "--routes", routes] : command);
            var tables = JsonNode.Parse(File.ReadAllText(Path.Combine(bench.Scratch, "backtest", ResultFiles.Tables)));
            foreach (var score in Rows(tables, "scores"))
            {
                var forecast = $"{score["forecast"]}";
                var levels = Rows(tables, BacktestTables.Coverage)
                    .Where(row => $"{row["forecast"]}" == forecast && (double?)row["level"] is 0.5 or 0.8 or 0.95)
                    .ToList();
                Bench.Row([
                    hasRoutes ? "given" : "none",
                    forecast,
                    $"{score["promises"]}",
                    .. levels.Select(level => Readout.Percent((double?)level["coverage"])),
                    string.Join(" / ", levels.Select(level => $"{100 * (double?)level["held_of_all"]:F0}")),
                    $"{(double?)score["loss"]:F2}",
                    $"{seconds:F1}",
                ]);
            }
        }
    }

    private static IEnumerable<JsonNode> Rows(JsonNode? tables, string name) => tables?[name]?.AsArray().OfType<JsonNode>() ?? [];

    /// <summary>
    /// Each order's different steps by their first starts, up to its first packing.
    /// One that was never packed has that still to come.
    /// </summary>
    private static Table TrueRoutes(string log)
    {
        using var csv = new CsvReader(new StreamReader(log), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        var rows = new List<(string? Order, string? Step, string? Start)>();
        while (csv.Read())
            rows.Add((csv["Case ID"], csv["Activity"]?.Split(" - Machine")[0], csv["Start Timestamp"]));

        var steps =
            from order in rows.OrderBy(row => row.Start, StringComparer.Ordinal).GroupBy(row => row.Order, row => row.Step)
            from step in order.Distinct().TakeWhile(step => step != LastStep).Append(LastStep)
            select new object?[] { order.Key, step };
        return new Table("routes", "", ["order", "step"], [.. steps]);
    }
}
