namespace CMfgTwin.Solvers;

/// <summary>
/// The due dates that the plan still meets when it is carried over, and that no objective looks after.
/// They have been promised, so a gain in another objective must not cost one.
/// </summary>
internal sealed class KeptDates
{
    private readonly (int Order, double Due)[] dates;

    /// <param name="earlier">Only its orders count.</param>
    /// <param name="completions">Per order, in the plan that was carried over.</param>
    public KeptDates(EarlierPlan earlier, double[] completions)
    {
        var problem = earlier.Problem;
        var countsLateness = problem.Objectives.Any(objective => objective is Objective.Tardiness or Objective.LateOrders);
        var countsCost = problem.Objectives.Contains(Objective.Cost);
        bool IsKept(int number)
        {
            var order = problem.Orders[number].Order;
            var isLookedAfter = countsLateness || (countsCost && order.Terms.LateCost > 0);
            var isMet = order.DueInUnits is not null && completions[number] <= order.Due;
            return isMet && !isLookedAfter && earlier.ByOrder.Contains(order.Id);
        }

        var kept = Enumerable.Range(0, completions.Length).Where(IsKept);
        dates = [.. kept.Select(number => (number, problem.Orders[number].Order.Due))];
    }

    public int MissedBy(ReadOnlySpan<double> completions)
    {
        var missed = 0;
        foreach (var (order, due) in dates)
            missed += completions[order] > due ? 1 : 0;
        return missed;
    }
}
