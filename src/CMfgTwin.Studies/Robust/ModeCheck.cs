using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>Finds out whether it matters that a plan rests on modes: it times the plan on means, and looks for a better one there.</summary>
internal sealed class ModeCheck
{
    /// <summary>A figure that changes by this share, or a chance that changes by so much, is worth a planner's attention.</summary>
    private const double Noticeable = 0.05;

    /// <summary>These keep the search for a better plan, and its trial, to a fraction of a second.</summary>
    private const int MostStepsSearched = 200;
    private const long Evaluations = 5000;
    private const long Futures = 1000;

    private readonly Plan onModes;
    private readonly Scenario scenario;

    /// <summary>The same choices and sequences, with every estimate at its mean.</summary>
    private readonly Plan retimed;

    private ModeCheck(Plan plan, Plan retimed) => (onModes, scenario, this.retimed) = (plan, plan.Problem.Scenario, retimed);

    /// <summary>Null where it does not matter, or where the scenario says what to plan on.</summary>
    /// <param name="plan">The chosen plan.</param>
    /// <param name="budget">That of its search. Under a time limit, no other plan is looked for.</param>
    /// <param name="cancellationToken">Ends the search for another plan.</param>
    public static ModeDoubt? Of(Plan plan, Budget budget, CancellationToken cancellationToken)
    {
        var scenario = plan.Problem.Scenario;
        if (scenario.StatedPlanOn is not null || !scenario.Estimates().Any(IsSkewed))
            return null;
        if (Retimed(plan) is not { } retimed)
            return new ModeDoubt(null, 0, MissesLimit: true, null);

        var check = new ModeCheck(plan, retimed);
        var maySearch = budget.TimeLimit is null && plan.Problem.StepCount <= MostStepsSearched;
        var doubt = new ModeDoubt(check.LargestShift(), check.CountNewlyLate(), plan.IsFeasible && !retimed.IsFeasible, null);
        var matters = doubt is not { Shift: null, NewlyLate: 0, MissesLimit: false };
        if (maySearch)
            doubt = doubt with { Better = check.FindBetter(matters, budget.Threads, cancellationToken) };
        return matters || doubt.Better is not null ? doubt : null;
    }

    private static bool IsSkewed(Estimate estimate) =>
        Rounding.Exceeds(Math.Abs(estimate.Mean - estimate.Nominal), estimate.Mean / 1000);

