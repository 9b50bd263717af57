namespace CMfgTwin.Solvers;

/// <summary>
/// Plans from an earlier plan: it drops what is done or gone, fits in what is new, and moves a step only where it must,
/// or for a gain that pays the price of a move.
/// </summary>
public sealed class PlanReviser
{
    /// <summary>The default budget in steps timed, a third of the default solver's, and its bounds in evaluations.</summary>
    private const long StepsToTime = 100_000_000;
    private const long LeastEvaluations = 10_000;
    private const long MostEvaluations = 100_000;
    private const long MostEvaluationsPerStep = 1_000;

    /// <summary>Below this price, or with less than this share of the steps kept, a fresh plan may well be the best.</summary>
    private const double LowPrice = 0.05;
    private const double LeastShareKept = 0.25;

    /// <summary>The shares of the budget for a fresh plan that may be the best, and for one that mostly shows ranges.</summary>
    private const double LargeShareForFresh = 0.75;
    private const double SmallShareForFresh = 0.2;

    /// <summary>Of the budget, where the earlier plan misses a limit: in case single moves do not mend that.</summary>
    private const double ShareHeldBack = 0.5;

    /// <summary>Stand in for the prices 0 and infinity: a move still needs some gain, and scores stay finite.</summary>
    internal const double LeastPrice = 1e-4;
    private const double HighestPrice = 1e12;

    /// <summary>
    /// What a move must gain, as a multiple of the usual price. That is 2% of the objective at most, and less after a bad
    /// night. With 0 any gain will do. With infinity a step moves only where it must, or to keep a limit.
    /// </summary>
    public double MovePrice
    {
        get;
        init
        {
            if (value is not >= 0)
                throw new ArgumentOutOfRangeException(nameof(MovePrice), value, "A price is 0 or more.");
            field = value;
        }
    } = 1;

    /// <summary>
    /// Makes the fresh plan that the earlier one has to stand up to: in small shops, at a low price, where little is kept,
    /// where limits are missed, and for the ranges of several objectives.
    /// </summary>
    public ISolver Solver { get; init; } = new MemeticSolver();

    /// <summary>The ids of the optional orders that the earlier plan turned down. Without them, those count as new.</summary>
    public IReadOnlyCollection<string> Declined { get; init; } = [];

    /// <summary>The same seed gives the same plan on any number of threads, unless the clock ends the search.</summary>
    /// <param name="problem">Today's.</param>
    /// <param name="earlier">The earlier plan's operations, on today's clock. Those that are not open are passed over.</param>
    /// <param name="budget">For all searching together.</param>
    /// <param name="seed">Of the search.</param>
    /// <param name="cancellationToken">Ends the search, with the best plan so far.</param>
    public Revision Revise(
        Problem problem,
        IReadOnlyList<Operation> earlier,
        Budget budget,
        long seed,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(earlier);
        ArgumentNullException.ThrowIfNull(budget);
        if (problem.IsReplan)
            throw new ArgumentException("A re-plan has its own plan in force.", nameof(problem));
        var matched = new EarlierPlan(problem, earlier, Declined);
        var kept = Enumerable.Range(0, problem.StepCount).Count(step => !matched.IsLoose(step));
        if (kept == 0)
        {
            var front = Solver.Solve(problem, budget, seed, cancellationToken);
            var chosen = problem.Scenario.Preference.Choose(front);
            return new MoveExplainer(matched, chosen.Solution, chosen.Solution).ToRevision(chosen, front.Evaluations);
        }

        var purse = new Purse(budget, cancellationToken);
        var carried = new CarryOver(matched).BestReading();
        var share = ShareForFresh(problem, kept);
        var fresh = share > 0 ? SolveAfresh(problem, purse, share, seed) : null;
        var mayNeedFresh = fresh is null && !carried.IsFeasible;
        var meter = purse.Open(mayNeedFresh ? 1 - ShareHeldBack : 1, Evaluations(problem, 1 - share));
        var draft = new Draft(matched, carried.Solution, meter);
        var judge = new Judge(draft, Math.Clamp(MovePrice, LeastPrice, HighestPrice), fresh);
        var rival = fresh is null ? null : problem.Scenario.Preference.Choose(fresh).Solution;
        new RevisionSearch(draft, judge, meter, (ulong)seed).Run(rival);

        // Single moves may not reach a plan within the limits, where a search of the whole plan does.
        if (fresh is null && draft.Standing.Fitness.Violation > 0 && !purse.IsEmpty)
        {
            var other = SolveAfresh(problem, purse, ShareHeldBack, seed).Plans[0];
            draft.Meter = purse.Open(1, Evaluations(problem, SmallShareForFresh));
            if (other.IsFeasible)
                new RevisionSearch(draft, judge, draft.Meter, (ulong)seed).Rival(other.Solution, until: 1);
        }

        var plan = Settled(problem, draft.Solution);
        return new MoveExplainer(matched, carried.Solution, draft.Solution).ToRevision(plan, purse.Spent);
    }

    private static long Evaluations(Problem problem, double share)
    {
        var forSize = Math.Clamp(StepsToTime / problem.StepCount, LeastEvaluations, MostEvaluations);
        return (long)(share * Math.Min(forSize, MostEvaluationsPerStep * problem.StepCount));
    }

    /// <summary>As the solvers leave a plan with pools: so that it is the same plan when it is read from a file.</summary>
    private static Plan Settled(Problem problem, Solution solution)
    {
        var (plain, settled) = (new Plan(problem, solution.Clone()), solution.Clone());
        if (!problem.Model.Network.HasPools)
            return plain;
        var fitness = new Evaluator(problem).Settle(settled);
        var isNoWorse = !problem.IsCoupled || fitness.Outdoes(plain.Fitness, problem.Objectives.Length);
        return isNoWorse ? new Plan(problem, settled, fitness) : plain;
    }

    /// <summary>Without a stated budget, the default solver gets that share of its own, and any other all of its own.</summary>
    private Front SolveAfresh(Problem problem, Purse purse, double share, long seed)
    {
        var budget = purse.Part(share);
        if (budget is { MaxEvaluations: null, TimeLimit: null } && Solver is MemeticSolver)
            budget = budget with { MaxEvaluations = (long)(share * MemeticSolver.DefaultEvaluations(problem, budget)) };
        var front = Solver.Solve(problem, budget, seed, purse.CancellationToken);
        purse.Spend(front.Evaluations);
        return front;
    }

    private double ShareForFresh(Problem problem, int kept)
    {
        if (MovePrice < LowPrice || (kept < LeastShareKept * problem.StepCount && double.IsFinite(MovePrice)))
            return LargeShareForFresh;
        var isSmall = problem.StepCount <= RevisionSearch.MostStepsOfSmallShop;
        return isSmall || problem.Objectives.Length > 1 ? SmallShareForFresh : 0;
    }
}
