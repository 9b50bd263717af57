namespace CMfgTwin.Studies;

/// <summary>What a remedy is to lower: one of the shop's KPIs, or one order's lateness or completion.</summary>
/// <param name="Kpi">The shop's. For an order, it breaks ties.</param>
internal sealed record GainYardstick(Kpi Kpi)
{
    /// <summary>Null for the whole shop.</summary>
    public Order? Order { get; init; }

    /// <summary>The order's position in the scenario.</summary>
    public int Position { get; init; }

    public string Name
    {
        get
        {
            if (Order is null)
                return Kpi.Name();
            return HasDate(Order) ? "lateness" : "completion";
        }
    }

    public static bool HasDate(Order order) => (order.Due ?? order.Deadline) is not null;

    /// <summary>
    /// The first objective that sooner work can improve, and that is not perfect already. Failing that, the makespan.
    /// In an open shop the flow time stands in for the makespan.
    /// </summary>
    public static GainYardstick ForShop(Scenario scenario, Func<Kpi, double?> meanOf)
    {
        bool DependsOnTime(Kpi kpi) =>
            kpi is Kpi.Makespan or Kpi.FlowTime or Kpi.Tardiness or Kpi.LateOrders
            || (kpi == Kpi.Cost && scenario.AllOrders.Any(order => order.LateCost > 0) && meanOf(Kpi.Tardiness) > 0);
        var kpis = scenario.Objectives.Select(KpiFacts.ToKpi);
        var first = kpis.FirstOrDefault(kpi => DependsOnTime(kpi) && meanOf(kpi) != 0, Kpi.Makespan);
        return new GainYardstick(first == Kpi.Makespan && scenario.IsOpenShop ? Kpi.FlowTime : first);
    }

    public double ValueIn(FutureOutcome outcome)
    {
        if (Order is null)
            return outcome[Kpi];
        return HasDate(Order) ? outcome.Orders[Position].Lateness : outcome.Orders[Position].Completion;
    }

    /// <summary>A future in which work stays undone has no value, so that is counted apart.</summary>
    public double UnfinishedIn(FutureOutcome outcome)
    {
        if (Order is null)
            return outcome[Kpi.Unfinished];
        return outcome.Orders[Position].IsUnfinished ? 1 : 0;
    }
}
