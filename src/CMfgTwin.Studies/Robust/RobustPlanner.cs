namespace CMfgTwin.Studies;

/// <summary>
/// Plans for a measure of risk in place of the nominal values. It solves the nominal problem and a cautious one, improves
/// their plans on sampled futures, and lets the twin pick among the finalists. None of these futures is the study's.
/// </summary>
public sealed class RobustPlanner(ISolver solver, RiskMeasure measure)
{
    /// <summary>The finalists are judged under this policy.</summary>
    public Policy Policy { get; init; } = Policy.Keep;

    /// <summary>The finalists, the best first. Their utilities come from the measure, not from their nominal values.</summary>
    /// <exception cref="InputException">The measure is being on time, and no order has a date.</exception>
    public RobustPlans Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(budget);
        if (measure == RiskMeasure.OnTime && !problem.Orders.Any(order => order.Order.HasDue))
            throw new InputException("--robust", "no order has a due date or a deadline, so none can be late.");

        var search = new FinalistSearch(problem, budget, seed, cancellationToken);
        var finalists = search.Run(solver, measure);
        var ranked = Judge(finalists, budget.Threads, search.JudgingSeed, cancellationToken);
        return new RobustPlans(ranked, finalists[0], search.Evaluations);
    }

    /// <summary>The seed is the study's, whose futures the search has not seen.</summary>
    internal RobustCheck Check(RobustPlans found, int threads, long seed, CancellationToken cancellationToken)
    {
        var results = Try([found.Plans[0].Plan, found.Nominal], threads, seed, cancellationToken);
        var values = results
            .Select(result => ValueOf(measure, result, found.Nominal.Problem.Objectives[0], isFirst: true))
            .ToList();
        return new RobustCheck(measure, values[0].Kpi, values[0].Value, values[1].Value, results[0].Replications);
    }

    /// <summary>What a study's result comes to under a measure, for one of the scenario's objectives.</summary>
    private static (Kpi Kpi, double? Value) ValueOf(RiskMeasure measure, PolicyResult result, Objective objective, bool isFirst)
    {
        var kpi = measure == RiskMeasure.OnTime && isFirst ? Kpi.OnTime : objective.ToKpi();
        var statistic = result.Kpis[kpi];
        return (
            kpi,
            measure switch
            {
                RiskMeasure.Cvar95 => statistic.Cvar95,
                RiskMeasure.P90 when !kpi.MoreIsBetter() => statistic.P90,
                _ => statistic.Mean,
            }
        );
    }

    /// <summary>Runs the plans in the twin, with disruptions, for as many futures as are cheap.</summary>
    private IReadOnlyList<PolicyResult> Try(List<Plan> plans, int threads, long seed, CancellationToken cancellationToken)
    {
        var (problem, steps) = (plans[0].Problem, 1 + plans[0].Problem.StepCount);
        var count =
            ReplayGate.ProgramFor(plans[0], Policy) is not null ? Math.Clamp(2_000_000 / steps, 256, 8192)
            : Policy.Heeds == Triggers.None ? Math.Clamp(100_000 / steps, 30, 2000)
            : 100;
        return new Study(problem.Scenario, plans)
        {
            Policies = [Policy],
            Replications = count,
            Precision = null,
            DropsBeaten = false,
            TracesCauses = false,
            Seed = seed,
            Threads = threads,
        }
            .RunAsync(cancellationToken)
            .GetAwaiter()
            .GetResult()
            .Results;
    }

    private RankedPlan[] Judge(List<Plan> finalists, int threads, long seed, CancellationToken cancellationToken)
    {
        var problem = finalists[0].Problem;
        var results = Try(finalists, threads, seed, cancellationToken);
        var utilities = new double[finalists.Count];
        foreach (var (axis, objective) in problem.Objectives.Index())
        {
            var merits = results
                .Select(result => ValueOf(measure, result, objective, axis == 0))
                .Select(entry => entry.Kpi.MoreIsBetter() ? entry.Value : -entry.Value)
                .ToList();
            var (worst, best) = (merits.Min() ?? 0, merits.Max() ?? 0);
            for (var plan = 0; plan < utilities.Length; plan++)
            {
                utilities[plan] +=
                    problem.Weights[axis] * (Rounding.Exceeds(best, worst) ? (merits[plan] - worst) / (best - worst) ?? 0 : 1);
            }
        }

        return
        [
            .. Enumerable
                .Range(0, finalists.Count)
                .OrderBy(plan => (finalists[plan].Fitness.Violation, results[plan].Kpis[Kpi.Unfinished].Mean, -utilities[plan]))
                .Select(plan => new RankedPlan(finalists[plan], Math.Round(utilities[plan], 10))),
        ];
    }
}
