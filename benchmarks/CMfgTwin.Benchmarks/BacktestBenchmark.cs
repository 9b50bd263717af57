using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>
/// The whole backtest command: on a real shop's log at seven weekly cut-offs, and on logs that the twin writes.
/// </summary>
internal static class BacktestBenchmark
{
    private static readonly string[] SevenWeeks = ["--from", "2012-02-01", "--every", "7d", "--to", "2012-03-14"];

    /// <summary>A step of 101 hours meets every hour of the day and every day of the week.</summary>
    private static readonly string[] ManyHours = ["--every", "101h", "--replications", "200"];

    public static void Run(Bench bench)
    {
        Bench.Header("log", "forecast", "promises", "50% date held", "80%", "95%", "undecided as misses", "loss (d)", "seconds");
        var log = bench.Instance("logs/Production_Data.csv");
        var routes = Path.Combine(bench.Scratch, "routes.csv");
        Score(bench, "real, no routes", [log, .. SevenWeeks]);
        foreach (var (name, table) in new TrueRoutes(log).All())
        {
            CsvTable.Write(routes, table);
            Score(bench, "real, " + name, [log, .. SevenWeeks, "--routes", routes]);
        }

        foreach (var (name, scenario) in InventedShops())
        {
            File.WriteAllText(Path.Combine(bench.Scratch, "shop.yaml"), scenario);
            File.Delete(Path.Combine(bench.Scratch, "log.csv"));
            bench.RunProgram("simulate", "shop.yaml", "--policy", "first-come", "--log", "log.csv");
            Score(bench, name, ["log.csv", .. ManyHours, "--routes", "log.csv"]);
        }
    }

    private static void Score(Bench bench, string name, string[] arguments)
    {
        if (!bench.Wants(name))
            return;
        var (seconds, _) = bench.RunProgram(["backtest", .. arguments, "--out", "backtest", "--force"]);
        var tables = JsonNode.Parse(File.ReadAllText(Path.Combine(bench.Scratch, "backtest", ResultFiles.Tables)));
        foreach (var score in Rows(tables, "scores"))
        {
            var forecast = $"{score["forecast"]}";
            var levels = Rows(tables, BacktestTables.Coverage)
                .Where(row => $"{row["forecast"]}" == forecast && (double?)row["level"] is 0.5 or 0.8 or 0.95)
                .ToList();
            Bench.Row([
                name,
                forecast,
                $"{score["promises"]}",
                .. levels.Select(level => Readout.Percent((double?)level["coverage"])),
                string.Join(" / ", levels.Select(level => $"{100 * (double?)level["held_of_all"]:F0}")),
                $"{(double?)score["loss"]:F2}",
                $"{seconds:F1}",
            ]);
        }
    }

    /// <summary>Each runs for a year and a half.</summary>
    private static IEnumerable<(string Name, string Scenario)> InventedShops()
    {
        var shop = File.ReadAllText(Bench.InRepository("scenarios/open-shop.yaml"))
            .Replace("until: 2026-05-25", "until: 2027-06-25", StringComparison.Ordinal);
        yield return ("open shop", shop);
        yield return ("open shop, no waits", shop.Replace("\nwait_between", "\n# wait_between", StringComparison.Ordinal));

        // Each machine begins one product, so the orders that the log does not show yet are in every queue.
        const string Machines = "abcdefabc";
        var services = Machines[..6]
            .Select(id => $"{{ id: {id}, offers: {{ {id}: {{ time: {{ gamma: {{ mean: 4, sd: 2.5 }} }} }} }} }}");
        string StepsOf(int first) => string.Join(", ", Machines.Substring(first, 4).Select(id => $"{{ id: {id}, needs: {id} }}"));
        var products = Enumerable.Range(0, 6).Select(first => $"{{ id: {Machines[first]}, steps: [{StepsOf(first)}] }}");
        yield return ("job shop, no waits", $$"""
            start: 2026-01-05T00:00
            services: [{{string.Join(", ", services)}}]
            products: [{{string.Join(", ", products)}}]
            disruptions:
              arrivals:
                - id: order
                  every: { exponential: { mean: 3.5 } }
                  until: 2027-06-25T00:00
                  products: { a: 1, b: 1, c: 1, d: 1, e: 1, f: 1 }
            """);
    }

    private static IEnumerable<JsonNode> Rows(JsonNode? tables, string name) => tables?[name]?.AsArray().OfType<JsonNode>() ?? [];
}
