using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>The stages of planning for risk, each with its share of one budget.</summary>
internal sealed class FinalistSearch(Problem problem, Budget budget, long seed, CancellationToken cancellationToken)
{
    /// <summary>Each goes on from the last on a fresh sample, so that no plan is fitted to one.</summary>
    private const int SampledRounds = 4;
    private const int FinalistsPerFront = 3;

    /// <summary>Without a budget, a round measures so many plans, or as many as cost so many nominal steps.</summary>
    private const long UsualSampledEvaluations = 60_000;
    private const long UsualStepsInRound = 80_000_000;

    private static readonly Stages ForPlainShops = new(0.15, [0.3], 0.2, CostOfSampling: 8);

    /// <summary>Here sampling is dearer and gets through fewer plans, so more is asked of cautious times.</summary>
    private static readonly Stages ForRealShops = new(0.2, [0, 0.7], 0.2, CostOfSampling: 40);

    /// <summary>Where no replay can time a plan, all goes to cautious times. The twin then picks among their plans.</summary>
    private static readonly Stages WithoutSampling = new(0.25, [0, 0.5, 1], 0.25, CostOfSampling: 1);

    private readonly Stages stages = StagesFor(problem);
    private readonly Deadline deadline = new(budget.TimeLimit, TimeProvider.System);
    private readonly List<Plan> finalists = [];
    private double shareDone;

    public long Evaluations { get; private set; }

    /// <summary>For futures that no stage has seen.</summary>
    public long JudgingSeed => SeedOf(-1);

    /// <summary>Distinct plans for the nominal problem. The first is the one that would be chosen without regard to risk.</summary>
    public List<Plan> Run(ISolver solver, RiskMeasure measure)
    {
        var caution = new Caution(problem.Scenario);
        Search(solver, problem, stages.Nominal);
        shareDone = stages.Nominal;
        foreach (var margin in stages.Margins)
            SearchIfThereIsTime(solver, () => caution.Problem(margin), stages.EachCautious);
        var rounds = problem.StepCount > 0 && RiskReplay.Serves(problem) ? SampledRounds : 0;
        for (var round = 0; round < rounds; round++)
            SearchIfThereIsTime(new MemeticSolver(), () => Sampled(round, caution, measure), stages.Sampled / SampledRounds);
        return [.. finalists.DistinctBy(Signature)];
    }

    private static Stages StagesFor(Problem problem)
    {
        if (!RiskReplay.Serves(problem))
            return WithoutSampling;
        return problem.Model.Network.IsPlain ? ForPlainShops : ForRealShops;
    }

    private static string Signature(Plan plan) => string.Join(' ', plan.Operations.Select(Signature));

    private static (string, string, string, double, int?, string) Signature(Operation work) =>
        (work.Order, work.Step, work.Service, work.Start, work.Option, HelpersOf(work));

    private static string HelpersOf(Operation work) =>
        string.Join('+', work.With.Concat(work.SetupWith).Select(held => held.Service));

    private long SeedOf(int purpose) => (long)Hashing.Combine((ulong)seed, Hashing.Of("robust") + (ulong)purpose);

    private Problem Sampled(int round, Caution caution, RiskMeasure measure)
    {
        var futures = new SampledFutures(problem, SeedOf(round), caution.SlowdownOf);
        var starts = finalists.ConvertAll(plan => plan.Solution);
        return new Problem(problem.State) { Risk = (() => new RiskReplay(problem, futures, measure), starts) };
    }

    /// <summary>A stage is left out if those before it have taken over half of its time, as they may in a large shop.</summary>
    private void SearchIfThereIsTime(ISolver solver, Func<Problem?> createStage, double share)
    {
        var hasTime = deadline.ShareUsed < shareDone + share / 2 && !cancellationToken.IsCancellationRequested;
        if (hasTime && createStage() is { } stage)
            Search(solver, stage, share);
        shareDone += share;
    }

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

        var best = problem.Scenario.Preference.Rank(front).Take(FinalistsPerFront).Select(ranked => ranked.Plan);
        if (stage != problem)
            best = best.Select(plan => isSampled ? new Plan(problem, plan.Solution) : plan.For(problem));
        finalists.AddRange(best);
    }

    private Budget BudgetFor(Problem stage, double share)
    {
        var relay = new Relay<SearchProgress>(part =>
            budget.Progress?.Report(
                new SearchProgress(shareDone + share * part.Share, Evaluations + part.Evaluations, part.Points)
            )
        );

        // A solver needs some time, however little is left.
        var timeLimit = deadline.LeftUntil(shareDone + share) + TimeSpan.FromTicks(1);
        return budget with { MaxEvaluations = EvaluationsFor(stage, share), TimeLimit = timeLimit, Progress = relay };
    }

    private long? EvaluationsFor(Problem stage, double share)
    {
        var cost = stage.Risk is null ? 1 : stages.CostOfSampling;
        if (budget.MaxEvaluations is { } most)
            return (long)Math.Max(1, most * share / cost);
        if (stage.Risk is null || budget.TimeLimit is not null)
            return null;
        return Math.Clamp(UsualStepsInRound / cost / stage.StepCount, 1, UsualSampledEvaluations);
    }

    /// <summary>How a budget is shared.</summary>
    /// <param name="Nominal">The share of the search on nominal times.</param>
    /// <param name="Margins">In standard deviations, one for each search on cautious times.</param>
    /// <param name="EachCautious">The share of each of those.</param>
    /// <param name="CostOfSampling">A plan timed in a sample of futures takes about as long as so many nominal ones.</param>
    private sealed record Stages(double Nominal, double[] Margins, double EachCautious, int CostOfSampling)
    {
        public double Sampled => 1 - Nominal - Margins.Length * EachCautious;
    }
}
