namespace CMfgTwin.Studies;

/// <summary>
/// One advice, in three stages. The plan as it is shows what is late. All changes are then screened briefly.
/// The finalists are judged with new searches and in other futures, so that the luck which picked them does not count.
/// </summary>
internal sealed class AdviceRun
{
    /// <summary>A milder change of the same subject is preferred if it gains this share of the best.</summary>
    private const double NearlyAsGood = 0.9;

    /// <summary>In a larger shop, one evening more or less is lost in the noise.</summary>
    private const int MostStepsForFewerHours = 200;

    /// <summary>Every order that is not yet released could be helped so, and would leave little effort for the rest.</summary>
    private const int MostMaterialChanges = 20;

    /// <summary>The shares of the work that are done after each stage, roughly.</summary>
    private const double AfterPlanAsItIs = 0.02;
    private const double AfterScreening = 0.3;
    private const double AfterJudging = 0.97;

    private readonly Advisor advisor;
    private readonly CancellationToken cancellationToken;
    private readonly Plan plan;
    private readonly Scenario scenario;
    private readonly Replanner replanner;
    private readonly RemedyTrial trial;

    public AdviceRun(Advisor advisor, CancellationToken cancellationToken)
    {
        (this.advisor, this.cancellationToken) = (advisor, cancellationToken);
        plan = advisor.Plan;
        scenario = plan.Problem.Model.Stated;
        replanner = new Replanner(plan, advisor.Front?.Plans ?? [plan]);
        trial = new RemedyTrial(replanner, advisor.Policy, advisor.Seed, advisor.Threads);
    }

    private static Arm AsItIs => new(null) { Searches = false };

    public Advice Result()
    {
        var effort = Effort();
        var judging = effort.Judging(advisor.Replications);
        var asPlanned = Try([AsItIs], judging, 0, AfterPlanAsItIs)[0];
        var yardstick = YardstickFor(asPlanned);
        var standing = StandingOf(asPlanned, yardstick);
        if (standing.NeedsNoRemedy || cancellationToken.IsCancellationRequested)
            return new Advice(standing) { IsComplete = !cancellationToken.IsCancellationRequested };

        var late = LateOrders(asPlanned, yardstick);
        var (finalists, others) = Screen(ChangesFor(yardstick, late, effort.Suspects), yardstick, effort);
        Arm[] untried = [new(null), .. finalists.Select(change => new Arm(change))];
        var judged = Try(untried, effort.WithCheck(judging, yardstick.Kpi), AfterScreening, AfterJudging);
        var dated = TryLaterDates(late, asPlanned, judging);

        var (judge, baseline) = (new RemedyJudge(scenario, yardstick), judged[0]);
        var remedies = judge.Rank([.. Compare(judge, judged, baseline), .. Compare(judge, dated, asPlanned)]);
        var isHelpless = yardstick.Order is null && !remedies.Exists(remedy => remedy.Helps);
        var together = isHelpless ? FindTogether(yardstick) : null;
        var gainOfSearch = asPlanned.Less(baseline, yardstick.ValueIn);
        return new Advice(standing)
        {
            Remedies = remedies,
            IsComplete = !cancellationToken.IsCancellationRequested,
            Replications = baseline.Outcomes.Count(),
            Searches = baseline.Rounds.Count,
            GainOfSearch = baseline.Rounds.Count > 0 ? gainOfSearch : null,
            PlanOfSearch = gainOfSearch.CiLow > 0 ? judge.TypicalPlan(baseline, asPlanned, gainOfSearch) : null,
            ScreenedOut = others,
            Together = together,
        };
    }

    private static IEnumerable<Remedy> Compare(RemedyJudge judge, Arm[] arms, Arm baseline)
    {
        foreach (var arm in arms.Where(arm => arm.Rounds.Count > 0))
        {
            if (arm.Change is { } change)
                yield return judge.Compare(change, arm, baseline);
        }
    }

    /// <summary>One future shows how often the policy plans anew, and so what a future costs.</summary>
    private AdviceEffort Effort()
    {
        var pilot = trial.Run([AsItIs], new Stage(Rounds: 1, Futures: 1, Evaluations: 0), null, cancellationToken)[0];
        var futureCost = WorkCost.OfFuture(plan.Problem, replans: pilot.Mean(outcome => outcome[Kpi.Reschedules]) ?? 0);
        return new AdviceEffort(plan.Problem, futureCost, advisor.ShareOfEffort);
    }

    private Standing StandingOf(Arm asPlanned, GainYardstick yardstick)
    {
        var open = plan.Problem.State.Orders.Where(order => !order.IsComplete);
        var awaitsOrders = advisor.Order is null && scenario.IsOpenShop;
        return new Standing(plan, yardstick, advisor.Policy.Name)
        {
            Replications = asPlanned.Outcomes.Count(),
            Mean = asPlanned.Mean(yardstick.ValueIn),
            Outlook = yardstick.Order is { } asked ? asPlanned.OutlookOf(yardstick.Position, GainYardstick.HasDate(asked)) : null,
            IsDone = !awaitsOrders && !open.Any(order => advisor.Order is null || order.Order.Id == advisor.Order),
        };
    }

    private Arm[] Try(IReadOnlyList<Arm> arms, Stage stage, double from, double to)
    {
        var progress = new Relay<double>(share => advisor.Progress?.Report(from + share * (to - from)));
        return trial.Run(arms, stage, progress, cancellationToken);
    }

    private GainYardstick YardstickFor(Arm asPlanned)
    {
        var ofShop = GainYardstick.ForShop(scenario, kpi => asPlanned.Mean(outcome => outcome[kpi]));
        var (position, order) = scenario.Orders.Index().FirstOrDefault(entry => entry.Item.Id == advisor.Order);
        return ofShop with { Order = order, Position = position };
    }

