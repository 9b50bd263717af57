namespace CMfgTwin.Solvers;

/// <summary>Fits whole orders into a draft: those that are new, and those that would gain much by going ahead.</summary>
internal sealed class OrderFitting(Draft draft, Judge judge, Meter meter)
{
    /// <summary>So many of the orders that could gain most are each tried at the head of the queues.</summary>
    private const int OrdersHurried = 10;

    /// <summary>A rush order counts at least this many times as much as the usual order.</summary>
    private const double LeastWeightOfRush = 2;

    /// <summary>Of what others lose when a rush order pushes in, later moves win back about this share on a plant.</summary>
    private const double ShareWonBack = 0.8;

    /// <summary>By the yardstick, what a rush order must promise to gain for that.</summary>
    private const double LeastGainOfRush = 1;

    private readonly Problem problem = draft.Problem;
    private readonly Fitter fitter = new(draft);

    /// <summary>Fits in the steps that have no place, order by order.</summary>
    public void FitLooseSteps()
    {
        var loose = Enumerable.Range(0, problem.StepCount).Where(step => draft.IsTaken(step) && draft.Earlier.IsLoose(step));
        var orders = loose
            .GroupBy(step => problem.OrderOf[step])
            .OrderBy(order => (-WeightOf(order.Key), problem.Orders[order.Key].Order.NeededBy));
        foreach (var order in orders.TakeWhile(_ => !meter.IsOver))
            FitBest([.. order], MannersFor(order.Key), tried => judge.Rise(tried, draft.Standing));
    }

    /// <summary>An order that goes ahead must mostly do so on all its services, and no one of those moves pays alone.</summary>
    public void HurryOrders()
    {
        foreach (var order in Pressing().Take(OrdersHurried).TakeWhile(_ => !meter.IsOver))
            Hurry(order, tried => judge.Rise(tried, draft.Standing));
    }

    /// <summary>
    /// Lets late rush orders push in, also at a loss, where later moves can be expected to turn that into a gain.
    /// Returns what they are expected to gain, by the yardstick.
    /// </summary>
    public double PushInRushOrders()
    {
        var weights = Enumerable.Range(0, problem.Orders.Length).Select(WeightOf).Order().ToList();
        var rushed = Pressing().Where(order => WeightOf(order) >= LeastWeightOfRush * weights[(weights.Count - 1) / 2]);
        double ExpectedRise(Standing tried)
        {
            var (expected, atBest) = (tried.Fitness, draft.TriedWithoutDelays());
            for (var axis = 0; axis < problem.Objectives.Length; axis++)
                expected.Values[axis] -= ShareWonBack * (expected.Values[axis] - atBest.Values[axis]);
            return judge.Rise(tried with { Fitness = expected }, draft.Standing, judge.LowestPrice) + LeastGainOfRush;
        }

        var rises = rushed.Take(OrdersHurried).TakeWhile(_ => !meter.IsOver).Select(order => Hurry(order, ExpectedRise));
        return rises.Where(rise => rise < 0).Sum(rise => LeastGainOfRush - rise);
    }

    /// <summary>How much its lateness counts.</summary>
    private double WeightOf(int number)
    {
        var order = problem.Orders[number].Order;
        return order.Weight * (1 + (problem.Objectives.Contains(Objective.Cost) ? order.Terms.LateCost : 0));
    }

    /// <summary>The orders that could gain by ending sooner, those that could gain most first.</summary>
    private List<int> Pressing()
    {
        var bounds = new Bounds(problem, Level.Nominal);
        double Regret(int number)
        {
            var order = problem.Orders[number].Order;
            var wanted = Ticks.Later(order.HasDue ? order.Due : 0, bounds.EarliestCompletion(number));
            return (draft.Completion[number] - wanted) * WeightOf(number);
        }

        return [.. Enumerable.Range(0, problem.Orders.Length).Where(order => Regret(order) > 0).OrderByDescending(Regret)];
    }

    private double Hurry(int order, Func<Standing, double> riseOf)
    {
        var manners = MannersFor(order).SelectMany(manner => new[] { manner with { KeepsOptions = true }, manner });
        var first = problem.FirstStep[order];
        return FitBest([.. Enumerable.Range(first, problem.FirstStep[order + 1] - first)], manners, riseOf);
    }

    /// <summary>As early as can be, with more and more force; and for an order that is late, from halfway to its date.</summary>
    private IEnumerable<Manner> MannersFor(int order)
    {
        foreach (var courtesy in Manner.Courtesies)
            yield return new Manner(0, courtesy);
        var date = problem.Orders[order].Order.NeededBy;
        if (date <= problem.Now || date >= draft.Completion[order])
            yield break;
        yield return new Manner((problem.Now + date) / 2, Courtesy: 5);
        yield return new Manner((problem.Now + date) / 2, Courtesy: 0);
    }

    /// <summary>Keeps the manner with the least rise, if that is a fall. Returns it, or else 0.</summary>
    private double FitBest(int[] steps, IEnumerable<Manner> manners, Func<Standing, double> riseOf)
    {
        var (best, least) = ((Solution?)null, 0.0);
        foreach (var manner in manners.TakeWhile(_ => !meter.IsOver))
        {
            fitter.Fit(steps, manner);
            if (riseOf(draft.Try()) is var rise && rise < least - Judge.Noise)
                (best, least) = (draft.Edited.Clone(), rise);
            draft.Forget();
        }

        if (best is not null)
            draft.Load(best);
        return least;
    }
}
