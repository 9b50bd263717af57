namespace CMfgTwin.Core;

/// <summary>The orders that the shop knows, which of them are open, and what the closed ones add up to.</summary>
internal sealed class OrderBook
{
    private readonly List<OrderState> all = [];
    private readonly List<OrderState> open = [];
    private Totals completed;

    public OrderBook() { }

    /// <summary>Orders that are closed never change, and are shared.</summary>
    private OrderBook(OrderBook other)
    {
        all = other.all.ConvertAll(order => order.IsOpen ? order.Copy() : order);
        open = all.FindAll(order => order.IsOpen);
        completed = other.completed;
        OpenCount = other.OpenCount;
        HasMissedLimit = other.HasMissedLimit;
    }

    /// <summary>The scenario's orders, then the urgent ones as they arrived.</summary>
    public IReadOnlyList<OrderState> All => all;

    public int OpenCount { get; private set; }

    public ref readonly Totals Completed => ref completed;

    /// <summary>Whether a complete order has missed its deadline, its budget or a least rating.</summary>
    public bool HasMissedLimit { get; private set; }

    public OrderBook Copy() => new(this);

    public List<OrderState> Open()
    {
        if (open.Count > OpenCount)
            open.RemoveAll(order => !order.IsOpen);
        return open;
    }

    public void Admit(OrderState order)
    {
        all.Add(order);
        open.Add(order);
        OpenCount++;
    }

    public void Decline(OrderState order)
    {
        order.IsDeclined = true;
        completed.Cost += order.Order.Terms.DeclineCost ?? 0;
        Close(order);
    }

    public void CloseIfOver(OrderState order)
    {
        if (!order.IsOpen || (order.IsAbandoned ? order.StepsLeft > 0 : order.PartsToDeliver > 0))
            return;
        if (order.IsCancelled && Array.Exists(order.Parts, part => part.Status == PartStatus.Travelling))
            return;
        Close(order);
        if (order.IsCancelled)
            completed.Cost += order.Cost;
        if (!order.IsAbandoned)
            Complete(order);
    }

    private void Close(OrderState order)
    {
        order.IsOpen = false;
        OpenCount--;
    }

    private void Complete(OrderState order)
    {
        var ratings = default(Ratings);
        var count = order.Routes is null ? order.Steps.Length : order.Steps.Count(step => step.Status == StepStatus.Done);
        foreach (var step in order.Steps)
        {
            if (step.Status == StepStatus.Done)
                ratings += Ratings.ShareOf(step.Planned.Offer, count);
        }

        completed.Add(order.Order, order.LastDelivery, order.Cost, ratings);
        HasMissedLimit |= order.Order.MissesLimit(order.LastDelivery, order.Cost, ratings);
    }
}
