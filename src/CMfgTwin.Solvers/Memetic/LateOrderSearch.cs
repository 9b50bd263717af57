namespace CMfgTwin.Solvers;

/// <summary>
/// Lowers the number of late orders. A count does not tell which moves come near to saving an order, but tardiness does.
/// So each attempt picks the orders that are to be on time, gives up the others, and lowers the tardiness of those picked.
/// </summary>
internal sealed class LateOrderSearch(Workbench bench, Tariff tariff, StepAnnealer annealer)
{
    /// <summary>The fewest in a run. On two random job shops and a plant, 30 to 80 did alike, and 3 or 200 worse.</summary>
    private const int Attempts = 30;

    /// <summary>An attempt changes little, so the plan is not to be melted. There 0.1 did as well, and 1 worse.</summary>
    private const double Heat = 0.3;

    /// <summary>With fewer evaluations, as in most re-plans, an attempt would end before it could save an order.</summary>
    private const int LeastEffort = 500;

    private readonly Problem problem = bench.Problem;
    private readonly Solution current = new(bench.Problem);
    private readonly Solution tried = new(bench.Problem);
    private readonly bool[] isGivenUp = new bool[bench.Problem.Orders.Length];
    private readonly double[] turns = new double[bench.Problem.StepCount];

    public static bool Suits(Problem problem, Brood brood) =>
        problem.Risk is null && brood.Effort >= LeastEffort && brood.Direction.WeightOf(Objective.LateOrders) > 0.5;

    /// <summary>It spends the child's effort up to a share, unless no late order can be saved.</summary>
    public void Improve(Brood brood, double until)
    {
        var regimen = brood.Regimen with { Heat = Heat };
        var sharePerAttempt = (until - bench.Progress) / Attempts;
        current.CopyFrom(brood.Best);
        while (bench.MayGoOn(until))
        {
            var held = bench.Evaluate(current);
            if (!PickOrders())
                return;
            PutGivenUpLast();
            tariff.GivenUp = isGivenUp;
            annealer.Improve(tried, regimen, Math.Min(until, bench.Progress + sharePerAttempt));
            tariff.GivenUp = null;
            bench.Graph.Export(tried);

            // A plan with as many late orders is taken too, since other orders may be saved from there.
            if (bench.MayGoOn(1) && bench.Direction.Difference(bench.Evaluate(tried), held) <= Direction.Noise)
                current.CopyFrom(tried);
        }
    }

    /// <summary>Those that are on time, and one that is late. Returns false if none can be saved.</summary>
    private bool PickOrders()
    {
        var (late, scorer) = (new List<int>(), bench.Evaluator.Scorer);
        for (var order = 0; order < isGivenUp.Length; order++)
        {
            var due = problem.Orders[order].Order.Due;
            var counts = due < Ticks.Never && !problem.Orders[order].IsAbandoned && !scorer.Declines(order);
            isGivenUp[order] = !counts || scorer.Completion[order] > due;
            if (counts && isGivenUp[order] && bench.Bounds.EarliestCompletion(order) <= due)
                late.Add(order);
        }

        if (late.Count == 0)
            return false;
        isGivenUp[bench.Random.Pick(late)] = false;
        return true;
    }

    private void PutGivenUpLast()
    {
        for (var step = 0; step < turns.Length; step++)
        {
            var order = problem.Steps[step].Order.Order;
            var mayWait = !order.IsUrgent && order.Deadline == Ticks.Never && !order.Recipe.HasPins;
            turns[step] = isGivenUp[problem.OrderOf[step]] && mayWait ? 1 : 0;
        }

        // What an order awaits goes as soon as that order does.
        for (var step = turns.Length - 1; step >= 0 && problem.IsCoupled; step--)
        {
            foreach (var successor in problem.Arcs.After(step))
                turns[step] = Math.Min(turns[step], turns[successor]);
        }

        tried.CopyFrom(current);
        Solution.SortBy(turns, tried.Sequence);
    }
}
