namespace CMfgTwin.Benchmarks;

/// <summary>What planning for risk gains, and what dropping beaten candidates saves.</summary>
internal static class StudyBenchmark
{
    private const long FreshSeed = 4711;

    /// <summary>Both plans get the same time to be found, and then the same fresh futures.</summary>
    public static void Robust(Bench bench)
    {
        var budget = new Budget { TimeLimit = TimeSpan.FromSeconds(bench.Setting("seconds", 10)) };
        var gains = new List<double>();
        string[] files =
        [
            .. Enumerable.Range(1, 10).Select(number => $"fjsp/brandimarte/Mk{number:00}.fjs"),
            "fuzzy/lei/LD1.txt",
            "fuzzy/lei/LD3.txt",
            "fuzzy/lei/LD5.txt",
        ];
        Bench.Header("instance", "p90, nominal plan", "p90, robust plan", "change", "significant");
        foreach (var file in files.Where(file => file.Contains(bench.Setting("only", ""), StringComparison.Ordinal)))
        {
            var scenario = Skewed(ScenarioFile.Read(bench.Instance(file)));
            var problem = Problem.From(scenario);
            Plan[] plans =
            [
                Bench.Checked(new MemeticSolver().Solve(problem, budget, 1)),
                new RobustPlanner(new MemeticSolver(), RiskMeasure.P90).Solve(problem, budget, 1).Plans[0].Plan,
            ];
            var results = new Study(scenario, plans)
            {
                Seed = FreshSeed,
                Replications = 50_000,
                DropsBeaten = false,
            }
                .RunAsync()
                .GetAwaiter()
                .GetResult()
                .Results;
            var nominal = results[0].Kpis[Kpi.Makespan];
            var robust = results[1].Kpis[Kpi.Makespan];
            gains.Add(robust.P90 / nominal.P90 - 1 ?? 0);
            Bench.Row(
                Path.GetFileNameWithoutExtension(file),
                $"{nominal.P90:F1}",
                $"{robust.P90:F1}",
                $"{gains[^1]:P1}",
                robust.P90Interval?.High < nominal.P90Interval?.Low ? "better"
                    : robust.P90Interval?.Low > nominal.P90Interval?.High ? "worse"
                    : "no"
            );
        }

        Bench.Row("mean", "", "", $"{gains.Average():P1}", "");
    }

    /// <summary>Equal shares with the same test at the same looks give each candidate as many replications as the last one to be dropped.</summary>
    public static void Race(Bench bench)
    {
        var scenario = ScenarioFile.Read(Bench.InRepository("scenarios/gearboxes.yaml"));
        Bench.Header("seed", "candidates", "equal shares", "dropping the beaten", "ratio");
        for (var seed = 1; seed <= bench.Setting("seeds", 5); seed++)
        {
            var front = new MemeticSolver().Solve(Problem.From(scenario), new Budget { MaxEvaluations = 200_000 }, seed);
            var plans = scenario.Preference.Rank(front).Take(20).Select(ranked => ranked.Plan).ToList();
            var result = new Study(scenario, plans)
            {
                Front = front,
                Seed = seed,
                Policies = [Policy.Keep],
                Replications = 10_000,
            }
                .RunAsync()
                .GetAwaiter()
                .GetResult();
            var equal = plans.Count * result.Results.Where(other => other != result.Leader).Max(other => other.Replications);
            var spent = result.Ranking?.DecidedAfter ?? result.Results.Sum(each => each.Replications);
            Bench.Row(
                seed,
                plans.Count + (result.Ranking?.BestIndex is null ? ", undecided at the cap" : ""),
                $"{equal:N0}",
                $"{spent:N0}",
                $"{(double)spent / equal:F2}"
            );
        }
    }

    /// <summary>A certain time t becomes a triangle from 0.8 t over t up to between 1.2 t and 2.5 t, by a seeded draw for each option.</summary>
    private static Scenario Skewed(Scenario scenario)
    {
        var random = new RandomStream(1);
        return scenario.WithOffers(offer =>
            offer.Time is { IsCertain: true, Nominal: > 0 and var time }
                ? offer with
                {
                    Time = Estimate.Triangular(0.8 * time, time, (1.2 + 1.3 * random.Share()) * time),
                }
                : offer
        );
    }
}
