namespace CMfgTwin.Live;

/// <summary>What lies ahead of the shop at one instant: the plan in force, timed from now, and the forecast. It works on a copy of its own.</summary>
internal sealed class Outlook
{
    /// <summary>The futures fall into so many parts, whatever the number of threads.</summary>
    private const int Parts = 16;

    private readonly LiveSettings settings;
    private readonly Lazy<Plan> plan;

    /// <param name="copy">It is changed: work that no service can do any more is given up in it.</param>
    /// <param name="settings">The twin's.</param>
    public Outlook(ShopState copy, LiveSettings settings)
    {
        (State, this.settings) = (copy, settings);
        if (copy.IsAnyUnitGone || copy.Stockroom.MayStrand)
            Stranding.Clear(copy, settings.Policy.MovesWork, happened => copy.Apply(happened));
        copy.Book.Open();
        plan = new Lazy<Plan>(() => new Situation(copy, Triggers.None, settings.Seed, CancellationToken.None).Kept);
    }

    public ShopState State { get; }

    public Plan Plan => plan.Value;

    /// <summary>The plan that the policy makes of the news.</summary>
    public PlanOutline React(Triggers news, CancellationToken cancellationToken) =>
        PlanOutline.Of(Reaction.Of(settings.Planner, State, news, settings.Seed, cancellationToken) ?? Plan);

    /// <summary>For each order that is known, and neither cancelled nor declined. One that is closed has its one outcome.</summary>
    public async Task<List<OrderResult>> ForecastAsync(CancellationToken cancellationToken)
    {
        var planned = Plan.Completions();
        var next = -1;
        var parts = new Dictionary<int, OrderSummary>[Parts];
        void Work()
        {
            for (int part; (part = Interlocked.Increment(ref next)) < Parts;)
                parts[part] = Simulate(part, cancellationToken);
        }

        await Task.WhenAll(
                Enumerable
                    .Range(0, settings.Threads)
                    .Select(_ =>
                        Task.Factory.StartNew(Work, cancellationToken, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                    )
            )
            .ConfigureAwait(false);
        return
        [
            .. State
                .Orders.Index()
                .Where(entry => entry.Item is { IsCancelled: false, IsDeclined: false })
                .Select(entry =>
                {
                    var (order, summary) = (entry.Item, SummaryOf(entry.Item));
                    if (order.IsOpen)
                        Array.ForEach(parts, part => summary.Merge(part[entry.Index]));
                    else
                        summary.Add(order);
                    var result = summary.ToResult(order.Order.DueInUnits, planned.GetValueOrDefault(order.Order.Id), order);
                    return order.IsOpen ? WithCorrection(result, order) : result;
                }),
        ];
    }

    /// <summary>All known orders have arrived, so the time of an urgent one is corrected too.</summary>
    private OrderResult WithCorrection(OrderResult result, OrderState order) =>
        settings.Correction?.Apply(result, from: Ticks.ToUnits(Math.Max(State.Now, order.Order.Release))) ?? result;

    private OrderSummary SummaryOf(OrderState order) =>
        new(order.Order.Id, order.Order, order.Order.IsUrgent, Ticks.ToUnits(State.Now), State.Model.Scenario.Units);

    private Dictionary<int, OrderSummary> Simulate(int part, CancellationToken cancellationToken)
    {
        var summaries = State
            .Orders.Index()
            .Where(entry => entry.Item.IsOpen)
            .ToDictionary(entry => entry.Index, entry => SummaryOf(entry.Item));
        for (var number = part; number < settings.Replications && summaries.Count > 0; number += Parts)
        {
            var twin = new Twin(State.Copy(), Plan, settings.Policy, settings.Seed, number) { EndsWithKnownOrders = true };
            twin.Run(cancellationToken);
            foreach (var (index, summary) in summaries)
                summary.Add(twin.State.Orders[index]);
        }

        return summaries;
    }
}
