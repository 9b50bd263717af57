namespace CMfgTwin.Core;

/// <summary>Values that no plan can beat, found by leaving out the competition for services.</summary>
internal sealed class Bounds
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly double[] earliestStart;
    private readonly double[] earliestEnd;
    private readonly double[] shortestTail;
    private readonly Totals[] orders;
    private readonly Totals all;
    private double? makespan;

    public Bounds(Problem problem, Level level)
    {
        (this.problem, figures) = (problem, problem.At(level));
        earliestStart = new double[problem.OptionCount];
        earliestEnd = new double[problem.OptionCount];
        shortestTail = new double[problem.OptionCount];
        orders = new Totals[problem.Orders.Length];
        all = problem.Completed;
        var leastCost = new double[problem.OptionCount];
        for (var step = 0; step < problem.StepCount; step++)
            BoundFromPredecessors(step, leastCost);
        for (var step = problem.StepCount - 1; step >= 0; step--)
            BoundFromSuccessors(step);
        for (var order = 0; order < orders.Length; order++)
        {
            if (problem.Orders[order].IsAbandoned)
                continue;
            var (completion, cost, ratings) = BoundOrder(order, leastCost);
            orders[order].Add(problem.Orders[order].Order, completion, cost, ratings);
            all.Add(problem.Orders[order].Order, completion, cost, ratings);
        }
    }

    /// <summary>In ticks.</summary>
    public double UrgentLateness => problem.Choices.Count > 0 ? 0 : all.UrgentLateness;

    public double Best(Objective objective) =>
        problem.Choices.Count > 0 ? Ideal(objective)
        : objective == Objective.Makespan
            ? Ticks.ToUnits(
                makespan ??= Math.Max(all.Makespan, new WorkloadBound(problem, figures, earliestStart, shortestTail).Makespan())
            )
        : all.ValueOf(objective);

    public double Best(Limit limit) =>
        limit.Order == Problem.None ? Best(limit.Objective)
        : problem.Choices.Count > 0 ? Ideal(limit.Objective)
        : orders[limit.Order].ValueOf(limit.Objective);

    /// <summary>In ticks.</summary>
    public double EarliestCompletion(int order) => problem.Choices.Count > 0 ? 0 : orders[order].Makespan;

    /// <summary>In ticks.</summary>
    public double EarliestStart(int step) =>
        (problem.Choices.Count > 0 ? figures.Ready : earliestStart)[problem.FirstOption[step]..problem.FirstOption[step + 1]]
            .Min();

    public bool RuleOutALimit() =>
        problem.Limits.Any(limit => limit.Excess(Best(limit)) > 0)
        || (
            problem.Choices.Count == 0
            && figures.Level == Level.Nominal
            && problem.Pinned.Any(step => EarliestStart(step) > problem.Steps[step].Step.Pin?.Start)
        );

    /// <summary>Where a plan may leave steps out, nothing more is claimed.</summary>
    private static double Ideal(Objective objective) => objective.MoreIsBetter() ? 1 : 0;

    private void BoundFromPredecessors(int step, double[] leastCost)
    {
        var (first, end) = (problem.FirstOption[step], problem.FirstOption[step + 1]);
        for (var option = first; option < end; option++)
        {
            earliestStart[option] = Ticks.Later(figures.Ready[option], figures.LaneFree[problem.LaneOf[option]]);
            leastCost[option] = figures.Cost[option];
        }
        foreach (var arc in problem.Arcs.Into(step))
        {
            // A step's cost is passed on to one successor only, so that it counts once where branches part and meet.
            var passesCost = HeirOf(arc.From) == step;
            var arrival = 0.0;
            var inbound = 0.0;
            for (var option = first; option < end; option++)
            {
                if (option == first || problem.PlaceOf[option] != problem.PlaceOf[option - 1])
                    (arrival, inbound) = LeastOver(arc, option, passesCost ? leastCost : null);
                earliestStart[option] = Ticks.Later(earliestStart[option], arrival);
                leastCost[option] = leastCost[option] + inbound;
            }
        }

        for (var option = first; option < end; option++)
        {
            earliestStart[option] = problem
                .LaneFor(option)
                .FirstStart(earliestStart[option], problem.Splits[step], problem.Nominal.Duration[option]);
            earliestEnd[option] = problem
                .LaneFor(option)
                .EndOf(earliestStart[option], problem.Splits[step], figures.Duration[option]);
        }
    }

    private (double Arrival, double Cost) LeastOver(in Arc arc, int target, double[]? leastCost)
    {
        var (step, place) = (arc.From, problem.PlaceOf[target]);
        var handover = problem.HandoverOf(arc);
        var (arrival, cost) = (Ticks.Never, double.PositiveInfinity);
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var made = handover.Overlaps
                ? earliestStart[option] + handover.FirstWorkOf(figures.Duration[option])
                : earliestEnd[option];
            arrival = double.MinNative(arrival, figures.Arcs.Arrival(arc, made, option, target));
            cost = double.MinNative(cost, (leastCost?[option] ?? 0) + figures.Travel.Cost(problem.PlaceOf[option], place));
        }

        return (arrival, arc.IsBetweenOrders ? 0 : cost);
    }

    /// <summary>The first of a step's successors in its own order, or none.</summary>
    private int HeirOf(int step)
    {
        foreach (var arc in problem.Arcs.OutOf(step))
        {
            if (!arc.IsBetweenOrders)
                return arc.To;
        }

        return Problem.None;
    }

    private void BoundFromSuccessors(int step)
    {
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var isAsBefore = option > problem.FirstOption[step] && problem.PlaceOf[option] == problem.PlaceOf[option - 1];
            shortestTail[option] = isAsBefore ? shortestTail[option - 1] : figures.Exit[option];
            foreach (var arc in isAsBefore ? [] : problem.Arcs.OutOf(step))
            {
                if (arc.IsBetweenOrders)
                    continue;

                // A step that overlaps may end as soon as it has the last pieces.
                var share = problem.HandoverOf(arc).Overlaps ? 0 : 1;
                var tail = Ticks.Never;
                for (var later = problem.FirstOption[arc.To]; later < problem.FirstOption[arc.To + 1]; later++)
                {
                    var lag = figures.Arcs.Lag(arc, option, later);
                    tail = double.MinNative(tail, lag + share * figures.Duration[later] + shortestTail[later]);
                }

                shortestTail[option] = Ticks.Later(shortestTail[option], tail);
            }
        }
    }

    private (double Completion, double Cost, Ratings Ratings) BoundOrder(int order, double[] leastCost)
    {
        var completion = figures.FixedCompletion[order];
        var cost = figures.FixedCost[order];
        var ratings = figures.FixedRatings[order];
        for (var step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
        {
            var through = Ticks.Never;
            var cheapest = double.PositiveInfinity;
            var best = default(Ratings);
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
            {
                through = Math.Min(through, earliestEnd[option] + shortestTail[option]);
                cheapest = Math.Min(cheapest, leastCost[option]);
                var (quality, reliability, flexibility) = problem.RatingsOf[option];
                best = new Ratings(
                    Math.Max(best.Quality, quality),
                    Math.Max(best.Reliability, reliability),
                    Math.Max(best.Flexibility, flexibility)
                );
            }

            completion = Ticks.Later(completion, through);
            ratings = ratings + best;
            if (HeirOf(step) == Problem.None)
                cost += cheapest;
        }

        return (completion, cost, ratings);
    }
}
