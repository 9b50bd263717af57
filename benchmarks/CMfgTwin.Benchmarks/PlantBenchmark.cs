using System.Text.Json.Nodes;

namespace CMfgTwin.Benchmarks;

/// <summary>The program on shops of a plant's size, beside the first release. They lie in a folder "plants" beside the instances.</summary>
internal static class PlantBenchmark
{
    /// <summary>The first plan.</summary>
    public static void Plans(Bench bench)
    {
        Bench.Header("tardiness, h", "ours", "the release's");
        foreach (var (plant, seconds) in new[] { ("machining-150", 1), ("machining-150", 10), ("machining-1500", 10) })
        {
            string Mean(Contender contender) =>
                $"{bench.Seeds(3).Average(seed => contender.Plan(PathOf(bench, plant), seconds, seed)):F0}";
            Bench.Row($"{plant}, {seconds} s", Mean(bench.Today), Mean(bench.Release));
        }
    }

    /// <summary>What one future costs on one thread, from the same first plan: a study's time less that of a shorter one.</summary>
    public static void Futures(Bench bench)
    {
        var (plant, plan) = (PathOf(bench, "machining-150"), PathOf(bench, "machining-150.plan"));
        var outagesOnly = Path.Combine(bench.Scratch, "outages-only.json");
        var document = JsonNode.Parse(File.ReadAllText(plant));
        document?["disruptions"]?.AsObject().Remove("urgent_orders");
        File.WriteAllText(outagesOnly, document?.ToJsonString());

        Bench.Header("machining-150", "ms for a future", "the release's", "ratio", "mean tardiness", "the release's");
        void Compare(string what, string scenario, string policy, int few, int more)
        {
            (double Milliseconds, double Tardiness) Measure(Contender contender)
            {
                string[] study = ["run", scenario, "--plan", plan, "--policy", policy, "--threads", "1", "--replications"];
                var fixedCost = contender.Run([.. study, Contender.Text(few)]).Seconds;
                var whole = contender.Run([.. study, Contender.Text(few + more)]).Seconds;
                return (1000 * (whole - fixedCost) / more, contender.Mean(policy, "tardiness"));
            }

            var (ours, theirs) = (Measure(bench.Today), Measure(bench.Release));
            var ratio = theirs.Milliseconds / ours.Milliseconds;
            string[] times = [$"{ours.Milliseconds:F2}", $"{theirs.Milliseconds:F2}", $"{ratio:F1}"];
            Bench.Row([what, .. times, $"{ours.Tardiness:F0}", $"{theirs.Tardiness:F0}"]);
        }

        Compare("`keep`, outages only", outagesOnly, "keep", few: 2, more: 2000);
        Compare("`keep`, rush orders too", plant, "keep", few: 2, more: 2000);

        // With two futures or more, a study runs two of them again as examples.
        Compare("`reschedule`", plant, "reschedule", few: 2, more: (int)bench.Setting("futures", 10));
    }

    /// <summary>The whole `run`, with default options, on two threads.</summary>
    public static void Studies(Bench bench)
    {
        Bench.Header("study", "seconds", "peak MB", "planned tardiness", "under keep", "under reschedule");
        foreach (var plant in ((string[])["coating", "coating-range", "machining-150"]).Where(bench.Wants))
        {
            string[] spread = plant.StartsWith("coating", StringComparison.Ordinal) ? ["--spread", "0.2"] : [];
            var (seconds, peak) = bench.Today.Run(["run", PathOf(bench, plant), "--threads", "2", .. spread]);
            var found = new SavedResults(bench.Today.Results).ReadAll();
            Bench.Checked(found.Planning.Front);
            foreach (var example in found.Examples)
            {
                if (PlanChecker.Check(found.Planning.Scenario, example.Replication.Trace).Findings is [var broken, ..])
                    throw new InvalidOperationException(broken.Message);
            }

            var planned = found.Planning.Chosen.ValueOf(Objective.Tardiness);
            var (kept, replanned) = (bench.Today.Mean("keep", "tardiness"), bench.Today.Mean("reschedule", "tardiness"));
            Bench.Row(plant, $"{seconds:F0}", $"{peak:F0}", $"{planned:F0}", $"{kept:F0}", $"{replanned:F0}");
        }
    }

    /// <summary>The shipped study: with each program's own first plan, and with the release's for both.</summary>
    public static void Gearboxes(Bench bench)
    {
        string[] kpis = ["makespan", "cost", "tardiness", "changes"];
        var scenario = Bench.InRepository("scenarios/gearboxes.yaml");
        var theirPlan = Path.Combine(bench.Scratch, "their-plans.json");
        double[] Measure(Contender contender, int seed, params string[] more)
        {
            var (seconds, _) = contender.Run(["run", scenario, "--threads", "2", "--seed", Contender.Text(seed), .. more]);
            return [seconds, .. kpis.Select(kpi => contender.Mean("reschedule", kpi))];
        }

        var rows = new List<(string What, double[] Figures)>();
        foreach (var seed in bench.Seeds(3))
        {
            rows.Add(("the release", Measure(bench.Release, seed)));
            File.Copy(Path.Combine(bench.Release.Results, "plans.json"), theirPlan, overwrite: true);
            rows.Add(("ours", Measure(bench.Today, seed)));
            rows.Add(("ours, from its first plan", Measure(bench.Today, seed, "--plan", theirPlan)));
        }

        Bench.Header(["gearboxes, under reschedule", "seconds", .. kpis]);
        foreach (var same in rows.GroupBy(row => row.What, row => row.Figures))
        {
            var means = Enumerable.Range(0, kpis.Length + 1).Select(column => same.Average(figures => figures[column]));
            Bench.Row([same.Key, .. means.Select(mean => $"{mean:F1}")]);
        }
    }

    public static string PathOf(Bench bench, string plant) => bench.Instance($"../plants/{plant}.json");
}
