using ListedOrders = System.Collections.Generic.Dictionary<string, (int Index, CMfgTwin.Core.Order Item)>;

namespace CMfgTwin.Studies;

/// <summary>What came of one future, measured by the scenario without any remedy. NaN stands for no value.</summary>
internal sealed class FutureOutcome
{
    private readonly KpiSheet sheet;

    /// <param name="sheet">The shop's sums.</param>
    /// <param name="ends">Each order with its completion in ticks, or with NaN.</param>
    /// <param name="listed">The orders as they are listed without any remedy, by id, with their positions.</param>
    private FutureOutcome(KpiSheet sheet, IEnumerable<(OrderState State, double Completion)> ends, ListedOrders listed)
    {
        Orders = new OrderOutcome[listed.Count];
        foreach (var (state, completion) in ends)
        {
            if (!listed.TryGetValue(state.Order.Id, out var entry))
                continue;
            var lateness = double.IsNaN(completion) ? double.NaN : state.Order.LatenessAt(completion);
            Orders[entry.Index] = new OrderOutcome(Ticks.ToUnits(completion), Ticks.ToUnits(lateness), state.IsCancelled);
            if (!double.IsNaN(completion))
                CountAsListed(ref sheet.Totals, state.Order, entry.Item, completion);
        }

        this.sheet = sheet;
    }

    /// <summary>By their positions in the scenario.</summary>
    public OrderOutcome[] Orders { get; }

    public double this[Kpi kpi] => sheet[kpi];

    /// <summary>Of the shop at the end of a future.</summary>
    public static FutureOutcome Of(ShopState state, KpiSheet sheet, ListedOrders listed)
    {
        static double CompletionOf(OrderState order) => order.IsComplete && !order.IsDeclined ? order.LastDelivery : double.NaN;
        return new(sheet, state.Orders.Select(order => (order, CompletionOf(order))), listed);
    }

    /// <summary>If all goes as planned.</summary>
    public static FutureOutcome Of(Plan plan, ListedOrders listed)
    {
        var completions = plan.Completions();
        double CompletionOf(OrderState order) => Ticks.From(completions.GetValueOrDefault(order.Order.Id) ?? double.NaN);
        return new(KpiSheet.Of(plan), plan.Problem.State.Orders.Select(order => (order, CompletionOf(order))), listed);
    }

    /// <summary>A remedy may have changed an order's weight or release. It must not gain or lose by that alone.</summary>
    private static void CountAsListed(ref Totals totals, ShopOrder order, Order listed, double completion)
    {
        if (order.Weight == listed.Weight && order.Terms.Release == listed.Release)
            return;
        var lateness = order.LatenessAt(completion);
        var flowTime = completion - order.Release;
        var listedFlowTime = flowTime + Ticks.From(order.Terms.Release) - Ticks.From(listed.Release);
        totals.Tardiness += Math.Round(listed.Weight * lateness) - order.Weighted(lateness);
        totals.FlowTime += Math.Round(listed.Weight * listedFlowTime) - order.Weighted(flowTime);
    }
}

/// <summary>In the scenario's unit. The times are NaN if the order was not completed.</summary>
internal readonly record struct OrderOutcome(double Completion, double Lateness, bool IsCancelled)
{
    public bool IsUnfinished => double.IsNaN(Completion) && !IsCancelled;
}
