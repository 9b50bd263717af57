namespace CMfgTwin.Solvers;

/// <summary>Lists of orders by rules of thumb. Urgent and pinned orders come first in each.</summary>
internal sealed class OrderRules(Problem problem, Burdens burdens, Tariff tariff)
{
    /// <summary>The rule of apparent cost looks ahead by 1, 4, 16 and 64 usual orders.</summary>
    public const int Count = SimpleRules + 4;

    private const int SimpleRules = 3;

    /// <summary>The rule of apparent cost picks from so many orders, the earliest wanted, which keeps it linear.</summary>
    private const int MostCompared = 2000;

    private readonly double[] keys = new double[problem.Orders.Length];

    /// <summary>Returns the work that it took, in steps timed.</summary>
    public long Fill(int[] list, int rule)
    {
        for (var order = 0; order < list.Length; order++)
        {
            list[order] = order;
            keys[order] = rule switch
            {
                0 => tariff.DateOf(order),
                1 => Slant(order),
                2 => -burdens.LeastWork[order],
                _ => WantedStart(order),
            };
        }

        Solution.SortBy(keys, list);
        if (rule >= SimpleRules)
            SortByApparentCost(list, lookAhead: Math.Pow(4, rule - SimpleRules));
        for (var order = 0; order < list.Length; order++)
            keys[order] = problem.Orders[order].Order.IsUrgent ? 0 : 1;
        foreach (var step in problem.Pinned)
            keys[problem.OrderOf[step]] = 0;
        Solution.SortBy(keys, list);
        return rule < SimpleRules ? list.Length : list.Length * Math.Min(list.Length, MostCompared) / 16;
    }

    /// <summary>Palmer's rule (1965): orders whose steps grow longer go first, so that the later services soon have work.</summary>
    private double Slant(int order)
    {
        var (first, until) = (problem.FirstStep[order], problem.FirstStep[order + 1]);
        var slant = 0.0;
        for (var step = first; step < until; step++)
            slant += problem.Nominal.Duration[problem.FirstOption[step]] * ((first + until - 1) / 2.0 - step);
        return slant;
    }

    /// <summary>From when each tick that the order waits is charged.</summary>
    private double WantedStart(int order)
    {
        var date = tariff.SlopeAt(order, 0) > 0 ? 0 : tariff.DateOf(order);
        return Math.Max(date - burdens.LeastWork[order], problem.Orders[order].Order.Release);
    }

    /// <summary>
    /// The rule of apparent tardiness cost (Vepsalainen and Morton, 1987), with the shop as one machine: next is the order
    /// with the most slope for its burden, discounted by the slack that it still has. The keys must be the wanted starts.
    /// </summary>
    private void SortByApparentCost(int[] list, double lookAhead)
    {
        var (time, reach) = (problem.Now, lookAhead * Math.Max(1, burdens.OfOrders.Average()));
        var merits = new double[list.Length];
        for (var order = 0; order < list.Length; order++)
            merits[order] = Math.Log(tariff.SlopeAt(order, double.MaxValue) / (1 + burdens.OfOrders[order]));
        for (var position = 0; position < list.Length; position++)
        {
            var (next, most) = (position, double.NegativeInfinity);
            for (var index = position; index < Math.Min(list.Length, position + MostCompared); index++)
            {
                var priority = merits[list[index]] - Ticks.Later(0, keys[list[index]] - time) / reach;
                if (priority > most)
                    (next, most) = (index, priority);
            }

            (list[position], list[next]) = (list[next], list[position]);
            time += burdens.OfOrders[list[position]];
        }
    }
}
