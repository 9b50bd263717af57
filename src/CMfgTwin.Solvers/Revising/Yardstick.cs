namespace CMfgTwin.Solvers;

/// <summary>
/// Measures a plan's objectives against those of a reference plan, in moves: a gain of 1 is just worth one move.
/// docs/next-day.md states the rule.
/// With half these prices, a slack order moved 7% of a quickly made plan of a coating plant.
/// </summary>
internal sealed class Yardstick
{
    /// <summary>A move is worth this share of an objective, unless that is more than the objective's cap.</summary>
    private const double ShareOfObjective = 0.02;

    /// <summary>The caps, in usual steps. A sum gains on many orders at once, so its cap grows with them.</summary>
    private const double StepsOfMakespan = 0.9;
    private const double StepsPerOrder = 0.25;
    private const double MostStepsOfSum = 50;
    private const double StepsOfCost = 0.25;

    /// <summary>However good a plan is, a move must gain this share of the cap.</summary>
    private const double LeastShareOfCap = 0.01;
    private const double LateOrdersPerMove = 0.25;

    /// <summary>In the rating of one step.</summary>
    private const double RatingPerMove = 0.05;

    /// <summary>Dates have been promised on the earlier plan, so lateness is hardly ever added for other gains.</summary>
    private const double WeightOfAddedLateness = 100;

    /// <summary>Keeps an objective without weight from drifting.</summary>
    private const double LeastWeight = 1e-3;

    private readonly Problem problem;
    private readonly Fitness reference;

    /// <summary>Per axis, as <see cref="Slopes"/>, but in the proportions in which the preference trades over a front.</summary>
    private readonly double[] preferredSlopes;

    /// <param name="problem">Whose plans it measures.</param>
    /// <param name="reference">The plan that scores 0.</param>
    /// <param name="front">Shows the ranges by which the preference scales several objectives. Null for one.</param>
    public Yardstick(Problem problem, Fitness reference, Front? front)
    {
        (this.problem, this.reference) = (problem, reference);
        var axes = Enumerable.Range(0, problem.Objectives.Length).ToArray();
        var preferred = front is null ? null : problem.Scenario.Preference.WeightsFor(front);
        var weights = Array.ConvertAll(axes, axis => preferred?[problem.Objectives[axis]] ?? problem.Weights[axis]);
        var heaviest = weights.Max();
        weights = Array.ConvertAll(weights, weight => Math.Max(LeastWeight, weight / heaviest));
        var prices = Array.ConvertAll(axes, PriceIn);
        Slopes = Array.ConvertAll(axes, axis => weights[axis] / prices[axis]);

        var rangesInMoves = Array.ConvertAll(axes, axis => Math.Max(1, RangeOf(front, axis) / prices[axis]));
        preferredSlopes = Array.ConvertAll(axes, axis => Slopes[axis] * rangesInMoves.Max() / rangesInMoves[axis]);
    }

    /// <summary>Per axis, the score for each unit.</summary>
    public double[] Slopes { get; }

    /// <summary>Whether only the preference counts, as for placing new steps, which moves nothing.</summary>
    public bool GoesByPreferenceAlone { get; set; }

    /// <summary>In ticks, and above 0: the mean time of a step under its quickest option.</summary>
    public static double UsualStep(Problem problem) =>
        LeastOfEachStep(problem, problem.Nominal.Duration).Where(time => time > 0).DefaultIfEmpty(Ticks.PerUnit).Average();

    /// <summary>Less is better. A trade between objectives counts as a gain only as far as the preference agrees.</summary>
    public double Score(in Fitness fitness)
    {
        var (byPrices, byPreference) = (0.0, 0.0);
        for (var axis = 0; axis < Slopes.Length; axis++)
        {
            var loss = fitness.Values[axis] - reference.Values[axis];
            if (loss > 0 && Slopes.Length > 1 && problem.Objectives[axis] is Objective.Tardiness or Objective.LateOrders)
                loss *= WeightOfAddedLateness;
            byPrices += Slopes[axis] * loss;
            byPreference += preferredSlopes[axis] * loss;
        }

        return GoesByPreferenceAlone ? byPreference : Math.Max(byPrices, byPreference);
    }

    private static IEnumerable<double> LeastOfEachStep(Problem problem, double[] perOption) =>
        Enumerable.Range(0, problem.StepCount).Select(step => problem.OptionsOf(step).Min(option => perOption[option]));

    private static double RangeOf(Front? front, int axis)
    {
        var values = front?.Plans.Select(plan => plan.Fitness.Values[axis]).ToList() ?? [0];
        return values.Max() - values.Min();
    }

    private double PriceIn(int axis)
    {
        var objective = problem.Objectives[axis];
        if (objective == Objective.LateOrders)
            return LateOrdersPerMove;
        var value = Math.Abs(reference.Values[axis]);

        // What is past cannot be gained.
        if (objective == Objective.Makespan)
            value -= Ticks.ToUnits(problem.Now);
        else if (objective is Objective.Tardiness or Objective.Cost)
            value -= problem.Completed.ValueOf(objective);
        var cap = CapOf(objective) is > 0 and var known ? known : Math.Max(ShareOfObjective * value, 1e-9);
        return Math.Clamp(ShareOfObjective * value, LeastShareOfCap * cap, cap);
    }

    /// <summary>0 for an objective without one.</summary>
    private double CapOf(Objective objective)
    {
        var orders = Array.ConvertAll(problem.Orders, order => order.Order);
        if (orders.Length == 0)
            return 0;
        var step = Ticks.ToUnits(UsualStep(problem));
        var timeOfSum = step * Math.Min(MostStepsOfSum, StepsPerOrder * orders.Length);
        var usualWeight = orders.Select(order => order.Weight).Order().ElementAt((orders.Length - 1) / 2);
        return objective switch
        {
            Objective.Makespan => StepsOfMakespan * step,
            Objective.Tardiness => usualWeight * timeOfSum,
            Objective.FlowTime => usualWeight * timeOfSum / (orders.Length + problem.Completed.CustomerOrders),
            Objective.Cost => StepsOfCost * LeastOfEachStep(problem, problem.Nominal.Cost).DefaultIfEmpty().Average()
                + timeOfSum * orders.Average(order => order.Terms.LateCost),
            _ when objective.MoreIsBetter() => RatingPerMove / Math.Max(1, problem.StepCount),
            _ => 0,
        };
    }
}
