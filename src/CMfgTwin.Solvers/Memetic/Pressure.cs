namespace CMfgTwin.Solvers;

/// <summary>How much each order's completion matters to the direction, in the plan that was evaluated last.</summary>
internal sealed class Pressure
{
    /// <summary>Urgent orders and missed deadlines outweigh all else, but may be beyond help, so they get only a share of the picks.</summary>
    private const double ShareOfPressingPicks = 0.5;

    /// <summary>A count has no slope. To guide the search, a late order weighs like so many usual steps of lateness.</summary>
    /// <remarks>On a plant of 150 orders, 30 and 100 do alike, and 3 leaves about two more orders late.</remarks>
    private const double StepsPerLateOrder = 30;

    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Limit[] timeLimits;

    /// <summary>In the scenario's unit, the lateness that stands in for one late order.</summary>
    private readonly double timePerLateOrder = 1;

    public Pressure(Workbench bench)
    {
        this.bench = bench;
        problem = bench.Problem;
        timeLimits =
        [
            .. problem.Limits.Where(limit =>
                limit.Order == Problem.None
                && limit.Objective
                    is Objective.Makespan or Objective.FlowTime or Objective.Tardiness or Objective.Cost or Objective.LateOrders
            ),
        ];
        IsMakespanAlone = CountsMakespanAlone(problem);
        if (problem.Measures(Objective.LateOrders))
            timePerLateOrder = StepsPerLateOrder * Ticks.ToUnits(UsualStep(problem));
    }

    public bool IsMakespanAlone { get; }

    private Scorer Scorer => bench.Evaluator.Scorer;

    public static bool CountsMakespanAlone(Problem problem) =>
        problem.Objectives is [Objective.Makespan]
        && !problem.Model.Network.HasForbiddenSetups
        && problem.Limits.All(limit => limit is { Order: Problem.None, Objective: Objective.Makespan })
        && !problem.Orders.Any(order => order.Order.IsUrgent);

    /// <summary>An order that would do good by completing earlier, or none.</summary>
    public int PickOrder()
    {
        var (slopes, random) = (Slopes(), bench.Random);
        var soft = Problem.None;
        var softSum = 0.0;
        var pressing = Problem.None;
        var pressingCount = 0;
        for (var order = 0; order < problem.Orders.Length; order++)
        {
            if (Scorer.Completion[order] <= bench.Bounds.EarliestCompletion(order) || problem.Orders[order].IsAbandoned)
                continue;
            if (PressingSlope(order) > 0 && random.Below(++pressingCount) == 0)
                pressing = order;
            if (SoftSlope(order, slopes) is > 0 and var slope && random.Share() * (softSum += slope) < slope)
                soft = order;
        }

        return pressing != Problem.None && (soft == Problem.None || random.Chance(ShareOfPressingPicks)) ? pressing : soft;
    }

    /// <summary>The score per tick of an order's completion.</summary>
    public double SlopeOf(int order) => PressingSlope(order) + SoftSlope(order, Slopes());

    /// <summary>For each order, the latest completion that would make nothing worse.</summary>
    public void FillAllowances(Span<double> allowances)
    {
        var (slopes, makespan) = (Slopes(), Scorer.Totals.Makespan);
        var horizon =
            slopes.Makespan > 0 ? makespan
            : problem.Scenario.Limits.TryGetValue(Objective.Makespan, out var limit)
                ? makespan + Ticks.From(limit) - bench.Evaluator.LimitScorer.Totals.Makespan
            : Ticks.Never;
        for (var number = 0; number < allowances.Length; number++)
        {
            var order = problem.Orders[number].Order;
            var completion = Scorer.Completion[number];
            var dueMatters = order.IsUrgent || slopes.Tardiness + slopes.Guide > 0 || slopes.Cost * order.LateCostPerTick > 0;
            var wanted =
                slopes.FlowTime > 0
                    ? completion
                    : Math.Min(dueMatters ? order.Due : Ticks.Never, completion + SlackToDeadline(number));
            allowances[number] = Math.Min(horizon, Math.Max(completion, wanted));
        }
    }

    /// <summary>In ticks, and above 0.</summary>
    private static double UsualStep(Problem problem) =>
        problem.Nominal.Duration.Where(duration => duration > 0).DefaultIfEmpty(Ticks.PerUnit).Average();

    private double SlackToDeadline(int order) =>
        problem.Orders[order].Order.Deadline - bench.Evaluator.LimitScorer.Completion[order];

    private double PressingSlope(int number)
    {
        var order = problem.Orders[number].Order;
        return order.IsUrgent && Scorer.Completion[number] > order.Due ? order.Weight * bench.Direction.UrgentSlope
            : SlackToDeadline(number) < 0 ? bench.Direction.Penalty / Math.Max(order.Deadline, Ticks.PerUnit)
            : 0;
    }

    private double SoftSlope(int number, in Slopes slopes)
    {
        var order = problem.Orders[number].Order;
        var completion = Scorer.Completion[number];
        var perUnit =
            order.Weight * slopes.FlowTime / Math.Max(1, Scorer.Totals.CustomerOrders)
            + (completion == Scorer.Totals.Makespan ? slopes.Makespan : 0)
            + (completion > order.Due ? order.Weight * slopes.Tardiness + slopes.Cost * order.Terms.LateCost + slopes.Guide : 0);
        return perUnit / Ticks.PerUnit;
    }

    /// <summary>The score per unit of each, with the penalty where its limit is missed.</summary>
    public Slopes Slopes() => SlopesUnder(timeLimits);

    /// <summary>For a child that has no plan yet. What was evaluated last then depends on the thread.</summary>
    public Slopes SlopesWithoutLimits() => SlopesUnder([]);

    private Slopes SlopesUnder(ReadOnlySpan<Limit> limits)
    {
        var lateOrders = SlopeOf(Objective.LateOrders, limits);
        return new Slopes(
            SlopeOf(Objective.Makespan, limits),
            SlopeOf(Objective.FlowTime, limits),
            SlopeOf(Objective.Tardiness, limits),
            SlopeOf(Objective.Cost, limits),
            lateOrders,
            Guide: lateOrders / timePerLateOrder
        );
    }

    private double SlopeOf(Objective objective, ReadOnlySpan<Limit> limits)
    {
        var slope = bench.Direction.SlopeOf(objective);
        foreach (ref readonly var limit in limits)
        {
            if (limit.Objective == objective && limit.Excess(bench.Evaluator.LimitScorer.ValueOf(limit)) > 0)
                slope += bench.Direction.Penalty / limit.Scale;
        }

        return slope;
    }
}
