namespace CMfgTwin.Studies;

/// <summary>
/// Plans for a measure of risk in place of the nominal values. It solves the nominal problem and a cautious one, improves
/// their plans on sampled futures, and lets the twin pick among the finalists. None of these futures is the study's.
/// </summary>
public sealed class RobustPlanner(ISolver solver, RiskMeasure measure)
{
    /// <summary>Plans are tried in at least so many, unless time runs out.</summary>
    internal const int FewestFutures = 30;

    /// <summary>Of a time limit. The rest is for judging the finalists.</summary>
    private const double ShareOfSearch = 0.8;

    /// <summary>The finalists are judged under this policy.</summary>
    public Policy Policy { get; init; } = Policy.Keep;

    /// <summary>
    /// The finalists, the best first. Their utilities come from the measure, not from their nominal values. A time limit
    /// holds for judging them too; if it leaves no time for a single future, the nominal plan comes first.
    /// </summary>
    /// <exception cref="InputException">The measure is being on time, and no order has a date.</exception>
    public RobustPlans Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(budget);
        if (measure == RiskMeasure.OnTime && !problem.Orders.Any(order => order.Order.HasDue))
            throw new InputException("--robust", "no order has a due date or a deadline, so none can be late.");

        var deadline = new Deadline(budget.TimeLimit, TimeProvider.System);
        var forSearch = budget with { TimeLimit = budget.TimeLimit * ShareOfSearch };
        var search = new FinalistSearch(problem, forSearch, seed, cancellationToken);
        var finalists = search.Run(solver, measure);
        var results = Try(finalists, budget.Threads, search.JudgingSeed, deadline, cancellationToken);
        return new RobustPlans(Judge(finalists, results), finalists[0], search.Evaluations);
    }

    /// <summary>The seed is the study's, whose futures the search has not seen.</summary>
    internal RobustCheck Check(RobustPlans found, int threads, long seed, Deadline deadline, CancellationToken cancellationToken)
    {
        var results = Try([found.Plans[0].Plan, found.Nominal], threads, seed, deadline, cancellationToken);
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

    /// <summary>Studies the plans with their disruptions. At the deadline all have met the same futures, maybe none.</summary>
    private IReadOnlyList<PolicyResult> Try(
        List<Plan> plans,
        int threads,
        long seed,
        Deadline deadline,
        CancellationToken cancellationToken
    )
    {
        using var alarm = deadline.CreateAlarm();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, alarm.Token);
        var study = new Study(plans[0].Problem.Scenario, plans)
        {
            Policies = [Policy],
            Replications = CheapFutures(plans[0]),
            Precision = null,
            DropsBeaten = false,
            TracesCauses = false,
            Seed = seed,
            Threads = threads,
        };
        return study.RunAsync(stop.Token).GetAwaiter().GetResult().Results;
    }

    /// <summary>About as many as take a fraction of a second; or a hundred, where a policy makes new plans.</summary>
    private int CheapFutures(Plan plan)
    {
        var steps = 1 + plan.Problem.StepCount;
        if (ReplayGate.ProgramFor(plan, Policy) is not null)
            return Math.Clamp(2_000_000 / steps, 256, 8192);
        return Policy.Heeds == Triggers.None ? Math.Clamp(100_000 / steps, FewestFutures, 2000) : 100;
    }

    private RankedPlan[] Judge(List<Plan> finalists, IReadOnlyList<PolicyResult> results)
    {
        var problem = finalists[0].Problem;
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
