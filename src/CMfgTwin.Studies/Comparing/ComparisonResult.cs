using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>The tables of a comparison.</summary>
internal sealed record ComparisonResult(IReadOnlyList<string> Solvers, IReadOnlyList<ContestResult> Contests)
{
    public IReadOnlyList<Table> Tables() =>
        Contests.Count == 0
            ? []
            :
            [
                Indicators(),
                References(),
                Bests(),
                .. Solvers.Count > 1 ? new[] { Ranks(), Tests() } : [],
                Runs(),
                Curves(),
                Fronts(),
            ];

    public Table Indicators() =>
        BySolver(
            "indicators",
            "Indicators, as means over the seeds",
            ["counted", "plans", "hypervolume", "sd", "gd", "igd", "spacing", "evaluations", "settled_at", "seconds"],
            (_, scores) =>
                [
                    [
                        scores.Count(score => score.Counts),
                        scores.Average(score => score.Run.Points.Length),
                        scores.Average(score => score.Hypervolume),
                        scores.Count > 1 ? scores.Select(score => score.Hypervolume).StandardDeviation() : null,
                        scores.Average(score => score.Gd),
                        scores.Average(score => score.Igd),
                        scores.Average(score => score.Spacing),
                        Math.Round(scores.Average(score => score.Run.Evaluations)),
                        scores.Average(score => score.SettledAt),
                        scores.Average(score => score.Run.Seconds),
                    ],
                ]
        ) with
        {
            Note =
                "More hypervolume is better, and less of GD, IGD and spacing. A run that misses the limits is not counted: it has no hypervolume, and the distances of the reference point. Settled at: the evaluations that gave 99% of it.",
        };

    /// <summary>The mean over problems of each solver's mean of something.</summary>
    public double? MeanOf(string solver, Func<RunScore, double?> indicator) =>
        Contests.Average(contest => contest.Of(solver).Average(indicator));

    private Table References() =>
        new(
            "references",
            "Scales and reference points",
            ["scenario", "objective", "best", "worst", "reference_point", "reference_front", "feasible"],
            [
                .. Contests.SelectMany(contest =>
                    contest.Contest.Problem.Objectives.Select<Objective, object?[]>(
                        (objective, axis) =>
                            [
                                contest.Contest.Name,
                                objective.Name(),
                                objective.Sign() * contest.Box.Best[axis],
                                objective.Sign() * contest.Box.Worst[axis],
                                objective.Sign() * contest.Box.Reference[axis],
                                contest.ReferenceSize,
                                contest.IsFeasible,
                            ]
                    )
                ),
            ]
        )
        {
            Note =
                "Each objective is scaled from 0 at its best to 1 at its worst in any run; the hypervolume's reference point is at 1.1. The reference front of GD and IGD is that of all runs together.",
        };

    private Table Bests() =>
        BySolver("bests", "The best value of each objective in a run", ["objective", "mean", "best"], (contest, scores) =>
            contest.Contest.Problem.Objectives.Select<Objective, object?[]>(
                (objective, axis) =>
                {
                    var bests = scores
                        .Where(score => score.Counts)
                        .Select(score => (double?)score.Run.Points.Min(point => point[axis]))
                        .ToList();
                    return [objective.Name(), objective.Sign() * bests.Average(), objective.Sign() * bests.Min()];
                }
            )
        );

