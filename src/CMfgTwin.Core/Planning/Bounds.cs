namespace CMfgTwin.Core;

/// <summary>Values that no plan can beat, found by leaving out the competition for services.</summary>
internal sealed class Bounds
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly double[] earliestStart;
    private readonly double[] shortestTail;
    private readonly Totals[] orders;
    private readonly Totals all;
    private double? workload;

    public Bounds(Problem problem, Level level)
    {
        (this.problem, figures) = (problem, problem.At(level));
        (earliestStart, shortestTail) = (new double[problem.OptionCount], new double[problem.OptionCount]);
        (orders, all) = (new Totals[problem.Orders.Length], problem.Completed);
        var leastCost = new double[problem.OptionCount];
        for (var step = 0; step < problem.StepCount; step++) BoundFromPredecessors(step, leastCost);
        for (var step = problem.StepCount - 1; step >= 0; step--) BoundFromSuccessors(step);
        for (var order = 0; order < orders.Length; order++)
        {
            if (problem.Orders[order].IsAbandoned) continue;
            var (completion, cost, ratings) = BoundOrder(order, leastCost);
            orders[order].Add(problem.Orders[order].Order, completion, cost, ratings);
            all.Add(problem.Orders[order].Order, completion, cost, ratings);
        }
    }

    /// <summary>In ticks.</summary>
    public double UrgentLateness => problem.Choices.Count > 0 ? 0 : all.UrgentLateness;

    public double Best(Objective objective) => problem.Choices.Count > 0 ? Ideal(objective) :
        objective == Objective.Makespan ? Ticks.ToUnits(Math.Max(all.Makespan, workload ??= BoundByWorkload())) : all.ValueOf(objective);

    public double Best(Limit limit) => limit.Order == Problem.None ? Best(limit.Objective) : problem.Choices.Count > 0 ? Ideal(limit.Objective) : orders[limit.Order].ValueOf(limit.Objective);

    /// <summary>In ticks.</summary>
    public double EarliestCompletion(int order) => problem.Choices.Count > 0 ? 0 : orders[order].Makespan;

    /// <summary>In ticks.</summary>
    public double EarliestStart(int step) => (problem.Choices.Count > 0 ? figures.Ready : earliestStart)[problem.FirstOption[step]..problem.FirstOption[step + 1]].Min();

    public bool RuleOutALimit() => problem.Limits.Any(limit => limit.Excess(Best(limit)) > 0)
        || (problem.Choices.Count == 0 && figures.Level == Level.Nominal && problem.Pinned.Any(step => EarliestStart(step) > problem.Steps[step].Step.Pin?.Start));

    /// <summary>Where a plan may leave steps out, nothing more is claimed.</summary>
    private static double Ideal(Objective objective) => objective.MoreIsBetter() ? 1 : 0;

    private Lane LaneOf(int option) => problem.Model.Network.Lanes[problem.LaneOf[option]];

    private double EndOf(int step, int option) => LaneOf(option).EndOf(earliestStart[option], problem.Steps[step].Step.Splits, figures.Duration[option]);

    private void BoundFromPredecessors(int step, double[] leastCost)
    {
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var (start, cost) = (Ticks.Later(figures.Ready[option], figures.LaneFree[problem.LaneOf[option]]), figures.Cost[option]);
            foreach (var predecessor in problem.Arcs.Before(step))
            {
                // A step's cost is passed on to one successor only, so that it counts once where branches part and meet.
                var passesCost = problem.Arcs.After(predecessor)[0] == step;
                var (arrival, inbound) = (Ticks.Never, double.PositiveInfinity);
                for (var earlier = problem.FirstOption[predecessor]; earlier < problem.FirstOption[predecessor + 1]; earlier++)
                {
                    var (from, to) = (problem.PlaceOf[earlier], problem.PlaceOf[option]);
                    arrival = Math.Min(arrival, EndOf(predecessor, earlier) + figures.Travel.Time(from, to));
                    inbound = Math.Min(inbound, (passesCost ? leastCost[earlier] : 0) + figures.Travel.Cost(from, to));
                }

                (start, cost) = (Ticks.Later(start, arrival), cost + inbound);
            }

            (earliestStart[option], leastCost[option]) = (LaneOf(option).FirstStart(start, problem.Steps[step].Step.Splits, problem.Nominal.Duration[option]), cost);
        }
    }

    private void BoundFromSuccessors(int step)
    {
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            shortestTail[option] = figures.Exit[option];
            foreach (var successor in problem.Arcs.After(step))
            {
                var tail = Ticks.Never;
                for (var later = problem.FirstOption[successor]; later < problem.FirstOption[successor + 1]; later++)
                    tail = Math.Min(tail, figures.Travel.Time(problem.PlaceOf[option], problem.PlaceOf[later]) + figures.Duration[later] + shortestTail[later]);
                shortestTail[option] = Ticks.Later(shortestTail[option], tail);
            }
        }
    }

    private (double Completion, double Cost, Ratings Ratings) BoundOrder(int order, double[] leastCost)
    {
        var (completion, cost, ratings) = (figures.FixedCompletion[order], figures.FixedCost[order], figures.FixedRatings[order]);
        for (var step = problem.FirstStep[order]; step < problem.FirstStep[order + 1]; step++)
        {
            var (through, cheapest, best) = (Ticks.Never, double.PositiveInfinity, default(Ratings));
            for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
            {
                through = Math.Min(through, EndOf(step, option) + shortestTail[option]);
                cheapest = Math.Min(cheapest, leastCost[option]);
                var (quality, reliability, flexibility) = problem.RatingsOf[option];
                best = new Ratings(Math.Max(best.Quality, quality), Math.Max(best.Reliability, reliability), Math.Max(best.Flexibility, flexibility));
            }

            (completion, ratings) = (Ticks.Later(completion, through), ratings + best);
            if (problem.Arcs.After(step).IsEmpty) cost += cheapest;
        }

        return (completion, cost, ratings);
    }

    /// <summary>The steps that share a set of services need their least times on it, after the first head and before the last tail.</summary>
    private double BoundByWorkload()
    {
        int UnitsOf(int lane) => problem.Model.Network.Lanes[lane].UnitCount;
        var groups = new Dictionary<string, (int Services, double Head, double Work, double Tail)>();
        var everywhere = (Services: problem.LaneOf.Distinct().Sum(UnitsOf), Head: Ticks.Never, Work: 0.0, Tail: Ticks.Never);
        for (var step = 0; step < problem.StepCount; step++)
        {
            if (problem.Steps[step].Order.IsAbandoned) continue;
            var options = problem.FirstOption[step]..problem.FirstOption[step + 1];
            var (head, work, tail) = (earliestStart[options].Min(), figures.Duration[options].Min(), shortestTail[options].Min());
            var services = problem.LaneOf[options].Distinct().Order().ToArray();
            var key = string.Join(',', services);
            var group = groups.GetValueOrDefault(key, (Services: services.Sum(UnitsOf), Head: head, Work: 0, Tail: tail));
            groups[key] = (group.Services, Math.Min(group.Head, head), group.Work + work, Math.Min(group.Tail, tail));
            everywhere = (everywhere.Services, Math.Min(everywhere.Head, head), everywhere.Work + work, Math.Min(everywhere.Tail, tail));
        }

        return groups.Count == 0 ? 0 : groups.Values.Append(everywhere).Max(group => group.Head + Math.Ceiling(group.Work / group.Services) + group.Tail);
    }
}
