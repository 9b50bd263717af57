using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>The tables of a comparison.</summary>
internal sealed record ComparisonResult(IReadOnlyList<string> Solvers, IReadOnlyList<ContestResult> Contests)
{
    private const double Level = 0.05;

    public IReadOnlyList<Table> Tables() => Contests.Count == 0 ? [] : [Indicators(), References(), Bests(), .. Solvers.Count > 1 ? new[] { Ranks(), Tests() } : [], Runs(), Curves(), Fronts()];

    public Table Indicators() => BySolver(
        "indicators", "Indicators, as means over the seeds", ["counted", "plans", "hypervolume", "sd", "gd", "igd", "spacing", "evaluations", "settled_at", "seconds"],
        (_, scores) =>
        [[
            scores.Count(score => score.Counts), scores.Average(score => score.Run.Points.Length), scores.Average(score => score.Hypervolume),
            scores.Count > 1 ? scores.Select(score => score.Hypervolume).StandardDeviation() : null,
            scores.Average(score => score.Gd), scores.Average(score => score.Igd), scores.Average(score => score.Spacing),
            Math.Round(scores.Average(score => score.Run.Evaluations)), scores.Average(score => score.SettledAt), scores.Average(score => score.Run.Seconds),
        ]]) with
    {
        Note = "More hypervolume is better, and less of GD, IGD and spacing. A run that misses the limits is not counted: it has no hypervolume, and the distances of the reference point. Settled at: the evaluations that gave 99% of it.",
    };

    /// <summary>The mean over problems of each solver's mean of something.</summary>
    public double? MeanOf(string solver, Func<RunScore, double?> indicator) => Contests.Average(contest => contest.Of(solver).Average(indicator));

    private Table References() => new(
        "references", "Scales and reference points", ["scenario", "objective", "best", "worst", "reference_point", "reference_front", "feasible"],
        [
            .. Contests.SelectMany(contest => contest.Contest.Problem.Objectives.Select<Objective, object?[]>((objective, axis) =>
                [contest.Contest.Name, objective.Name(), objective.Sign() * contest.Box.Best[axis], objective.Sign() * contest.Box.Worst[axis], objective.Sign() * contest.Box.Reference[axis], contest.ReferenceSize, contest.IsFeasible])),
        ])
    {
        Note = "Each objective is scaled from 0 at its best to 1 at its worst in any run; the hypervolume's reference point is at 1.1. The reference front of GD and IGD is that of all runs together.",
    };

    private Table Bests() => BySolver("bests", "The best value of each objective in a run", ["objective", "mean", "best"], (contest, scores) =>
        contest.Contest.Problem.Objectives.Select<Objective, object?[]>((objective, axis) =>
            scores.Where(score => score.Counts).Select(score => (double?)score.Run.Points.Min(point => point[axis])).ToList() is var bests
                ? [objective.Name(), objective.Sign() * bests.Average(), objective.Sign() * bests.Min()]
                : []));

    private Table Ranks()
    {
        var ranks = Contests.Select(contest => RankTests.Ranks(Solvers.Select(solver => -contest.HypervolumesOf(solver).Average()))).ToList();
        var verdicts = Verdicts().Where(verdict => verdict.Scenario is not null && verdict.Adjusted < Level).ToList();
        return new Table(
            "ranks", "Over all scenarios", ["solver", "mean_rank", "hypervolume", "gd", "igd", "wins", "losses"],
            [
                .. Solvers.Select((solver, index) => (Solver: solver, Rank: ranks.Average(rank => rank[index]))).OrderBy(entry => entry.Rank).Select<(string Solver, double Rank), object?[]>(entry =>
                [
                    entry.Solver, entry.Rank, MeanOf(entry.Solver, score => score.Hypervolume), MeanOf(entry.Solver, score => score.Gd), MeanOf(entry.Solver, score => score.Igd),
                    verdicts.Count(verdict => verdict.Ahead == entry.Solver), verdicts.Count(verdict => verdict.Behind == entry.Solver),
                ]),
            ])
        {
            Note = "Ranked by mean hypervolume. Wins and losses are the significant ones against each other solver in each scenario.",
        };
    }

