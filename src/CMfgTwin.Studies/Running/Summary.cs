namespace CMfgTwin.Studies;

/// <summary>What some replications of one plan under one policy gave. Summaries merge, in the order of their replications.</summary>
internal sealed class Summary(ShopModel model, Kpi[] kpis)
{
    public const int FirstsKept = 1024;

    private readonly Dictionary<string, OrderSummary> urgentOrders = [];

    public long Replications { get; set; }

    /// <summary>One for each of the study's KPIs.</summary>
    public Sample[] Samples { get; } = [.. kpis.Select(_ => new Sample())];

    /// <summary>One for each of the scenario's ordinary orders.</summary>
    public OrderSummary[] Orders { get; } = [.. model.Orders.Select(order => new OrderSummary(order))];

    /// <summary>For each service, in ticks, over the replications in which all orders finished.</summary>
    public double[] Busy { get; } = new double[model.Network.Services.Length];

    public double[] Open { get; } = new double[model.Network.Services.Length];

    /// <summary>The first objective of the first few replications, signed so that less is better, from which examples are picked.</summary>
    public List<double> Firsts { get; } = [];

    public OrderSummary Urgent(ShopOrder order) =>
        urgentOrders.TryGetValue(order.Id, out var known) ? known : urgentOrders[order.Id] = new OrderSummary(order);

    public void Merge(Summary other)
    {
        Replications += other.Replications;
        Firsts.AddRange(other.Firsts);
        for (var service = 0; service < Busy.Length; service++) (Busy[service], Open[service]) = (Busy[service] + other.Busy[service], Open[service] + other.Open[service]);
        for (var kpi = 0; kpi < Samples.Length; kpi++) Samples[kpi].Merge(other.Samples[kpi]);
        for (var order = 0; order < Orders.Length; order++) Orders[order].Merge(other.Orders[order]);
        foreach (var urgent in other.urgentOrders.Values) Urgent(urgent.Order).Merge(urgent);
    }

    public PolicyResult ToResult(Plan plan, Policy policy)
    {
        var (planned, completions) = (plan.Nominal, plan.Completions());
        var patterns = model.UrgentOrders.Select(pattern => pattern.Terms.Id).ToList();
        var urgent = urgentOrders.Values.OrderBy(summary => patterns.IndexOf(summary.Order.Terms.Id))
            .ThenBy(summary => summary.Order.Id.Length).ThenBy(summary => summary.Order.Id, StringComparer.Ordinal);
        return new PolicyResult(policy.Name, Replications)
        {
            Kpis = kpis.Zip(Samples).ToDictionary(pair => pair.First, pair => pair.Second.Summarise()),
            Planned = KpiSheet.Of(plan).ToDictionary(model.Scenario),
            Services =
            [
                .. model.Network.Services.Select((service, number) =>
                    new ServiceResult(service.Id, Share(planned.Busy[number], model.OpenTime(number, planned.Totals.Makespan)) ?? 0, Share(Busy[number], Open[number]))),
            ],
            TypicalReplication = ReplicationAt(0.5),
            BadReplication = ReplicationAt(0.95),
            Orders = [.. Orders.Select(order => order.ToResult() with { PlannedCompletion = completions.GetValueOrDefault(order.Order.Id) }), .. urgent.Select(order => order.ToResult())],
        };
    }

    private static double? Share(double part, double whole) => whole > 0 ? Rounding.Tidy(part / whole) : null;

    /// <summary>One without a value, in which orders stayed unfinished, is worse than any other.</summary>
    private int ReplicationAt(double share) =>
        Enumerable.Range(0, Firsts.Count).OrderBy(number => double.IsNaN(Firsts[number]) ? double.MaxValue : Firsts[number]).ElementAtOrDefault((int)Math.Round(share * (Firsts.Count - 1)));
}

internal sealed class OrderSummary(ShopOrder order)
{
    public ShopOrder Order => order;

    /// <summary>In the scenario's unit, where it finished.</summary>
    public Sample Completion { get; } = new();

    /// <summary>The replications in which it had a date, and was not cancelled.</summary>
    public long TimesDated { get; set; }

    public long TimesOnTime { get; set; }

    public void Merge(OrderSummary other)
    {
        Completion.Merge(other.Completion);
        (TimesDated, TimesOnTime) = (TimesDated + other.TimesDated, TimesOnTime + other.TimesOnTime);
    }

    public OrderResult ToResult()
    {
        var stream = order.Id == order.Terms.Id ? null : order.Terms.Id;
        return new OrderResult(order.Id, order.IsUrgent, Completion.Summarise())
        {
            Due = order.HasDue && stream is null ? Ticks.ToUnits(order.Due) : null,
            OnTime = TimesDated > 0 ? Chance.Of(TimesOnTime, TimesDated) : null,
            Stream = stream,
        };
    }
}