    /// <summary>Null where the means break a rule, as when a step no longer fits its shift.</summary>
    private static Plan? Retimed(Plan plan)
    {
        try
        {
            return plan.For(plan.Problem.Scenario with { PlanOn = PlanOn.Mean });
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>By what share the second value is worse than the first. Times count against the work that is ahead.</summary>
    private double Loss(Objective objective, double first, double second)
    {
        var ahead = retimed.ValueOf(Objective.Makespan) - scenario.State.Now;
        var weightedAhead = ahead * onModes.Problem.Model.MeanWeight;
        var size = objective switch
        {
            Objective.Makespan => ahead,
            Objective.FlowTime => Math.Min(weightedAhead, Math.Max(first, second)),
            Objective.Tardiness => Math.Max(weightedAhead, Math.Max(first, second)),
            _ => Math.Max(first, second),
        };
        return size > 0 ? objective.Sign() * (second - first) / size : 0;
    }

    private ModeShift? LargestShift()
    {
        double SizeOf(ModeShift shift) => Math.Abs(Loss(shift.Objective, shift.OnModes, shift.OnMeans));
        return onModes
            .Problem.Objectives.Union([Objective.Makespan])
            .Select(objective => new ModeShift(objective, onModes.ValueOf(objective), retimed.ValueOf(objective)))
            .Where(shift => SizeOf(shift) >= Noticeable)
            .MaxBy(SizeOf);
    }

    private int CountNewlyLate()
    {
        var (before, after) = (onModes.Completions(), retimed.Completions());
        return onModes.Problem.Model.Orders.Count(order =>
            before.GetValueOrDefault(order.Id) <= order.DueInUnits && after.GetValueOrDefault(order.Id) > order.DueInUnits
        );
    }

    private PlanOnMeans? FindBetter(bool mattersAnyway, int threads, CancellationToken cancellationToken)
    {
        try
        {
            return FindRival(threads, cancellationToken) is { } rival && (mattersAnyway || WasMisledAbout(rival))
                ? Try(rival, threads, cancellationToken)
                : null;
        }
        catch (InputException)
        {
            // The rival breaks a rule on modes, so the two cannot be compared.
            return null;
        }
    }

    /// <summary>The plan that the preference picks on means. Null if that is the same plan.</summary>
    private Plan? FindRival(int threads, CancellationToken cancellationToken)
    {
        var budget = new Budget { MaxEvaluations = Evaluations, Threads = threads };
        var front = new MemeticSolver().Solve(retimed.Problem, budget, scenario.Study.Seed, cancellationToken);
        var chosen = scenario.Preference.Choose(Front.Of([retimed, .. front.Plans]));
        return retimed.IsAsGoodAs(chosen) ? null : chosen;
    }

    /// <summary>Whether the modes hid that the rival is better, as when an option that was passed over has its mean below its mode.</summary>
    private bool WasMisledAbout(Plan rival)
    {
        var rivalOnModes = rival.For(onModes.Problem);
        return onModes.Problem.Objectives.Any(objective =>
            Loss(objective, rival.ValueOf(objective), retimed.ValueOf(objective)) >= Noticeable
            && Loss(objective, rivalOnModes.ValueOf(objective), onModes.ValueOf(objective)) <= 0
        );
    }

    /// <summary>Null if the rival does not do noticeably better in the futures.</summary>
    private PlanOnMeans? Try(Plan rival, int threads, CancellationToken cancellationToken)
    {
        var study = new Study(onModes.Problem.KnownScenario, onModes, rival)
        {
            Policies = [Policy.Keep],
            Replications = Futures,
            Precision = null,
            DropsBeaten = false,
            TracesCauses = false,
            Threads = threads,
        };
        var found = study.RunAsync(cancellationToken).GetAwaiter().GetResult();
        if (!found.IsComplete)
            return null;
        var (ours, theirs) = (found.Results[0], found.Results[1]);
        var gain = GainOnTime(ours, theirs) ?? GainInObjective(ours, theirs);
        return gain is null ? null : gain with { Move = MoveIn(rival, gain.Order) };
    }

    /// <summary>The order that gains the most, if the orders gain on the whole.</summary>
    private static PlanOnMeans? GainOnTime(PolicyResult ours, PolicyResult theirs)
    {
        if (!(theirs.Kpis[Kpi.OnTime].Mean > ours.Kpis[Kpi.OnTime].Mean))
            return null;
        var gains =
            from pair in ours.Orders.Zip(theirs.Orders)
            let before = pair.First.OnTime?.Mean ?? 1
            let after = pair.Second.OnTime?.Mean ?? 0
            where after - before >= Noticeable
            select new PlanOnMeans(Futures, pair.First.Id, Kpi.OnTime, after, before);
        return gains.MaxBy(gain => gain.Value - gain.ValueOnModes);
    }

    private PlanOnMeans? GainInObjective(PolicyResult ours, PolicyResult theirs)
    {
        foreach (var objective in onModes.Problem.Objectives)
        {
            var kpi = objective.ToKpi();
            var means = (theirs.Kpis[kpi].Mean, ours.Kpis[kpi].Mean);
            if (means is ({ } after, { } before) && Loss(objective, after, before) >= Noticeable)
                return new PlanOnMeans(Futures, null, kpi, after, before);
        }

        return null;
    }

    /// <summary>One of that order, if it has any.</summary>
    private (Operation Step, string From)? MoveIn(Plan rival, string? order)
    {
        var before = onModes.Operations.ToDictionary(work => (work.Order, work.Step, work.Pass), work => work.Service);
        foreach (var work in rival.Operations.OrderBy(work => work.Order != order))
        {
            if (before.TryGetValue((work.Order, work.Step, work.Pass), out var service) && service != work.Service)
                return (work, service);
        }

        return null;
    }
}
