namespace CMfgTwin.Studies;

/// <summary>
/// Writes open orders as they stand: each with the steps that it has had, the wait that it is in, and the steps to come.
/// </summary>
internal sealed class OpenOrders
{
    private readonly LearntShop shop;
    private readonly FittedScenario frame;
    private readonly ShopHistory history;
    private readonly ScenarioTime time;

    public OpenOrders(LearntShop shop, FittedScenario frame, IEnumerable<OrderHistory> orders)
    {
        this.shop = shop;
        this.frame = frame;
        history = shop.History;
        time = frame.Time;

        // The twin sends the orders to their machines as they are listed, so the longest waiting comes first.
        var waiting = orders.OrderBy(order => order.LastSeen).Select(order => WaitingOrder.Of(order, shop)).ToList();
        Unseen = new UnseenWork(shop, waiting);
        foreach (var order in waiting)
            Add(order);
    }

    public UnseenWork Unseen { get; }

    public List<Order> Orders { get; } = [];

    public List<PastWork> Finished { get; } = [];

    public List<PastWork> Running { get; } = [];

    /// <summary>For the orders that have not begun: what is left of the wait before their first step.</summary>
    public List<LateMaterial> NotBegun { get; } = [];

    private void Add(WaitingOrder waiting)
    {
        var order = waiting.Order;
        var writer = frame.Products.NewWriter(order.Product);
        var begun = order.Visits.Select(visit => writer.Begun(visit.Step)).ToList();
        var rest = writer.WithFirst(writer.StepsOf(PathsLeftOf(order)), (kind, step) => Unseen.Next(order, kind, step));
        Book(order, begun);

        var from = begun.Count > 0 && order.HalfDone == 0 ? order.Visits[^1].End : history.Now;
        var wait = shop.Waits.EstimateOf([.. EndsOf(waiting).Select(end => end - from)]);
        if (begun.Count == 0 && wait.Maximum > 0)
            NotBegun.Add(new LateMaterial(order.Id, wait));
        else if (begun.Count > 0 && rest.Count > 0)
            begun[^1] = begun[^1] with { Wait = wait };

        var planned = order.Route?.Planned;
        var release = Math.Min(planned?.Release ?? order.Began, order.Began);
        Orders.Add(
            new Order(order.Id)
            {
                Steps = [.. begun, .. rest],
                Quantity = order.Quantity,
                Release = begun.Count == 0 && wait.Maximum > 0 ? frame.Now : time.Of(release),
                Due = planned?.Due is { } due ? time.Of(due) : null,
            }
        );
    }

    /// <summary>
    /// The unseen orders join their queues just after now.
    /// As often as they are ahead of an order, it joins after them.
    /// </summary>
    private IEnumerable<double> EndsOf(WaitingOrder waiting)
    {
        var over = waiting.Ends.Count(end => end < history.Now);
        var ahead = over - (int)Math.Round(over * Unseen.ShareAheadOf(waiting.Order));
        var afterUnseen = time.SecondsOf(frame.Now + 2 * FittedScenario.Moment);
        return waiting.Ends.Select((end, index) => index < ahead ? end : Math.Max(end, index < over ? afterUnseen : end)).Order();
    }

    private List<RoutePath> PathsLeftOf(OrderHistory order)
    {
        if (order.StepsAhead is { } ahead)
            return [new RoutePath(ahead, 1)];
        var paths = shop.Routes.PathsAfter(order.Product, [.. order.KnownSteps], mayEnd: order.HalfDone > 0);
        return paths.Count > 0 ? paths : [new RoutePath([], 1)];
    }

    /// <summary>That of its last row, unless that gave no time and so cannot do the step.</summary>
    private string ServiceOf(StepVisit visit, Step step)
    {
        var service = frame.Services.IdFor(visit.Step, visit.LastService);
        return step.Options.Count == 0 || step.Options.Any(option => option.Service == service)
            ? service
            : step.Options[0].Service;
    }

    /// <summary>A state has no overlap, so a step that went on beside the next is listed as ending when that began.</summary>
    private void Book(OrderHistory order, List<Step> steps)
    {
        var visits = order.Visits;
        var (mostDone, since) = (order.Quantity, double.NegativeInfinity);
        foreach (var (index, visit) in visits.Index())
        {
            var work = new PastWork(order.Id, steps[index].Id, ServiceOf(visit, steps[index]));
            if (index < visits.Count - order.HalfDone)
            {
                var end = index + 1 < visits.Count ? Math.Min(visit.End, visits[index + 1].Start) : visit.End;
                Finished.Add(work with { Start = time.Of(visit.Start), End = time.Of(end) });
                continue;
            }

            // No step has made more pieces than the one before it.
            mostDone = Math.Min(mostDone, float.IsNaN(visit.Pieces) ? 0 : Math.Round(visit.Pieces, 3));
            since = Math.Max(since, visit.IsOnlySetUp ? visit.Start : visit.LastStart);
            Running.Add(work with { Start = time.Of(since), Done = mostDone });
        }
    }
}