    private Table Ranks()
    {
        var ranks = Contests
            .Select(contest => RankTests.Ranks(Solvers.Select(solver => -contest.HypervolumesOf(solver).Average())))
            .ToList();
        var wins = SolverTest
            .AllOf(Solvers, Contests)
            .Where(test => test is { Scenario: not null, IsSignificant: true })
            .ToList();
        return new Table(
            "ranks",
            "Over all scenarios",
            ["solver", "mean_rank", "hypervolume", "gd", "igd", "wins", "losses"],
            [
                .. Solvers
                    .Select((solver, index) => (Solver: solver, Rank: ranks.Average(rank => rank[index])))
                    .OrderBy(entry => entry.Rank)
                    .Select<(string Solver, double Rank), object?[]>(entry =>
                        [
                            entry.Solver,
                            entry.Rank,
                            MeanOf(entry.Solver, score => score.Hypervolume),
                            MeanOf(entry.Solver, score => score.Gd),
                            MeanOf(entry.Solver, score => score.Igd),
                            wins.Count(test => test.Ahead == entry.Solver),
                            wins.Count(test => test.Behind == entry.Solver),
                        ]
                    ),
            ]
        )
        {
            Note =
                "Ranked by mean hypervolume. Wins and losses are the significant ones against each other solver in each scenario.",
        };
    }

    private Table Tests() =>
        new(
            "tests",
            "Rank tests on the hypervolume",
            ["scenario", "ahead", "behind", "p", "p_holm", "significant"],
            [
                .. SolverTest
                    .AllOf(Solvers, Contests)
                    .Select<SolverTest, object?[]>(test =>
                        [test.Scenario ?? "(all)", test.Ahead, test.Behind, test.P, test.AdjustedP, test.IsSignificant]
                    ),
            ]
        )
        {
            Note =
                "Wilcoxon's rank-sum test over the seeds, and for (all) his signed-rank test over the scenarios' means. Holm's correction covers all tests of each kind; significant is below 0.05.",
        };

    private Table Runs() =>
        BySolver(
            "runs",
            "Each run",
            ["seed", "feasible", "plans", "hypervolume", "gd", "igd", "spacing", "evaluations", "seconds"],
            (_, scores) =>
                scores.Select<RunScore, object?[]>(score =>
                    [
                        score.Run.Seed,
                        score.Run.Tier.Violation == 0,
                        score.Run.Points.Length,
                        score.Hypervolume,
                        score.Gd,
                        score.Igd,
                        score.Spacing,
                        score.Run.Evaluations,
                        score.Run.Seconds,
                    ]
                )
        ) with
        {
            IsDetail = true,
        };

    private Table Curves() =>
        BySolver("curves", "Convergence", ["share_of_budget", "evaluations", "hypervolume"], (_, scores) =>
            Enumerable
                .Range(0, SolverRun.CurveSteps)
                .Select<int, object?[]>(step =>
                    [
                        (step + 1.0) / SolverRun.CurveSteps,
                        scores.Average(score => score.Run.Curve[step]?.Evaluations),
                        scores.Average(score => score.Curve[step]),
                    ]
                )
        ) with
        {
            IsDetail = true,
        };

    private Table Fronts() =>
        BySolver("fronts", "The front of each solver's median run", ["plan", "objective", "unit", "value"], (contest, scores) =>
            scores
                .OrderBy(score => score.Hypervolume)
                .ElementAt(scores.Count / 2)
                .Run.Points.SelectMany(
                    (point, plan) =>
                        contest.Contest.Problem.Objectives.Select<Objective, object?[]>(
                            (objective, axis) =>
                                [
                                    plan,
                                    objective.Name(),
                                    objective.ToKpi().UnitIn(contest.Contest.Problem.Scenario.Units),
                                    objective.Sign() * point[axis],
                                ]
                        )
                )
        ) with
        {
            IsDetail = true,
        };

    private Table BySolver(
        string name,
        string title,
        string[] columns,
        Func<ContestResult, List<RunScore>, IEnumerable<object?[]>> rowsOf
    ) =>
        new(
            name,
            title,
            ["scenario", "solver", .. columns],
            [
                .. Contests.SelectMany(contest =>
                    Solvers.SelectMany(solver =>
                        rowsOf(contest, [.. contest.Of(solver)])
                            .Select<object?[], object?[]>(row => [contest.Contest.Name, solver, .. row])
                    )
                ),
            ]
        );
}
