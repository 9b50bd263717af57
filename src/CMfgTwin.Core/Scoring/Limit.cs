namespace CMfgTwin.Core;

/// <summary>
/// A hard limit on the whole plan or on one order, in the scenario's units. An order's makespan is its completion.
/// The scale makes excesses of different kinds comparable.
/// </summary>
internal readonly record struct Limit(Objective Objective, int Order, double Bound, double Scale)
{
    public static Limit[] AllOf(Scenario scenario, OrderState[] orders)
    {
        var limits = new List<Limit>();
        void Add(Objective objective, int order, double? bound, double? scale = null)
        {
            if (bound is { } value)
                limits.Add(new Limit(objective, order, value, (scale ?? value) > 0 ? scale ?? value : 1));
        }

        foreach (var (objective, bound) in scenario.Limits.OrderBy(limit => limit.Key))
            Add(objective, Problem.None, bound);
        // One scale for all deadlines: the closest plan is then the one that is least late in all.
        var meanDeadline = orders.Average(order => order.Order.Terms.Deadline);
        for (var number = 0; number < orders.Length; number++)
        {
            if (orders[number] is not { IsAbandoned: false, Order: var order })
                continue;
            Add(Objective.Makespan, number, order.Terms.Deadline is null ? null : Ticks.ToUnits(order.Deadline), meanDeadline);
            Add(Objective.Cost, number, order.Terms.Budget);
            Add(Objective.Quality, number, order.Terms.MinQuality);
            Add(Objective.Reliability, number, order.Terms.MinReliability);
        }

        return [.. limits];
    }

    /// <summary>By how much a value misses the limit; 0 if it meets it.</summary>
    public double Excess(double value)
    {
        var sign = Objective.Sign();
        return Rounding.Exceeds(sign * value, sign * Bound) ? sign * (value - Bound) : 0;
    }

    /// <summary>The scenario's key that sets it.</summary>
    public string KeyIn(Problem problem) =>
        Order == Problem.None
            ? $"limits.{Objective.Name()}"
            : $"orders[{problem.Orders[Order].Order.Id}].{Objective switch { Objective.Makespan => "deadline", Objective.Cost => "budget", _ => $"min_{Objective.Name()}" }}";
}
