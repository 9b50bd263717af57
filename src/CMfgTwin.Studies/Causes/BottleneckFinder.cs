namespace CMfgTwin.Studies;

/// <summary>
/// Doubles the likeliest services in turn, and measures the gain in the same futures and by a short search for a new plan.
/// To be on the critical path is not enough: the service of every order's last step always is.
/// </summary>
internal sealed class BottleneckFinder
{
    /// <summary>Of the work that a run has done, the share that it may add.</summary>
    public const double ShareOfWork = 0.03;

    /// <summary>
    /// In steps timed. It takes some hundredths of a second, and is enough to try every service of a small shop.
    /// </summary>
    private const double LeastWork = 2e6;

    /// <summary>
    /// As shares of the KPI's avoidable part: a gain worth naming, and one that leaves no need to try several services.
    /// </summary>
    private const double Noticeable = 0.01;
    private const double Substantial = 0.05;

    /// <summary>Services are named together if they gain more than so many times the sum of their own gains.</summary>
    private const double LeastSynergy = 2;

    private const int LeastSuspects = 5;
    private const int MostSuspects = 24;
    private const long LeastFutures = 8;
    private const long MostFutures = 128;

    /// <summary>
    /// Up to this size each new plan meets the futures. Beyond it, one plan's luck there is as large as most gains.
    /// </summary>
    private const int MostStepsForNewPlans = 200;

    /// <summary>Of an arm's work, beside making it. The rest goes to its search.</summary>
    private const double ShareForFutures = 0.4;

    /// <summary>An arm should get at least so many times the work of making it.</summary>
    private const double WorkPerMaking = 4;

    private readonly Scenario scenario;
    private readonly GainYardstick yardstick;
    private readonly RemedyTrial trial;
    private readonly List<Service> suspects;
    private readonly Stage stage;
    private readonly DispatchRule? rule;
    private readonly double unavoidable;

    /// <remarks>The futures keep their plans. But an open shop that goes by a rule has no plan for most of its work.</remarks>
    public BottleneckFinder(Replanner replanner, Policy policy, GainYardstick yardstick, double work, long seed, int threads)
    {
        var problem = replanner.Plan.Problem;
        (scenario, this.yardstick) = (problem.Model.Stated, yardstick);
        rule = scenario.IsOpenShop ? policy as DispatchRule : null;
        trial = new RemedyTrial(replanner, rule ?? Policy.Keep, seed, threads);
        unavoidable = Unavoidable(problem, yardstick.Kpi);
        work = Math.Max(work, LeastWork);
        var count = (int)Math.Clamp(work / WorkPerMaking / WorkCost.OfChange(problem), LeastSuspects, MostSuspects);
        suspects = [.. new Workload(replanner.Plan).Suspects().Take(count)];

        var perArm = Math.Max(0, work / (suspects.Count + 2) - WorkCost.OfChange(problem));
        var futures = Math.Clamp(ShareForFutures * perArm / WorkCost.OfFuture(problem, replans: 0), LeastFutures, MostFutures);
        var evaluations = AdviceEffort.EvaluationsFor(problem, (1 - ShareForFutures) * perArm);
        stage = rule is null
            ? new Stage(Rounds: 1, (long)futures, evaluations) { IsRough = problem.StepCount > MostStepsForNewPlans }
            : new Stage(Rounds: 1, (long)futures, Evaluations: 1);
    }

    /// <summary>For the leading plan of a study. Null where there is nothing to measure, and when cancelled.</summary>
    public static Bottleneck? Of(Study study, StudyResult result, Front front, CancellationToken cancellationToken)
    {
        var plan = study.Plans[result.Leader.PlanIndex];
        if (result.WasInterrupted || (plan.Problem.StepCount == 0 && !plan.Problem.Scenario.IsOpenShop))
            return null;
        double WorkOf(PolicyResult one) =>
            one.Replications * WorkCost.OfFuture(plan.Problem, one.Kpis[Kpi.Reschedules].Mean ?? 0);
        var work = front.Evaluations * WorkCost.OfEvaluation(plan.Problem) + result.Results.Sum(WorkOf);
        var yardstick = GainYardstick.ForShop(plan.Problem.Scenario, kpi => result.Leader.Kpis.GetValueOrDefault(kpi)?.Mean);
        var replanner = new Replanner(plan, front.Plans);
        var policy = study.Candidates[result.Ranking?.LeaderIndex ?? 0].Policy;
        var finder = new BottleneckFinder(replanner, policy, yardstick, ShareOfWork * work, study.Seed, study.Threads);
        return finder.Find(cancellationToken);
    }

