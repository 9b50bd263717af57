using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>The stages of planning for risk, each with its share of one budget.</summary>
internal sealed class FinalistSearch(Problem problem, Budget budget, long seed, CancellationToken cancellationToken)
{
    /// <summary>Each goes on from the last on a fresh sample, so that no plan is fitted to one.</summary>
    private const int SampledRounds = 4;
    private const int FinalistsPerFront = 3;
    private const long UsualSampledEvaluations = 60_000;

    /// <summary>A plan timed in a sample of futures takes about as long as so many nominal ones.</summary>
    private const int CostOfSampling = 8;

    private readonly List<Plan> finalists = [];
    private double shareDone;

    public long Evaluations { get; private set; }

    /// <summary>For futures that no stage has seen.</summary>
    public long JudgingSeed => SeedOf(-1);

    /// <summary>Distinct plans for the nominal problem. The first is the one that would be chosen without regard to risk.</summary>
    public List<Plan> Run(ISolver solver, RiskMeasure measure)
    {
        var samples = problem.Model.Network.IsPlain && problem.StepCount > 0;
        var caution = new Caution(problem.Scenario);
        Search(solver, problem, samples ? 0.12 : 0.3);

        double[] margins = samples ? [0.3] : [0, 0.7];
        foreach (var cautious in margins.Select(caution.Problem).OfType<Problem>())
            Search(solver, cautious, samples ? 0.18 : 0.3);

        for (var round = 0; samples && round < SampledRounds; round++)
        {
            var futures = new SampledFutures(problem, SeedOf(round), caution.SlowdownOf);
            var starts = finalists.ConvertAll(plan => plan.Solution);
            var stage = new Problem(problem.State) { Risk = (() => new RiskReplay(problem, futures, measure), starts) };
            Search(new MemeticSolver(), stage, 0.6 / SampledRounds);
        }

        return [.. finalists.DistinctBy(Signature)];
    }

    private static string Signature(Plan plan) =>
        string.Join(' ', plan.Operations.Select(work => (work.Order, work.Step, work.Service, work.Start, work.Option)));

    private long SeedOf(int purpose) => (long)Hashing.Combine((ulong)seed, Hashing.Of("robust") + (ulong)purpose);

    private void Search(ISolver solver, Problem stage, double share)
    {
        var isSampled = stage.Risk is not null;
        var front = solver.Solve(
            stage,
            BudgetFor(stage, share),
            isSampled ? SeedOf((int)(100 * shareDone)) : seed,
            cancellationToken
        );
        Evaluations += front.Evaluations;
        shareDone += share;

        var best = problem.Scenario.Preference.Rank(front).Take(FinalistsPerFront).Select(ranked => ranked.Plan);
        if (stage != problem)
            best = best.Select(plan => isSampled ? new Plan(problem, plan.Solution) : plan.For(problem));
        finalists.AddRange(best);
    }

    private Budget BudgetFor(Problem stage, double share)
    {
        var isSampled = stage.Risk is not null;
        var evaluations =
            budget.MaxEvaluations is { } most ? (long?)Math.Max(1, most * share / (isSampled ? CostOfSampling : 1))
            : isSampled && budget.TimeLimit is null ? Math.Min(UsualSampledEvaluations, 10_000_000 / stage.StepCount)
            : null;
        var relay = new Relay<SearchProgress>(part =>
            budget.Progress?.Report(
                new SearchProgress(shareDone + share * part.Share, Evaluations + part.Evaluations, part.Points)
            )
        );
        return budget with { MaxEvaluations = evaluations, TimeLimit = budget.TimeLimit * share, Progress = relay };
    }
}
