using CMfgTwin.Solvers;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace CMfgTwin.Studies;

/// <summary>The four experiments of the RINSGA-II paper. In a case with urgent orders, the problem is the re-plan at their arrival.</summary>
internal static class IntervalExperiments
{
    private const long PaperBudget = 100 * 201;

    private static readonly (string Name, double[] Levels)[] Factors =
    [
        ("learning_rate", [0.3, 0.5, 0.7, 0.9]),
        ("discount", [0.5, 0.7, 0.8, 0.9]),
        ("exploration", [0.6, 0.7, 0.8, 0.9]),
    ];

    /// <summary>Taguchi's L16 array on case 2_3, and the main effects of figure 4.</summary>
    public static IReadOnlyList<Table> Design(Laboratory lab)
    {
        var trials = Enumerable
            .Range(0, 16)
            .Select(row => new[] { row / 4, row % 4, (row / 4) ^ (row % 4) })
            .Select(levels =>
                (
                    Levels: levels,
                    Solver: "rinsga2:warm_start=false"
                        + string.Concat(
                            Factors.Zip(levels, (factor, level) => Invariant($":{factor.Name}={factor.Levels[level]}"))
                        )
                )
            )
            .ToList();
        var result = lab.Compare([Case("2_3", lab.Seed)], null, trials.Select(trial => trial.Solver));
        if (result.Contests is not [var contest])
            return [];
        var effects = Factors.SelectMany(
            (factor, column) =>
                factor.Levels.Select<double, object?[]>(
                    (value, level) =>
                    {
                        var volumes = trials
                            .Where(trial => trial.Levels[column] == level)
                            .SelectMany(trial => contest.HypervolumesOf(trial.Solver))
                            .ToList();
                        return [factor.Name, value, volumes.Average(), volumes.StandardDeviation() / Math.Sqrt(volumes.Count)];
                    }
                )
        );
        return
        [
            new Table(
                "findings",
                "Main effects on the hypervolume",
                ["parameter", "level", "hypervolume", "standard_error"],
                [.. effects]
            ),
            .. result.Tables(),
        ];
    }

    /// <summary>Table 5.</summary>
    public static IReadOnlyList<Table> Ablation(Laboratory lab) =>
        WithIgdByCase(
            lab.Compare(
                AllCases(lab),
                null,
                Cold("rinsga2", "rinsga2:rules=false", "rinsga2:learning=false", "rinsga2:cosine_decay=false")
            )
        );

    /// <summary>Table 6, with the baselines that the other papers describe.</summary>
    public static IReadOnlyList<Table> Comparison(Laboratory lab) =>
        WithIgdByCase(
            lab.Compare(
                AllCases(lab),
                PaperBudget,
                [.. Cold("rinsga2", "nsga2:population=100", "mopso:population=100", "nsga3:population=100"), "memetic"]
            )
        );

    /// <summary>Table 7: the means over a front of the objectives' intervals, and the share of its plans whose high ends keep every limit and date.</summary>
    public static IReadOnlyList<Table> Sensitivity(Laboratory lab)
    {
        (double Least, double Most)[] fluctuations = [(0, 0), (0.05, 0.1), (0.1, 0.15), (0.15, 0.2)];
        string[] cases = ["2_0", "2_5"];
        var rows = new List<object?[]>();
        foreach (var (name, fluctuation) in cases.SelectMany(name => fluctuations.Select(fluctuation => (name, fluctuation))))
        {
            var problem = Case(name, lab.Seed, new CaseSize { Fluctuation = fluctuation }).Problem;
            var fronts = Enumerable
                .Range(0, lab.Seeds)
                .AsParallel()
                .AsOrdered()
                .WithDegreeOfParallelism(Math.Min(lab.Threads, 512))
                .Select(seed =>
                    new Rinsga2Solver { WarmStart = false }
                        .Solve(problem, Budget.Default, lab.Seed + seed, lab.CancellationToken)
                        .Plans
                )
                .ToList();
            if (lab.CancellationToken.IsCancellationRequested)
                break;
            double Mean(Func<Plan, double> value) => fronts.Average(plans => plans.Average(value));
            rows.Add([
                name,
                Invariant($"{100 * fluctuation.Least:0}% to {100 * fluctuation.Most:0}%"),
                Mean(plan => plan.Objectives[Objective.Makespan].Low),
                Mean(plan => plan.Objectives[Objective.Makespan].High),
                Mean(plan => plan.Objectives[Objective.Cost].Low),
                Mean(plan => plan.Objectives[Objective.Cost].High),
                problem.IsReplan ? Mean(plan => plan.Fitness.Changes) : null,
                Mean(plan => HoldsAtHighEnds(plan) ? 1 : 0),
            ]);
            lab.Progress.Report(rows.Count / (2.0 * fluctuations.Length));
        }

        return
        [
            new Table(
                "findings",
                "Sensitivity to the width of the intervals",
                [
                    "case",
                    "fluctuation",
                    "makespan_low",
                    "makespan_high",
                    "cost_low",
                    "cost_high",
                    "changes",
                    "share_within_limits",
                ],
                rows
            ),
        ];
    }

    /// <summary>The paper starts a re-plan afresh. A start from the default solver's plan would hide what its own start does.</summary>
    private static IEnumerable<string> Cold(params string[] solvers) => solvers.Select(solver => solver + ":warm_start=false");

    private static bool HoldsAtHighEnds(Plan plan) =>
        plan.MeasureAt(Level.High) is var high
        && high.Totals.UrgentLateness == 0
        && plan.Problem.Limits.All(limit => limit.Excess(high.ValueOf(limit)) == 0);

    private static Contest Case(string name, long seed, CaseSize? size = null) =>
        Contest.AtFirstDisruption(Generator.Create(name, seed, size));

    private static IEnumerable<Contest> AllCases(Laboratory lab) => IntervalCases.Names.Select(name => Case(name, lab.Seed));

    private static IReadOnlyList<Table> WithIgdByCase(ComparisonResult result) =>
        [
            new Table(
                "findings",
                "Mean IGD",
                ["case", .. result.Solvers],
                [
                    .. result.Contests.Select<ContestResult, object?[]>(contest =>
                        [contest.Contest.Name, .. result.Solvers.Select(solver => contest.Of(solver).Average(score => score.Igd))]
                    ),
                    ["mean", .. result.Solvers.Select(solver => result.MeanOf(solver, score => score.Igd))],
                ]
            ),
            .. result.Tables(),
        ];
}
