namespace CMfgTwin.Live;

/// <summary>
/// The shop as it was reported: a fold over the log's entries. Nothing is given up here, since a service that is down for
/// good may yet be reported back. An entry that is refused may leave it half changed.
/// </summary>
internal sealed class LiveShop
{
    private readonly Dictionary<string, int> orderNumbers;
    private readonly List<(long Number, Triggers Triggers)> news;
    private readonly LiveServices services;
    private readonly LiveSteps steps;
    private readonly LiveDeliveries deliveries;
    private readonly Inference inference;
    private List<(Notice Notice, double At)>? heard;

    public LiveShop(ShopModel model)
        : this(new ShopState(model), null) => inference.AdvanceTo(State.Now);

    private LiveShop(ShopState state, LiveShop? other)
    {
        State = state;
        inference = new Inference(state);
        services = new LiveServices(state, Emit, other?.services);
        steps = new LiveSteps(state, Emit, services, other?.steps);
        deliveries = new LiveDeliveries(state, Emit, other?.deliveries);
        orderNumbers = other is null
            ? state.Orders.Index().ToDictionary(entry => entry.Item.Order.Id, entry => entry.Index)
            : new(other.orderNumbers);
        news = [.. other?.news ?? []];
    }

    public ShopState State { get; }

    /// <summary>What has happened that no plan has seen.</summary>
    public Triggers News => news.Aggregate(Triggers.None, (all, item) => all | item.Triggers);

    /// <summary>The number of the latest entry that brought such news.</summary>
    public long LatestNews(Triggers kinds) =>
        news.Where(item => (item.Triggers & kinds) != 0).Select(item => item.Number).DefaultIfEmpty().Max();

    public LiveShop Copy() => new(State.Copy(), this);

    /// <param name="entry">Not before now.</param>
    /// <param name="notices">Null for an entry that was accepted before, and so is true whatever has been heard since.</param>
    /// <exception cref="RefusalException">It cannot have happened.</exception>
    public void Apply(LogEntry entry, List<(Notice Notice, double At)>? notices)
    {
        if (entry.At < State.Now)
            throw RefusalException.Conflict("it lies before the instant from which the scenario starts.");
        var period = Policy.PeriodIn(State);
        var origin = State.Plan.First?.From ?? 0;
        var triggers =
            Math.Floor((entry.At - origin) / period) > Math.Floor((State.Now - origin) / period)
                ? Triggers.Period
                : Triggers.None;
        heard = notices;
        inference.AdvanceTo(entry.At);
        if (entry.Plan is { } plan)
        {
            plan.Outline.AdoptIn(State, id => orderNumbers.TryGetValue(id, out var number) ? State.Orders[number] : null);
            news.RemoveAll(item => item.Number <= plan.Basis);
            State.Book.Open().ToList().ForEach(inference.Review);
            if (plan.Outline.IsReplan)
                notices?.Add((new Notice("replan", "Re-plan"), entry.At));
        }

        if (entry.Event is { } report)
            triggers |= Apply(report);
        inference.AdvanceTo(entry.At);

        // Only the latest of its kind is needed to tell whether a plan has seen them all.
        if (triggers == Triggers.None)
            return;
        var latest = news.Where(item => item.Triggers == triggers).Select(item => item.Number).Append(entry.Number).Max();
        news.RemoveAll(item => item.Triggers == triggers);
        news.Add((latest, triggers));
    }

    private static RefusalException KnownAlready(string id) =>
        RefusalException.Conflict($"the order {id} is known already. Give the new one another id.");

    private void Emit(ShopEvent happened)
    {
        State.Apply(happened);
        inference.Hear(happened);
        if (heard is not null && Notice.Of(happened, State) is { } notice)
            heard.Add((notice, happened.At));
    }

    private Triggers Apply(LiveEvent report)
    {
        switch (report.Type)
        {
            case LiveEventType.Tick:
                return Triggers.None;
            case LiveEventType.ServiceDown:
                return services.Fail(report);
            case LiveEventType.ServiceUp:
                return services.Return(report);
            case LiveEventType.DeliveryCame:
                return deliveries.Receive(report, report.Order is null ? null : OrderNamed(report.Order));
            case LiveEventType.OrderArrived when report.Arriving is { } arriving:
                return Admit(arriving);
        }

        var order = OrderNamed(report.Order);

        // Its last wait and its last trip are only inferred, and may really have lasted longer.
        if (
            order.IsComplete
            && report.Type is LiveEventType.DueChanged or LiveEventType.OrderCancelled
            && order.LastDelivery > order.Steps.Max(step => step.End)
        )
        {
            return Triggers.None;
        }

        if (!order.IsOpen || order.IsCancelled)
        {
            throw RefusalException.Conflict(
                $"{order.Order.Id} {(order.IsCancelled ? "is cancelled" : order.IsDeclined ? "was declined" : "is complete")}."
            );
        }

        var triggers = report.Type switch
        {
            LiveEventType.StepStarted => steps.Start(order, report, isAccepted: heard is null),
            LiveEventType.StepEnded => steps.End(order, report),
            LiveEventType.RouteTaken => Turn(order, report),
            _ => Change(order, report),
        };
        inference.Review(order);
        return triggers;
    }

