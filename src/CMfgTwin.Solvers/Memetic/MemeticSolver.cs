namespace CMfgTwin.Solvers;

/// <summary>
/// The default solver: an evolutionary search that keeps a Pareto archive and improves every child, by tabu search
/// over critical operations and by annealing. A problem with fewer plans than its budget is enumerated instead.
/// </summary>
public sealed class MemeticSolver : ISolver
{
    private const long ReplanEvaluations = 2_000;
    private const long MostEnumerated = 2_000_000;
    private const int LargestExactFront = 5_000;

    public string Name => "memetic";

    public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(budget);
        var meter = new Meter(budget, DefaultEvaluations(problem), cancellationToken);
        var archive = new Archive(problem);
        Solution? warmStart = null;
        if (problem.IsReplan)
        {
            // Offered first, the plan in force stays unless another is strictly better.
            warmStart = PlanRepair.Complete(problem);
            archive.Offer(new Evaluator(problem).Evaluate(warmStart), warmStart);
            meter.Spend(1);
        }

        foreach (var start in problem.Risk?.Starts ?? [])
        {
            archive.Offer(new Evaluator(problem).Evaluate(warmStart = start), start);
            meter.Spend(1);
        }

        var isExact =
            problem.StepCount == 0
                ? Enumeration.TryAll(problem, archive, meter, 1)
                : Enumeration.TryAll(problem, archive, meter, Math.Min(meter.Left, MostEnumerated))
                    || new Evolution(problem, budget, meter, archive, (ulong)seed).Run(warmStart);
        isExact &= archive.Count <= LargestExactFront;
        archive.ThinTo(isExact ? LargestExactFront : Evolution.FrontSize(problem));
        meter.Report(archive);
        return archive.ToFront(meter.Spent, isExact);
    }

    /// <summary>An evaluation takes time in proportion to the steps, so large shops get fewer.</summary>
    private static long DefaultEvaluations(Problem problem) =>
        problem.IsReplan ? ReplanEvaluations : Math.Clamp(200_000_000 / Math.Max(1, problem.StepCount), 20_000, 600_000);
}
