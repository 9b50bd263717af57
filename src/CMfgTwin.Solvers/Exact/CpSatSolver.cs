using System.Diagnostics;

namespace CMfgTwin.Solvers;

/// <summary>The exact solver: OR-Tools' CP-SAT on nominal values. It proves its front, or gives a bound.</summary>
internal sealed class CpSatSolver : ISolver
{
    /// <summary>CP-SAT measures no plans. Its budget is a repeatable count of work, of which a unit takes about a second.</summary>
    public const double EvaluationsPerSecond = 10_000;

    private const long FirstPlanEvaluations = 300_000;
    private const long ReplanEvaluations = 10_000;

    public string Name => "cp-sat";

    public static InputException Refusal(string key, string what) =>
        new(key, $"cp-sat cannot model {what}. Use the solver memetic.");

    public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(budget);
        Refuse(problem);

        // A greedy plan stands in where the search finds none.
        var archive = new Archive(problem);
        var greedy = new Plan(problem, PlanRepair.Complete(problem));
        archive.Offer(greedy.Fitness, greedy.Solution);
        if (problem.StepCount == 0)
            return archive.ToFront(1, isExact: true);

        var evaluations = budget.MaxEvaluations
            ?? (
                budget.TimeLimit is not null ? long.MaxValue
                : problem.IsReplan ? ReplanEvaluations
                : FirstPlanEvaluations
            );
        var boundsAll =
            problem.Objectives is [Objective.Makespan]
            && greedy.IsFeasible
            && greedy.Fitness.UrgentLateness == 0
            && !problem.Orders.Any(order => order.IsAbandoned);
        var clock = Stopwatch.StartNew();
        var program = new ShopProgram(problem, new TimeGrid(problem, boundsAll ? greedy.Nominal.Totals.Makespan : null));
        var search = new ExactSearch(
            problem,
            program,
            archive,
            budget with
            {
                TimeLimit = budget.TimeLimit - clock.Elapsed,
            },
            (evaluations - 1) / EvaluationsPerSecond,
            seed,
            cancellationToken
        );
        search.Run();

        var isExact =
            search.IsProved
            && archive.FitnessOf(0).Violation == 0
            && !(problem.Frozen.Length > 0 && problem.Model.Network.HasPools);
        var front = archive.ToFront(Math.Min(evaluations, 1 + (long)(search.WorkDone * EvaluationsPerSecond)), isExact);
        front.LimitsRuledOut = search.LimitsRuledOut;
        foreach (var (objective, bound) in search.Bounds)
            front.Proved[objective] = bound;
        return front;
    }

    private static void Refuse(Problem problem)
    {
        var measured = problem.Objectives.Union(problem.Limits.Select(limit => limit.Objective)).ToList();
        if (problem.Objectives.Length > 2)
        {
            throw Refusal(
                "objectives",
                $"a front of {problem.Objectives.Length} objectives ({string.Join(", ", problem.Objectives.Select(Names.Name))}), only of one or two"
            );
        }

        if (measured.Contains(Objective.LoadBalance))
            throw Refusal("objectives", "load_balance, which is not linear");
        if (problem.Scenario.LimitsAt == Level.High && problem.Limits.Length > 0)
            throw Refusal("limits_at", "limits at the high values, only at the nominal ones");
        for (var choice = 0; choice < problem.Choices.Count; choice++)
        {
            var isOptional = problem.Choices[choice].Fork == Problem.None;
            if (
                measured.FindAll(objective => objective.MoreIsBetter() || (isOptional && objective == Objective.FlowTime))
                is [var mean, ..]
            )
            {
                throw Refusal(
                    $"orders[{problem.Orders[problem.Choices[choice].Order].Order.Id}]",
                    $"{mean.Name()} together with {(isOptional ? "an optional order" : "a choice of routes")}, which changes what the mean is taken over"
                );
            }
        }
    }
}
