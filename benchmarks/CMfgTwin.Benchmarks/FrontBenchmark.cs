namespace CMfgTwin.Benchmarks;

/// <summary>The default solver against the papers' methods and CP-SAT on the generated cases.</summary>
internal static class FrontBenchmark
{
    /// <summary>Each gets the time that rinsga2 takes for the paper's budget, on one thread.</summary>
    public static void Fronts(Bench bench)
    {
        var rivals = SolverCatalog.Names.Except(["memetic", "cp-sat", "rinsga2"]).Select(SolverCatalog.Create).ToList();
        var ours = new MemeticSolver();
        var shares = new List<double>();
        var wins = 0;
        Bench.Header("case", "seconds", "our hypervolume", "in a tenth of the time", "rinsga2", "best other method");
        foreach (
            var name in IntervalCases
                .Names.Prepend("2_3")
                .Index()
                .Where(entry => entry.Index == 0 || bench.Setting("only", "").Split(',').Any(entry.Item.Contains))
        )
        {
            var contest = Contest.AtFirstDisruption(Generator.Create(name.Item, seed: 1));
            SolverRun Run(ISolver solver, Budget budget) =>
                SolverRun.Of(solver, contest.Problem, budget with { Threads = 1 }, 1, default);
            var paper = Run(new Rinsga2Solver(), Budget.Default);
            var whole = Budget.Time(TimeSpan.FromSeconds(paper.Seconds));
            var tenth = Budget.Time(TimeSpan.FromSeconds(paper.Seconds / 10));
            var scores = new ContestResult(
                contest,
                [Run(ours, whole), Run(ours, tenth), paper, .. rivals.Select(rival => Run(rival, whole))]
            ).Scores;

            // The first round only warms the code up.
            if (name.Index == 0)
                continue;
            var best = scores.Skip(3).MaxBy(score => score.Hypervolume) ?? scores[2];
            wins += scores[0].Hypervolume >= scores.Skip(2).Max(score => score.Hypervolume) ? 1 : 0;
            shares.Add(scores[1].Hypervolume >= scores[2].Hypervolume ? 1 : 0);
            Bench.Row(
                name.Item,
                $"{paper.Seconds:F2}",
                $"{scores[0].Hypervolume:F3}",
                $"{scores[1].Hypervolume:F3}",
                $"{scores[2].Hypervolume:F3}",
                $"{best.Hypervolume:F3} ({best.Run.Solver})"
            );
        }

        Console.WriteLine(
            $"\nAt equal time, at least as good as all on {wins} of {shares.Count}. In a tenth of the time, at least as good as rinsga2 on {shares.Sum()}."
        );
    }

    /// <summary>The re-plan of case 8_5. The two picks are scored by the scenario's preference over both fronts together.</summary>
    public static void Replan(Bench bench)
    {
        Bench.Header("seed", "our ms", "rinsga2's ms", "ratio", "our pick", "its pick", "our utility", "its utility");
        for (var seed = 0; seed <= bench.Setting("seeds", 5); seed++)
        {
            var state = Contest.AtFirstDisruption(Generator.Create("8_5", Math.Max(1, seed))).Problem.State;
            (Front Front, double Seconds) Time(ISolver solver)
            {
                Front? front = null;
                var seconds = Bench.Median(
                    Enumerable
                        .Range(0, solver is MemeticSolver ? 9 : 1)
                        .Select(_ =>
                            Bench.Seconds(() => front = solver.Solve(new Problem(state), new Budget { Threads = 1 }, seed))
                        )
                );
                return (front ?? throw new InvalidOperationException(), seconds);
            }

            var ours = Time(new MemeticSolver());
            var paper = Time(new Rinsga2Solver());
            var ranked = state.Model.Scenario.Preference.Rank(new Front([.. ours.Front.Plans, .. paper.Front.Plans]));
            string[] Pick(Front front) =>
                Bench.Checked(front) is var plan
                    ?
                    [
                        $"{plan.Nominal.ValueOf(Objective.Makespan):F0} h, {plan.Nominal.ValueOf(Objective.Cost):N0}, {plan.Fitness.Changes} changes, {Ticks.ToUnits(plan.Fitness.UrgentLateness):F0} late, violation {plan.Fitness.Violation:F2}",
                        $"{ranked.First(entry => entry.Plan == plan).Utility:F3}",
                    ]
                    : [];
            if (seed > 0)
            {
                Bench.Row(
                    seed,
                    $"{1000 * ours.Seconds:F0}",
                    $"{1000 * paper.Seconds:F0}",
                    $"{paper.Seconds / ours.Seconds:F0}",
                    Pick(ours.Front)[0],
                    Pick(paper.Front)[0],
                    Pick(ours.Front)[1],
                    Pick(paper.Front)[1]
                );
            }
        }
    }

    /// <summary>Cost with lateness, on cases with logistics whose deadlines are made into tight dues; and with set-ups.</summary>
    public static void Dues(Bench bench)
    {
        var budget = Budget.Time(TimeSpan.FromSeconds(bench.Setting("seconds", 5))) with { Threads = 2 };
        Bench.Header("case", "objective", "ours", "cp-sat", "ratio");
        foreach (
            var (name, scenario) in bench
                .Setting("only", "2_0,4_0,6_0,8_0")
                .Split(',')
                .Select(name => (name, WithDues(Generator.Create(name, seed: 1))))
                .Concat([
                    (
                        "gearboxes",
                        ScenarioFile.Read(Bench.InRepository("scenarios/gearboxes.yaml"), "objectives=[cost]", "preference=")
                    ),
                    ("providers, set-ups", WithSetups(Generator.Create("providers", 1, new CaseSize { Orders = 25 }))),
                ])
        )
        {
            double Best(ISolver solver) =>
                Bench.Checked(solver.Solve(Problem.From(scenario), budget, 1)).Objectives[scenario.Objectives[0]].Nominal;
            var ours = Best(new MemeticSolver());
            var exact = Best(new CpSatSolver());
            Bench.Row(name, scenario.Objectives[0].Name(), $"{ours:N1}", $"{exact:N1}", $"{ours / exact:F3}");
        }
    }

    private static Scenario WithDues(Scenario scenario) =>
        scenario with
        {
            Objectives = [Objective.Cost],
            Orders =
            [
                .. scenario.Orders.Select(order =>
                    order with
                    {
                        Due = Math.Round(0.6 * order.Deadline ?? 0),
                        LateCost = 50,
                        Deadline = null,
                        Budget = null,
                    }
                ),
            ],
        };

    private static Scenario WithSetups(Scenario scenario) =>
        scenario.WithSteps(step => step with { Family = step.Needs }) with
        {
            Services = [.. scenario.Services.Select(service => service with { Setups = [new Setup(null, null, 3)] })],
        };
}
