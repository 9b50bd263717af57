using System.Diagnostics;
using System.Globalization;

namespace CMfgTwin.Benchmarks;

/// <summary>How the processor time of one future grows with the shop, in a study on one thread that traces its causes.</summary>
internal static class GrowthBenchmark
{
    /// <summary>Enough for the compiler to have optimised what runs, and for a study's fixed costs not to count.</summary>
    private const double SecondsPerStudy = 2;

    public static void Run(Bench bench)
    {
        Bench.Header("ms for a future", "500 urgent orders", "2,000", "growth");
        var (served, moreServed) = (Rushed(500, every: 4), Rushed(2000, every: 4));
        var (swamped, moreSwamped) = (Rushed(500, every: 1), Rushed(2000, every: 1));
        Compare("`keep`; the shop keeps up with them", Policy.Keep, served, moreServed);
        Compare("`keep`; they pile up", Policy.Keep, swamped, moreSwamped);
        foreach (var rule in DispatchRule.All)
            Compare($"`{rule.Name}`; they pile up", rule, swamped, moreSwamped);

        Console.WriteLine();
        Bench.Header("ms for a future", "machining-150", "machining-1500", "growth");
        var small = FirstPlan(ScenarioFile.Read(PlantBenchmark.PathOf(bench, "machining-150")));
        var large = FirstPlan(ScenarioFile.Read(PlantBenchmark.PathOf(bench, "machining-1500")));
        Compare("`keep`", Policy.Keep, small, large);
        Compare("`critical-ratio`", Policy.Named("critical-ratio", new MemeticSolver()), small, large);
        Compare("`drift`, looking but never re-planning", Policy.Drift(new MemeticSolver(), threshold: 1e6), small, large);
        Compare("evaluating the plan, in place of a future", Evaluating(small), Evaluating(large));
        Compare("its first re-plan, in place of a future", Replanning(small), Replanning(large));
        Console.WriteLine($"\nPeak memory: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB");
    }

    private static void Compare(string what, Policy policy, Plan small, Plan large) =>
        Compare(what, Studying(small, policy), Studying(large, policy));

    /// <summary>Each action does its work so many times.</summary>
    private static void Compare(string what, Action<int> small, Action<int> large)
    {
        var (few, many) = (Milliseconds(small), Milliseconds(large));
        Bench.Row(what, $"{few:G3}", $"{many:G3}", $"{many / few:F1}");
    }

    /// <summary>Doubles the work until it is long enough, and measures it once more at that length.</summary>
    private static double Milliseconds(Action<int> work)
    {
        var times = 1;
        while (ProcessorSeconds(work, times) < SecondsPerStudy / 2)
            times *= 2;
        return 1000 * ProcessorSeconds(work, times) / times;
    }

    private static double ProcessorSeconds(Action<int> work, int times)
    {
        var before = Environment.CpuUsage.TotalTime;
        work(times);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    private static Action<int> Studying(Plan plan, Policy policy) =>
        futures =>
        {
            var study = new Study(plan.Problem.Scenario, plan) { Policies = [policy], Replications = futures, Threads = 1 };
            study.RunAsync().GetAwaiter().GetResult();
        };

    private static Action<int> Evaluating(Plan plan)
    {
        var (evaluator, solution) = (new Evaluator(plan.Problem), plan.Solution.Clone());
        return Repeating(() => evaluator.Evaluate(solution));
    }

    /// <summary>From the shop's state at its first disruption to the chosen plan with its times.</summary>
    private static Action<int> Replanning(Plan plan)
    {
        var state = FirstReplan.Of(plan)?.State ?? throw new InvalidOperationException("Nothing disrupts the plan.");
        return Repeating(() => _ = new Situation(state, Triggers.ServiceDown, 1, default).Solve(new MemeticSolver()).Times);
    }

    private static Action<int> Repeating(Action work) =>
        times =>
        {
            for (var time = 0; time < times; time++)
                work();
        };

    /// <summary>The greedy plan, so that the figures do not depend on a solver.</summary>
    private static Plan FirstPlan(Scenario scenario)
    {
        var problem = Problem.From(scenario);
        return new Plan(problem, PlanRepair.Complete(problem));
    }

    /// <summary>An invented shop that makes about 0.8 orders an hour, with as many ordinary orders as urgent ones.</summary>
    private static Plan Rushed(int orders, int every)
    {
        var book = Enumerable.Range(1, orders).Select(number => $"{{ id: o{number}, product: plate, due: {2 * number} }}");
        var yaml = string.Create(
            CultureInfo.InvariantCulture,
            $$"""
            services: [laser, saw, { id: paint-shop, capacity: 2 }]
            products:
              - id: plate
                steps:
                  - { id: cut, options: [{ service: laser, time: [1.5, 2, 2.5] }, { service: saw, time: [2, 3, 4] }] }
                  - { id: paint, options: [{ service: paint-shop, time: [1, 2, 3] }] }
            orders: [{{string.Join(", ", book)}}]
            disruptions: { urgent_orders: [{ id: rush, product: plate, every: {{every}}, until: {{orders * every}}, due_in: 8 }] }
            """
        );
        return FirstPlan(ScenarioFile.Parse(yaml));
    }
}
