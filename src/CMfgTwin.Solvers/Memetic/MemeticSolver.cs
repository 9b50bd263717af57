namespace CMfgTwin.Solvers;

/// <summary>
/// The default solver: an evolutionary search that keeps a Pareto archive and improves every child, by moving whole
/// orders and the steps on their critical paths. A problem with fewer plans than its budget is enumerated instead.
/// </summary>
public sealed class MemeticSolver : ISolver
{
    /// <summary>The default budgets, in steps timed: some seconds, and about a millisecond.</summary>
    private const long StepsForFirstPlan = 300_000_000;
    private const long StepsForPreferredReplan = 40_000;

    private const long ReplanEvaluations = 2_000;
    private const long MostEnumerated = 2_000_000;
    private const int LargestExactFront = 5_000;

    public string Name => "memetic";

    public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(budget);

        // Each thread has tables of its own, and more threads than cores gain nothing.
        budget = budget with { Threads = Math.Min(budget.Threads, Environment.ProcessorCount) };
        var meter = new Meter(budget, DefaultEvaluations(problem, budget), cancellationToken);
        var archive = new Archive(problem);

        // Offered first, the plan in force stays unless another is strictly better.
        foreach (var start in problem.IsReplan ? [PlanRepair.Complete(problem)] : problem.Risk?.Starts ?? [])
        {
            archive.Offer(new Evaluator(problem).Evaluate(start), start);
            meter.Spend(Math.Min(1, meter.Left));
        }

        var isExact = Search(problem, budget, meter, archive, (ulong)seed, cancellationToken);
        isExact &= archive.Count <= LargestExactFront;
        archive.ThinTo(isExact ? LargestExactFront : Evolution.FrontSize(problem));
        meter.Report(archive);
        return archive.ToFront(meter.Spent, isExact);
    }

    /// <summary>Returns whether the result is proved to be the best.</summary>
    private static bool Search(Problem problem, Budget budget, Meter meter, Archive archive, ulong seed, CancellationToken token)
    {
        if (Enumeration.TryAll(problem, archive, meter, problem.StepCount == 0 ? 1 : Math.Min(meter.Left, MostEnumerated)))
            return true;
        if (problem.StepCount == 0)
            return false;
        if (!budget.WantsPreferredAlone || !problem.IsReplan)
            return new Evolution(problem, budget, meter, archive, seed).Run(token);
        new Replanning(problem, meter, archive, seed).Run();
        return false;
    }

    /// <summary>An evaluation takes time in proportion to the steps, so large shops get fewer.</summary>
    internal static long DefaultEvaluations(Problem problem, Budget budget)
    {
        var steps = Math.Max(1, problem.StepCount);
        if (!problem.IsReplan)
            return Math.Clamp(StepsForFirstPlan / steps, 20_000, 600_000);
        if (!budget.WantsPreferredAlone)
            return ReplanEvaluations;

        // A study makes tens of thousands of these. Tabu search does four times as much in the same time.
        return Math.Clamp(StepsForPreferredReplan / steps, 10, 220) * (Pressure.CountsMakespanAlone(problem) ? 4 : 1);
    }
}
