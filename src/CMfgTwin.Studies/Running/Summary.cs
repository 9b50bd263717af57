namespace CMfgTwin.Studies;

/// <summary>What some replications of one plan under one policy gave. Summaries merge, in the order of their replications.</summary>
internal sealed class Summary(ShopModel model, Kpi[] kpis)
{
    private readonly Dictionary<string, OrderSummary> urgentOrders = [];

    public long Replications { get; set; }

    /// <summary>One for each of the study's KPIs.</summary>
    public Sample[] Samples { get; } = [.. kpis.Select(_ => new Sample())];

    /// <summary>One for each of the scenario's ordinary orders.</summary>
    public OrderSummary[] Orders { get; } = [.. model.Orders.Select(order => new OrderSummary(order))];

    public OrderSummary Urgent(ShopOrder order) =>
        urgentOrders.TryGetValue(order.Id, out var known) ? known : urgentOrders[order.Id] = new OrderSummary(order);

    public void Merge(Summary other)
    {
        Replications += other.Replications;
        for (var kpi = 0; kpi < Samples.Length; kpi++) Samples[kpi].Merge(other.Samples[kpi]);
        for (var order = 0; order < Orders.Length; order++) Orders[order].Merge(other.Orders[order]);
        foreach (var urgent in other.urgentOrders.Values) Urgent(urgent.Order).Merge(urgent);
    }

    public PolicyResult ToResult(Plan plan, Policy policy)
    {
        var planned = plan.MeasureAt(Level.Nominal);
        var patterns = model.UrgentOrders.Select(pattern => pattern.Terms.Id).ToList();
        var urgent = urgentOrders.Values.OrderBy(summary => patterns.IndexOf(summary.Order.Terms.Id))
            .ThenBy(summary => summary.Order.Id.Length).ThenBy(summary => summary.Order.Id, StringComparer.Ordinal);
        return new PolicyResult(policy.Name, Replications)
        {
            Kpis = kpis.Zip(Samples).ToDictionary(pair => pair.First, pair => pair.Second.Summarise()),
            Planned = KpiSheet.Of(plan).ToDictionary(model.Scenario),
            Orders = [.. Orders.Select((order, index) => order.ToResult() with { PlannedCompletion = planned.Declines(index) ? null : Ticks.ToUnits(planned.Completion[index]) }), .. urgent.Select(order => order.ToResult())],
        };
    }
}

internal sealed class OrderSummary(ShopOrder order)
{
    public ShopOrder Order => order;

    /// <summary>In the scenario's unit, where it finished.</summary>
    public Sample Completion { get; } = new();

    public long Replications { get; set; }

    public long TimesOnTime { get; set; }

    public void Merge(OrderSummary other)
    {
        Completion.Merge(other.Completion);
        (Replications, TimesOnTime) = (Replications + other.Replications, TimesOnTime + other.TimesOnTime);
    }

    public OrderResult ToResult()
    {
        var stream = order.Id == order.Terms.Id ? null : order.Terms.Id;
        return new OrderResult(order.Id, order.IsUrgent, Completion.Summarise())
        {
            Due = order.HasDue && stream is null ? Ticks.ToUnits(order.Due) : null,
            OnTime = order.HasDue && Replications > 0 ? Chance.Of(TimesOnTime, Replications) : null,
            Stream = stream,
        };
    }
}
