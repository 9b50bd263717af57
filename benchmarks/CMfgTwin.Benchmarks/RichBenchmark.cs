using System.Globalization;

namespace CMfgTwin.Benchmarks;

/// <summary>The program on public shops with due dates, pools, routes and set-ups, beside the first release.</summary>
internal static class RichBenchmark
{
    private static readonly string[] Sets =
    [
        "weighted-tardiness",
        "flowshop-tardiness",
        "hybrid-flowshop",
        "hybrid-flowshop-machines",
        "assembly",
        "distributed-flowshop",
        "flowshop-flowtime",
        "flowshop-setup",
        "large-jobshop",
    ];

    public static void Run(Bench bench)
    {
        Bench.Header("instance", "best known", "gap", "the release's");
        var gaps = Sets.SelectMany(set => Instances(bench, set))
            .Select(instance => (instance.Set, Gaps: Measure(bench, instance)))
            .ToList();

        Console.WriteLine();
        Bench.Header("set", "instances", "mean gap", "the release's", "no worse on");
        foreach (var set in gaps.GroupBy(entry => entry.Set, entry => entry.Gaps))
        {
            var (ours, theirs) = (set.Average(gap => gap.Ours), set.Average(gap => gap.Release));
            Bench.Row(set.Key, set.Count(), $"{ours:F2}%", $"{theirs:F2}%", set.Count(gap => gap.Ours <= gap.Release));
        }
    }

    /// <summary>The small weighted-tardiness shops are left out, and so is the one shop of 100,000 steps.</summary>
    private static IEnumerable<Instance> Instances(Bench bench, string set)
    {
        var folder = bench.Instance($"rich/{set.Replace("-machines", "", StringComparison.Ordinal)}");
        return from row in File.ReadLines(Path.Combine(folder, "bounds.csv")).Skip(1).Select(line => line.Split(','))
               let name = row[0]
               where bench.Wants($"{set}/{name}") && !name.Contains("100000", StringComparison.Ordinal)
               where set != "weighted-tardiness" || string.CompareOrdinal(name, "la21") >= 0
               let file = Directory.GetFiles(folder, name + ".*").Single()
               select new Instance(set, name, file, double.Parse(row[2], CultureInfo.InvariantCulture));
    }

    private static (double Ours, double Release) Measure(Bench bench, Instance instance)
    {
        var file = Path.Combine(bench.Scratch, "instance.json");
        Contender.Call("python3", bench.Instance("rich/convert.py"), instance.Set, instance.File, file);

        // Flow times are published as sums, and the product gives their mean.
        var scenario = ScenarioFile.Read(file);
        var known = scenario.Objectives[0] == Objective.FlowTime ? instance.Known / scenario.Orders.Count : instance.Known;
        double GapOf(Contender contender) =>
            100 * (bench.Seeds(3).Average(seed => contender.Plan(file, bench.Setting("seconds", 10), seed)) / known - 1);

        var (ours, theirs) = (GapOf(bench.Today), bench.WantsBaseline ? GapOf(bench.Release) : double.NaN);
        Bench.Row($"{instance.Set}/{instance.Name}", instance.Known, $"{ours:F2}%", $"{theirs:F2}%");
        return (ours, theirs);
    }

    private sealed record Instance(string Set, string Name, string File, double Known);
}
