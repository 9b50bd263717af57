namespace CMfgTwin.Solvers;

/// <summary>What a choice of option does to the score apart from time: through cost, gained, changes and their limits.</summary>
internal sealed class Pricing
{
    private readonly Workbench bench;
    private readonly Problem problem;
    private readonly Figures figures;

    /// <summary>Empty where no rating counts.</summary>
    private readonly Ratings[] ratings;
    private readonly Limit[] planLimits;
    private readonly Limit[][] orderLimits;

    public Pricing(Workbench bench)
    {
        this.bench = bench;
        problem = bench.Problem;
        figures = bench.Problem.Nominal;
        ratings = problem.MeasuresRatings ? problem.RatingsOf : [];
        var limits = problem.Limits.Where(limit => IsPriced(limit.Objective)).ToLookup(limit => limit.Order);
        planLimits = [.. limits[Problem.None]];
        orderLimits = [.. Enumerable.Range(0, problem.Orders.Length).Select(order => limits[order].ToArray())];
        Matters = problem.IsReplan || limits.Count > 0 || problem.Objectives.Any(IsPriced);
    }

    public bool Matters { get; }

    /// <summary>With the trips from the step's predecessors, whose options must be set.</summary>
    public double PriceOf(int step, int option, int[] options) =>
        Weigh(
            figures.Cost[option] + InboundCost(step, option, options),
            RatingsOf(option),
            problem.IsChange(option) ? 1 : 0
        );

    /// <summary>Of giving a step another option, in the plan that was evaluated last.</summary>
    public double PriceOfChange(int step, int option, int[] options)
    {
        var old = options[step];
        var cost = figures.Cost[option] - figures.Cost[old] + AddedTripCost(step, option, options);
        var gained = RatingsOf(option) - RatingsOf(old);
        var changes = (problem.IsChange(option) ? 1 : 0) - (problem.IsChange(old) ? 1 : 0);
        var violation =
            AddedViolation(planLimits, cost, gained, changes, OrderCount)
            + AddedViolation(orderLimits[problem.OrderOf[step]], cost, gained, changes, 1);
        return Weigh(cost, gained, changes) + bench.Direction.Penalty * violation;
    }

    /// <summary>Without trips between open steps.</summary>
    public double PriceOf(int option) => Weigh(figures.Cost[option], RatingsOf(option), problem.IsChange(option) ? 1 : 0);

    /// <summary>What the trips from a step's predecessors would cost under an option.</summary>
    public double InboundCost(int step, int option, int[] options)
    {
        var cost = 0.0;
        foreach (ref readonly var arc in problem.Arcs.Into(step))
        {
            if (!arc.IsBetweenOrders)
                cost += figures.Travel.Cost(problem.PlaceOf[options[arc.From]], problem.PlaceOf[option]);
        }

        return cost;
    }

    /// <summary>By how much the trips to and from a step would cost more under another option.</summary>
    public double AddedTripCost(int step, int option, int[] options)
    {
        var (place, oldPlace) = (problem.PlaceOf[option], problem.PlaceOf[options[step]]);
        if (place == oldPlace)
            return 0;
        var cost = InboundCost(step, option, options) - InboundCost(step, options[step], options);
        foreach (ref readonly var arc in problem.Arcs.OutOf(step))
        {
            if (arc.IsBetweenOrders)
                continue;
            var target = problem.PlaceOf[options[arc.To]];
            cost += figures.Travel.Cost(place, target) - figures.Travel.Cost(oldPlace, target);
        }

        return cost;
    }

    private int OrderCount => problem.Completed.Orders + problem.Orders.Length;

    private static bool IsPriced(Objective objective) =>
        objective is Objective.Cost or Objective.Changes || objective.MoreIsBetter();

    private Ratings RatingsOf(int option) => ratings.Length > 0 ? ratings[option] : default;

    private double Weigh(double cost, in Ratings gained, int changes)
    {
        var direction = bench.Direction;
        var gain =
            direction.SlopeOf(Objective.Quality) * gained.Quality
            + direction.SlopeOf(Objective.Reliability) * gained.Reliability
            + direction.SlopeOf(Objective.Flexibility) * gained.Flexibility;
        return direction.SlopeOf(Objective.Cost) * cost + direction.SlopeOf(Objective.Changes) * changes - gain / OrderCount;
    }

    private double AddedViolation(Limit[] limits, double cost, in Ratings gained, int changes, int orders)
    {
        var added = 0.0;
        foreach (ref readonly var limit in limits.AsSpan())
        {
            var value = bench.Evaluator.LimitScorer.ValueOf(limit);
            var shift = limit.Objective switch
            {
                Objective.Cost => cost,
                Objective.Changes => changes,
                var rating => gained[rating] / orders,
            };
            added += (limit.Excess(value + shift) - limit.Excess(value)) / limit.Scale;
        }

        return added;
    }
}