    /// <summary>Null where there is nothing to measure, and when cancelled.</summary>
    public Bottleneck? Find(CancellationToken cancellationToken)
    {
        Arm[] untried = [new(null), new(null) { SearchNumber = 1 }, .. suspects.Select(service => Doubling([service]))];
        var arms = trial.Run(untried, stage, null, cancellationToken);
        var baseline = arms[0];
        if (baseline.Mean(yardstick.ValueIn) is not { } value)
            return null;
        var size = Math.Max(0, value - unavoidable);

        // A rough gain counts the search at nominal times, and so can exceed all that the futures have to gain.
        double GainOf(Arm arm) =>
            stage.IsRough
                ? Math.Min(size, arm.RoughGainOver(baseline, yardstick.ValueIn))
                : baseline.Less(arm, yardstick.ValueIn).Mean ?? 0;

        // A second search without any change shows what luck alone can gain.
        var least = Math.Max(Noticeable * size, 2 * Math.Abs(GainOf(arms[1])));
        var alone = suspects.Zip(arms.Skip(2), (service, arm) => new Relief([service.Id], GainOf(arm)));
        List<Relief> tried = [.. alone.OrderByDescending(relief => relief.Gain)];
        var best = tried[0].Gain > least ? tried[0] : null;
        if (!(best?.Gain >= Substantial * size) && suspects.Count > 1)
        {
            double GainOfAll(List<Service> services) =>
                GainOf(trial.Run([Doubling(services)], stage, null, cancellationToken)[0]);
            best = Together(tried, least, GainOfAll) ?? best;
        }

        var found = new Bottleneck(yardstick.Kpi, value, stage.Futures, tried) { Best = best, Rule = rule?.Name };
        return cancellationToken.IsCancellationRequested ? null : found;
    }

    /// <summary>The KPI if all open orders were complete at once. Overdue orders can make that most of the tardiness.</summary>
    private static double Unavoidable(Problem problem, Kpi kpi)
    {
        // A mean over the listed orders says nothing of one over all that will come.
        if (kpi == Kpi.FlowTime && problem.Scenario.IsOpenShop)
            return 0;
        var sheet = new KpiSheet { Totals = problem.Completed };
        foreach (var order in problem.Orders.Select(state => state.Order))
            sheet.Totals.Add(order, Math.Max(problem.Now, order.Release), cost: 0, ratings: default);
        return sheet[kpi];
    }

    private Arm Doubling(List<Service> services) => new(CapacityChanges.Doubling(scenario, services));

    /// <summary>Doubles all suspects, and then leaves out each one without which half of that gain remains.</summary>
    private Relief? Together(List<Relief> alone, double least, Func<List<Service>, double> gainOf)
    {
        var (needed, gain) = (suspects, gainOf(suspects));
        if (gain <= least)
            return null;
        var enough = Math.Max(least, gain / 2);
        foreach (var service in suspects.AsEnumerable().Reverse())
        {
            var rest = needed.FindAll(other => other.Id != service.Id);
            if (rest.Count > 0 && gainOf(rest) is var left && left > enough)
                (needed, gain) = (rest, left);
        }

        string[] ids = [.. scenario.Services.Where(needed.Contains).Select(service => service.Id)];
        var apart = alone.Where(relief => ids.Contains(relief.Services[0])).Sum(relief => Math.Max(0, relief.Gain));
        return ids.Length > 1 && gain > LeastSynergy * apart ? new Relief(ids, gain) : null;
    }
}
