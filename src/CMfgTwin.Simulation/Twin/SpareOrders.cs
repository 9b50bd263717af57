namespace CMfgTwin.Simulation;

/// <summary>
/// Keeps the steps and parts of the orders that streams brought, for the next future on the same thread.
/// To allocate them anew took a quarter of an open shop's time.
/// </summary>
internal sealed class SpareOrders
{
    private readonly Dictionary<Recipe, Shelf> shelves = new(ReferenceEqualityComparer.Instance);

    /// <summary>An order whose quantity or materials give it a recipe of its own has no shelf, and is made anew.</summary>
    public SpareOrders(ShopModel model)
    {
        foreach (var pattern in model.Streams.SelectMany(stream => stream.Patterns))
            shelves.TryAdd(pattern.Recipe, new Shelf(new OrderState(pattern, model.Network.Origin)));
    }

    /// <summary>Nobody may look at the orders of the earlier future any more.</summary>
    public void TakeAllBack()
    {
        foreach (var shelf in shelves.Values)
            shelf.InUse = 0;
    }

    /// <summary>An order to which nothing has happened yet.</summary>
    public OrderState StateOf(ShopOrder order, int origin)
    {
        if (order.IsUrgent || order.IsMade || !shelves.TryGetValue(order.Recipe, out var shelf))
            return new OrderState(order, origin);
        if (shelf.InUse == shelf.Orders.Count)
            shelf.Orders.Add(new OrderState(order, origin));
        var state = shelf.Orders[shelf.InUse++];
        state.CopyFrom(shelf.Blank, units: []);
        state.Order = order;
        return state;
    }

    private sealed class Shelf(OrderState blank)
    {
        public OrderState Blank => blank;

        public List<OrderState> Orders { get; } = [];

        public int InUse { get; set; }
    }
}