    private OrderState OrderNamed(string? id) =>
        orderNumbers.TryGetValue(id ?? "", out var number)
            ? State.Orders[number]
            : throw RefusalException.Unknown("order", id, orderNumbers.Keys);

    private Triggers Admit(ShopOrder arriving)
    {
        if (orderNumbers.ContainsKey(arriving.Id))
            throw KnownAlready(arriving.Id);
        if (arriving.Terms.After.FirstOrDefault(id => !orderNumbers.ContainsKey(id)) is { } unknown)
            throw RefusalException.Unknown("order", unknown, orderNumbers.Keys);

        // An order that the scenario lets arrive comes as it would in the twin, even if it can never be finished.
        var isForeseen =
            arriving is { IsUnannounced: true, IsUrgent: false, Terms.After: [] }
            || Array.Exists(State.Model.UrgentOrders, pattern => ReferenceEquals(pattern.Terms, arriving.Terms));
        if (!isForeseen && State.Stockroom.FaultOf(arriving) is { } fault)
            throw RefusalException.Conflict(fault);
        foreach (var member in State.Stockroom.Admit(arriving))
        {
            if (!orderNumbers.TryAdd(member.Id, State.Orders.Count))
                throw KnownAlready(member.Id);
            var order = new OrderState(member, State.Model.Network.Origin);
            Emit(new ShopEvent(EventKind.OrderArrived, State.Now, order));
            inference.Admit(order);
        }

        return Triggers.UrgentOrder;
    }

    private Triggers Change(OrderState order, LiveEvent report)
    {
        if (report.Type == LiveEventType.OrderCancelled)
        {
            ReportedWork.Cancel(State, order, State.Now, Emit);
        }
        else if (report.Due is { } due)
        {
            foreach (var member in State.Stockroom.OrdersMadeFor(order).Append(order))
                Emit(new ShopEvent(EventKind.DueChanged, State.Now, member) { Amount = due });
        }
        else if (order.IsReleased)
        {
            throw RefusalException.Conflict(
                $"the order {order.Order.Id} is known and released already. Give a new one another id."
            );
        }
        else
        {
            foreach (var member in State.Stockroom.OrdersMadeFor(order).Append(order).Where(member => !member.IsReleased))
            {
                member.Order = member.Order with { Release = State.Now };
                Emit(new ShopEvent(EventKind.OrderReleased, State.Now, member));
                inference.Review(member);
            }
        }

        return Triggers.OrderChanged;
    }

    private Triggers Turn(OrderState order, LiveEvent report)
    {
        var forks = order.Order.Recipe.Forks;
        if (order.Routes is not { } routes || !Array.Exists(forks, fork => fork.Id == report.Step))
        {
            throw RefusalException.Unknown(
                $"choice of {order.Order.Id} named",
                report.Step,
                forks.Select(fork => fork.Id).Distinct()
            );
        }

        var (number, open) = forks
            .Index()
            .Where(entry => entry.Item.Id == report.Step)
            .Where(
                (entry, pass) =>
                    (report.Pass ?? pass + 1) == pass + 1 && !routes.IsSettled(entry.Index) && routes.MayTake(entry.Item.Needs)
            )
            .OrderBy(entry => !routes.Takes(entry.Item.Needs))
            .FirstOrDefault();
        if (open is null)
            throw RefusalException.Conflict($"the route of {order.Order.Id} at {report.Step} is settled already.");
        if (report.Route is not { } route || route < 1 || route > open.RouteCount)
            throw new RefusalException(422, $"{report.Step} has the routes 1 to {open.RouteCount}.");

        var isExpected = routes[number] == route - 1 && routes.Takes(open.Needs);
        Emit(new ShopEvent(EventKind.RouteTaken, State.Now, order) { Detail = new Branch(number, route - 1) });
        return isExpected ? Triggers.None : Triggers.ExtraWork;
    }
}
