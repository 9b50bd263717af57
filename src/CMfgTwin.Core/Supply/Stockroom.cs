using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>
/// What steps await beside their own parts: other orders, and deliveries. It knows which deliveries have come, and what is
/// left for the orders that arrive. A step that has once started has taken its materials, and awaits nothing more.
/// </summary>
internal sealed class Stockroom(ShopState state)
{
    private readonly Dictionary<(string Material, ulong Which), double> arrivals = [];
    private ImmutableList<Delivery> deliveries = state.Model.Deliveries;
    private ImmutableDictionary<string, double> given = state.Model.Given;
    private bool lacksAny;

    /// <summary>
    /// Whether any order of the shop, or any that the scenario lets arrive, uses something or comes after another.
    /// </summary>
    public bool IsInUse { get; private set; } = state.Model.Traits.HasFlag(Traits.Supplies);

    /// <summary>All receipts and purchases, be they there or not.</summary>
    public IReadOnlyList<Delivery> Deliveries => deliveries;

    /// <summary>The receipts and purchases that have not come.</summary>
    public IEnumerable<Delivery> Outstanding => deliveries.Where(delivery => ArrivalOf(delivery) is null);

    /// <summary>Whether some step may await what never comes.</summary>
    public bool MayStrand => lacksAny || (IsInUse && state.Orders.Any(order => order.IsAbandoned));

    public void CopyFrom(Stockroom other)
    {
        (deliveries, given) = (other.deliveries, other.given);
        (IsInUse, lacksAny) = (other.IsInUse, other.lacksAny);
        arrivals.Clear();
        foreach (var (delivery, at) in other.arrivals)
            arrivals[delivery] = at;
    }

    public void Receive(Delivery delivery, double at) => arrivals.TryAdd((delivery.Material, delivery.Which), at);

    /// <summary>In ticks. Null while it has not come; one that has had all the time that it could need has.</summary>
    public double? ArrivalOf(Delivery delivery)
    {
        if (arrivals.TryGetValue((delivery.Material, delivery.Which), out var at))
            return at;
        return delivery.Latest <= state.Now ? delivery.Latest : null;
    }

    /// <summary>Whether all that a step awaits is there.</summary>
    public bool HasAllFor(StepState step) => AwaitedBy(step) is not { } awaited || IsThere(awaited);

    /// <summary>Those that are still open. They stand before the step's own order in the book.</summary>
    public IEnumerable<OrderState> OrdersAwaitedBy(StepState step) =>
        AwaitedBy(step) is { } awaited ? OrdersIn(awaited).Where(order => order.IsOpen) : [];

    /// <summary>In ticks: when the last of the deliveries that a step awaits is expected. Now, if there is none.</summary>
    public double ExpectedDeliveries(StepState step, Level level)
    {
        var last = state.Now;
        foreach (var delivery in AwaitedBy(step)?.Deliveries ?? [])
            last = Ticks.Later(last, ArrivalOf(delivery) ?? delivery.ExpectedAt(state, level));
        return last;
    }

    /// <summary>In ticks: when the last came of the things that a step awaited. Before all time, if there was none.</summary>
    public double SuppliedAt(StepState step) => LastSupplyOf(step).At;

    /// <summary>Of the things that a step awaited, the delivery or the order that came last. Neither, if none has come.</summary>
    public (double At, Delivery? Delivery, OrderState? Order) LastSupplyOf(StepState step)
    {
        (double At, Delivery? Delivery, OrderState? Order) last = (-Ticks.Never, null, null);
        if (step.Step.Awaited is not { } awaited)
            return last;
        foreach (var delivery in awaited.Deliveries)
        {
            if (ArrivalOf(delivery) is { } at && at >= last.At)
                last = (at, delivery, null);
        }

        foreach (var order in OrdersIn(awaited))
        {
            if (order.IsComplete && order.LastDelivery >= last.At)
                last = (order.LastDelivery, null, order);
        }

        return last;
    }

    /// <summary>Whether a step lacks a material for good, or awaits an order that is cancelled or cannot finish.</summary>
    public bool NeverSupplies(RecipeStep step) =>
        step.Awaited is { } awaited && (awaited.IsLacking || OrdersIn(awaited).Any(order => order.IsAbandoned));

    /// <inheritdoc cref="NeverSupplies(RecipeStep)"/>
    public bool NeverSupplies(StepState step) => AwaitedBy(step) is not null && NeverSupplies(step.Step);

