using System.Diagnostics;

namespace CMfgTwin.Benchmarks;

/// <summary>An invented shop of 200 services, with 1,000 and with 10,000 steps.</summary>
internal static class ScaleBenchmark
{
    public static void Run(Bench bench)
    {
        var (small, large) = (Write(bench, 100), Write(bench, 1000));
        var (few, many) = (Costs(small), Costs(large));
        Bench.Header("", "1,000 steps", "10,000 steps", "growth");
        foreach (var (one, other) in few.Zip(many))
        {
            Bench.Row(
                $"{one.What} (ms)",
                $"{1000 * one.Seconds:F2}",
                $"{1000 * other.Seconds:F2}",
                $"{other.Seconds / one.Seconds:F1}"
            );
            Bench.Row(
                $"{one.What} (MB allocated)",
                $"{one.Bytes / 1e6:F2}",
                $"{other.Bytes / 1e6:F2}",
                $"{other.Bytes / one.Bytes:F1}"
            );
        }

        Console.WriteLine();
        Bench.Header("10,000 steps", "seconds", "peak MB", "makespan");
        var scenario = ScenarioFile.Read(large);
        Plan Plan(params string[] arguments)
        {
            var (seconds, peak) = bench.RunProgram(["plan", large, .. arguments, "--out", "scale", "--force"]);
            var plan = Bench.Checked(
                new Front([PlanFile.Read(Path.Combine(bench.Scratch, "scale", "plans.json")).ToPlan(Problem.From(scenario), 0)])
            );
            Bench.Row(
                "plan " + string.Join(' ', arguments),
                $"{seconds:F2}",
                $"{peak:F0}",
                plan.Objectives[Objective.Makespan].Nominal
            );
            return plan;
        }

        var first = Plan("--evaluations", "1");
        Plan("--time-limit", $"{bench.Setting("seconds", 28)}");
        var best = DispatchRule
            .All.Select(rule => (rule.Name, Makespan: Replication.Run(first, rule, 1).Kpis[Kpi.Makespan]))
            .MinBy(result => result.Makespan);
        Bench.Row($"the best rule, {best.Name}", "", "", $"{best.Makespan}");
        Bench.Row("lower bound", "", "", new Front([first]).Bounds[Objective.Makespan]);
        Bench.Row(
            "plan of 11 steps, 2,000 evaluations",
            $"{Bench.Median(Enumerable.Range(0, 5).Select(_ => bench.RunProgram("plan", Bench.InRepository("scenarios/three-orders.yaml"), "--evaluations", "2000", "--out", "small", "--force").Seconds)):F2}",
            "",
            ""
        );
    }

    /// <summary>Ten steps an order, each of 10 to 99 hours on any of three to seven services.</summary>
    private static string Write(Bench bench, int orders)
    {
        var path = Path.Combine(bench.Scratch, $"{orders}.fjs");
        var random = new RandomStream(1);
        string Step() =>
            Enumerable.Range(0, 3 + random.Below(5)).Select(_ => 1 + random.Below(200)).Distinct().ToList() is var services
                ? $"{services.Count} {string.Join(' ', services.Select(service => $"{service} {10 + random.Below(90)}"))}"
                : "";
        File.WriteAllLines(
            path,
            [
                $"{orders} 200",
                .. Enumerable.Range(0, orders).Select(_ => "10 " + string.Join(' ', Enumerable.Range(0, 10).Select(_ => Step()))),
            ]
        );
        return path;
    }

    private static List<(string What, double Seconds, double Bytes)> Costs(string path)
    {
        var plan = new MemeticSolver().Solve(Problem.From(ScenarioFile.Read(path)), Budget.Evaluations(1), 1).Plans[0];
        static (string, double, double) Cost(string what, Action work)
        {
            for (var warming = Stopwatch.StartNew(); warming.Elapsed.TotalSeconds < 0.7;)
                work();
            var before = GC.GetAllocatedBytesForCurrentThread();
            return (
                what,
                Bench.Median(Enumerable.Range(0, 5).Select(_ => Bench.Seconds(work))),
                (GC.GetAllocatedBytesForCurrentThread() - before) / 5.0
            );
        }

        return
        [
            Cost("reading", () => Problem.From(ScenarioFile.Read(path))),
            Cost("evaluating", () => new Evaluator(plan.Problem).Evaluate(plan.Solution)),
            Cost("simulating", () => new Twin(plan, Policy.Keep, 1, 0).Run(default)),
        ];
    }
}