    private Table Tests() => new(
        "tests", "Rank tests on the hypervolume", ["scenario", "ahead", "behind", "p", "p_holm", "significant"],
        [.. Verdicts().Select<PairVerdict, object?[]>(verdict => [verdict.Scenario ?? "(all)", verdict.Ahead, verdict.Behind, verdict.P, verdict.Adjusted, verdict.Adjusted < Level])])
    {
        Note = "Wilcoxon's rank-sum test over the seeds, and for (all) his signed-rank test over the scenarios' means. Holm's correction covers all tests of each kind; significant is below 0.05.",
    };

    private IEnumerable<PairVerdict> Verdicts()
    {
        var pairs = Solvers.SelectMany((first, index) => Solvers.Skip(index + 1).Select(second => (First: first, Second: second))).ToList();
        static PairVerdict Verdict(string? scenario, (string First, string Second) pair, double lead, double p) => lead >= 0 ? new(scenario, pair.First, pair.Second, p) : new(scenario, pair.Second, pair.First, p);
        static IEnumerable<PairVerdict> Adjust(List<PairVerdict> verdicts) => verdicts.Zip(RankTests.Holm(verdicts.ConvertAll(verdict => verdict.P)), (verdict, adjusted) => verdict with { Adjusted = adjusted });
        var overall = pairs.Where(_ => Contests.Count > 1).Select(pair =>
        {
            var leads = Contests.Select(contest => contest.HypervolumesOf(pair.First).Average() - contest.HypervolumesOf(pair.Second).Average()).ToList();
            return Verdict(null, pair, RankTests.Ranks(leads.Select(Math.Abs)).Zip(leads, (rank, lead) => rank * Math.Sign(lead)).Sum(), RankTests.SignedRank(leads));
        });
        var each = Contests.SelectMany(contest => pairs.Select(pair =>
        {
            var (first, second) = (contest.HypervolumesOf(pair.First), contest.HypervolumesOf(pair.Second));
            return Verdict(contest.Contest.Name, pair, first.Sum(one => second.Sum(one.CompareTo)), RankTests.RankSum(first, second));
        }));
        return [.. Adjust([.. overall]), .. Adjust([.. each])];
    }

    private Table Runs() => BySolver("runs", "Each run", ["seed", "feasible", "plans", "hypervolume", "gd", "igd", "spacing", "evaluations", "seconds"], (_, scores) =>
        scores.Select<RunScore, object?[]>(score =>
            [score.Run.Seed, score.Run.Tier.Violation == 0, score.Run.Points.Length, score.Hypervolume, score.Gd, score.Igd, score.Spacing, score.Run.Evaluations, score.Run.Seconds])) with
    { IsDetail = true };

    private Table Curves() => BySolver("curves", "Convergence", ["share_of_budget", "evaluations", "hypervolume"], (_, scores) =>
        Enumerable.Range(0, SolverRun.CurveSteps).Select<int, object?[]>(step =>
            [(step + 1.0) / SolverRun.CurveSteps, scores.Average(score => score.Run.Curve[step]?.Evaluations), scores.Average(score => score.Curve[step])])) with
    { IsDetail = true };

    private Table Fronts() => BySolver("fronts", "The front of each solver's median run", ["plan", "objective", "unit", "value"], (contest, scores) =>
        scores.OrderBy(score => score.Hypervolume).ElementAt(scores.Count / 2).Run.Points.SelectMany((point, plan) =>
            contest.Contest.Problem.Objectives.Select<Objective, object?[]>((objective, axis) => [plan, objective.Name(), contest.Contest.Problem.Scenario.Units.Of(objective), objective.Sign() * point[axis]]))) with
    { IsDetail = true };

    private Table BySolver(string name, string title, string[] columns, Func<ContestResult, List<RunScore>, IEnumerable<object?[]>> rowsOf) => new(
        name, title, ["scenario", "solver", .. columns],
        [.. Contests.SelectMany(contest => Solvers.SelectMany(solver => rowsOf(contest, [.. contest.Of(solver)]).Select<object?[], object?[]>(row => [contest.Contest.Name, solver, .. row])))]);

    private sealed record PairVerdict(string? Scenario, string Ahead, string Behind, double P, double Adjusted = 1);
}