    /// <summary>The order that was asked about. For the shop, the open orders that are ever late, the latest first.</summary>
    private List<(int Index, Order Item)> LateOrders(Arm asPlanned, GainYardstick yardstick)
    {
        if (yardstick.Order is { } asked)
            return [(yardstick.Position, asked)];
        var open = plan.Problem.Orders.Select(order => order.Order.Id).ToHashSet();
        return
        [
            .. from entry in scenario.Orders.Index()
            let lateness = entry.Item.Weight * asPlanned.Mean(outcome => outcome.Orders[entry.Index].Lateness)
            where open.Contains(entry.Item.Id) && lateness > 0
            orderby lateness descending
            select entry,
        ];
    }

    private List<Change> ChangesFor(GainYardstick yardstick, List<(int Index, Order Item)> late, int most)
    {
        var workload = new Workload(plan);
        var family = yardstick.Order is { } asked ? workload.FamilyOf(asked.Id) : null;
        var suspects = workload.Suspects(family).Take(most).ToList();
        var overtime = new OvertimeChanges(scenario, workload, advisor.Overtime, advisor.OvertimeDays)
        {
            TriesFewer = plan.Problem.StepCount <= MostStepsForFewerHours,
        };
        var material = new MaterialChanges(plan);
        var supplies = AwaitingOrders(yardstick, late)
            .SelectMany(order => material.Of(order, workload.FamilyOf(order.Id)))
            .DistinctBy(change => string.Join('\n', change.Settings));

        // The shop is judged by the weights that it has, so it cannot gain by one that is far higher.
        var weights = late.Take(AdviceEffort.OrdersWithOwnRemedies)
            .SelectMany(order => OrderChanges.HigherWeights(scenario, order.Item).Take(family is null ? 1 : int.MaxValue));
        return
        [
            .. suspects.SelectMany(service => CapacityChanges.Of(scenario, service)),
            .. suspects.SelectMany(service => overtime.Of(service, family)),
            .. supplies.Take(Math.Min(most, MostMaterialChanges)),
            .. weights,
        ];
    }

    /// <summary>Those for which earlier material may pay, the likeliest first: the late ones, or those that end last.</summary>
    private IEnumerable<Order> AwaitingOrders(GainYardstick yardstick, List<(int Index, Order Item)> late)
    {
        if (yardstick.Order is { } asked)
            return [asked];
        var completions = plan.Completions();
        var lastFirst = scenario.Orders.OrderByDescending(order => completions.GetValueOrDefault(order.Id));
        return yardstick.Kpi == Kpi.Makespan ? lastFirst : late.Select(entry => entry.Item).Union(lastFirst);
    }

    /// <summary>
    /// Picks one strength of each subject. The best of each kind is a finalist, and so are the best of the rest.
    /// </summary>
    private (List<Change> Finalists, List<Change> Others) Screen(
        List<Change> changes,
        GainYardstick yardstick,
        AdviceEffort effort
    )
    {
        Arm[] untried = [new(null), .. changes.Select(change => new Arm(change))];
        var arms = Try(untried, effort.Screening(untried.Length), AfterPlanAsItIs, AfterScreening);
        var scores =
            from pair in changes.Zip(arms.Skip(1))
            where pair.Second.Rounds.Count > 0
            let rescued = pair.Second.RoughGainOver(arms[0], yardstick.UnfinishedIn)
            select new Score(pair.First, rescued, pair.Second.RoughGainOver(arms[0], yardstick.ValueIn));
        var ranked = scores
            .GroupBy(score => score.Change.Subject, (_, strengths) => Mildest([.. strengths]))
            .OrderByDescending(score => (score.Rescued, score.Gain))
            .Select(score => score.Change)
            .ToList();
        var finalists = ranked.DistinctBy(change => change.Kind).Union(ranked).Take(AdviceEffort.Finalists).ToList();
        return (finalists, [.. ranked.Except(finalists)]);
    }

    private static Score Mildest(List<Score> strengths)
    {
        static double Yield(Score score) => Math.Max(0, score.Gain) / score.Change.Size;
        var mostRescued = strengths.Max(score => score.Rescued);
        var rescuing = strengths.FindAll(score => score.Rescued == mostRescued);
        return rescuing.First(score => Yield(score) >= NearlyAsGood * rescuing.Max(Yield));
    }

    /// <summary>The plan stays as it is: a new one would spend the slack on other orders, and the date would not hold.</summary>
    private Arm[] TryLaterDates(List<(int Index, Order Item)> late, Arm asPlanned, Stage stage)
    {
        var arms = new List<Arm>();
        foreach (var (position, order) in late.Take(AdviceEffort.OrdersWithOwnRemedies))
        {
            var promise = asPlanned.OutlookOf(position, hasDate: true).Promise;
            if (promise is { } date && OrderChanges.LaterDate(scenario, order, date) is { } change)
                arms.Add(new Arm(change) { Searches = false });
        }

        return arms.Count == 0 ? [] : Try(arms, stage, AfterJudging, 1);
    }

    private Relief? FindTogether(GainYardstick yardstick)
    {
        var work = advisor.ShareOfEffort * BottleneckFinder.ShareOfWork * AdviceEffort.FirstPlanWork;
        var finder = new BottleneckFinder(replanner, advisor.Policy, yardstick, work, advisor.Seed, advisor.Threads);
        return finder.Find(cancellationToken)?.Best is { Services.Count: > 1 } several ? several : null;
    }

    /// <summary>How a change did in the screening.</summary>
    private sealed record Score(Change Change, double Rescued, double Gain);
}