    /// <summary>Whether a step awaits an order that may go on once some service has joined.</summary>
    public bool AwaitsShelvedOrder(StepState step) => OrdersAwaitedBy(step).Any(order => order.IsShelved);

    /// <summary>The open orders that are made for an order, at any depth.</summary>
    public List<OrderState> OrdersMadeFor(OrderState order)
    {
        var made = new List<OrderState>();
        var users = new HashSet<string> { order.Order.Id };
        for (var number = order.Entry.Number - 1; number >= 0; number--)
        {
            var other = state.Orders[number];
            if (other.Order.Terms.MadeFor is not { } user || !users.Contains(user))
                break;
            users.Add(other.Order.Id);
            if (other.IsOpen)
                made.Add(other);
        }

        return made;
    }

    /// <summary>
    /// Gives an order that arrives now what is left. Returns the orders that are made for it, and then itself.
    /// They must be put into the book in that sequence, before any other.
    /// </summary>
    public List<ShopOrder> Admit(ShopOrder arriving)
    {
        if (!arriving.Traits.HasFlag(Traits.Supplies))
            return [arriving];
        var allotter = new Allotter(state.Model.Bill, given);
        var family = Allot(allotter, arriving);
        var shares = family.SelectMany(order => order.Shares).ToList();
        var purchases = shares.Select(share => share.Delivery).OfType<Delivery>().Where(delivery => delivery.Receipt is null);
        deliveries = deliveries.AddRange(purchases.Distinct());
        given = allotter.Given;
        lacksAny |= shares.Exists(share => share.IsLacking);
        IsInUse = true;

        var numbers = family.Index().ToDictionary(entry => entry.Item.Id, entry => state.Orders.Count + entry.Index);
        int NumberOf(string id) => numbers.TryGetValue(id, out var number) ? number : Find(id)?.Entry.Number ?? -1;
        ShopOrder Compiled(Order order) => order.MadeFor is null ? arriving : state.Model.Compile(order).MadeFor(arriving);
        return family.ConvertAll(order => Awaited.SetIn(Compiled(order), order.Shares, NumberOf));
    }

    /// <summary>Why an order from outside the scenario cannot be admitted, or null if it can.</summary>
    public string? FaultOf(ShopOrder arriving)
    {
        if (!arriving.Traits.HasFlag(Traits.Supplies))
            return null;
        foreach (var id in arriving.Terms.After)
        {
            if (Find(id) is not { } awaited)
                return $"no order \"{id}\". {Suggestion.For(id, state.Orders.Select(order => order.Order.Id))}";
            if (awaited.IsCancelled || awaited.IsDeclined)
                return $"{arriving.Id} comes after {id}, which will never be complete.";
        }

        var family = Allot(new Allotter(state.Model.Bill, given), arriving);
        if (family.Find(order => order.MadeFor is not null && Find(order.Id) is not null) is { } clash)
            return $"the order {clash.Id} is known already, and {arriving.Id} would make one of that name. Give it another id.";
        if (family.SelectMany(order => order.Shares).FirstOrDefault(share => share.IsLacking) is { } lack)
            return $"too little of {lack.Material} is left for {arriving.Id}, and it has no lead_time.";
        return null;
    }

    private static Awaited? AwaitedBy(StepState step) => step.Start.Unit is null ? step.Step.Awaited : null;

    private bool IsThere(Awaited awaited)
    {
        foreach (var number in awaited.Orders)
        {
            if (!state.Orders[number].IsComplete)
                return false;
        }

        foreach (var delivery in awaited.Deliveries)
        {
            if (ArrivalOf(delivery) is null)
                return false;
        }

        return !awaited.IsLacking;
    }

    private IEnumerable<OrderState> OrdersIn(Awaited awaited) => awaited.Orders.Select(number => state.Orders[number]);

    private OrderState? Find(string id) => state.Orders.FirstOrDefault(order => order.Order.Id == id);

    /// <summary>An order of a stream has the terms of its pattern, under a name and a release of its own.</summary>
    private List<Order> Allot(Allotter allotter, ShopOrder arriving)
    {
        var terms = arriving.Terms with { Id = arriving.Id, Release = Ticks.ToUnits(arriving.Release) };
        return allotter.Allot(terms, Ticks.ToUnits(state.Now));
    }
}
