namespace CMfgTwin.Core;

/// <summary>The orders that the shop knows, which of them are open, and what the closed ones add up to.</summary>
internal sealed class OrderBook
{
    private readonly List<OrderState> all = [];
    private readonly List<OrderState> open = [];
    private Totals completed;

    /// <summary>The scenario's orders, then the others as they arrived.</summary>
    public IReadOnlyList<OrderState> All => all;

    public int OpenCount { get; private set; }

    /// <summary>Of all orders.</summary>
    public int StepCount { get; private set; }

    /// <inheritdoc cref="StepCount"/>
    public int PartCount { get; private set; }

    public ref readonly Totals Completed => ref completed;

    /// <summary>
    /// Whether a complete order has missed its deadline, its budget or a least rating; or a forbidden set-up was begun.
    /// </summary>
    public bool HasMissedLimit { get; private set; }

    public void MissLimit() => HasMissedLimit = true;

    /// <summary>The book must be empty, or a copy of the other. Closed orders never change, and are shared.</summary>
    public void CopyFrom(OrderBook other, UnitState[] units)
    {
        for (var number = all.Count; number < other.all.Count; number++)
        {
            var order = other.all[number];
            all.Add(order.IsOpen ? new OrderState(order.Order, Network.Anywhere) : order);
        }

        all.RemoveRange(other.all.Count, all.Count - other.all.Count);
        open.Clear();
        for (var number = 0; number < all.Count; number++)
        {
            if (!other.all[number].IsOpen)
                continue;
            all[number].CopyFrom(other.all[number], units);
            AddOpen(all[number]);
        }

        completed = other.completed;
        OpenCount = other.OpenCount;
        StepCount = other.StepCount;
        PartCount = other.PartCount;
        HasMissedLimit = other.HasMissedLimit;
    }

    /// <summary>This book's own step, given that of a book which it is a copy of.</summary>
    public StepState CopyOf(StepState step) => all[step.Order.Entry.Number].Steps[step.Index];

    public List<OrderState> Open()
    {
        if (open.Count == OpenCount)
            return open;
        open.RemoveAll(order => !order.IsOpen);
        for (var position = 0; position < open.Count; position++)
            open[position].OpenPosition = position;
        return open;
    }

    public void Admit(OrderState order)
    {
        order.Entry = new BookEntry(all.Count, StepCount, PartCount);
        all.Add(order);
        AddOpen(order);
        OpenCount++;
        StepCount += order.Steps.Length;
        PartCount += order.Parts.Length;
    }

    public void Decline(OrderState order)
    {
        order.IsDeclined = true;
        completed.Cost += order.Order.Terms.DeclineCost ?? 0;
        Close(order);
    }

    public void CloseIfOver(OrderState order)
    {
        if (!order.IsOpen || order.IsShelved || (order.IsAbandoned ? order.StepsLeft > 0 : order.PartsToDeliver > 0))
            return;
        if (order.IsCancelled && Array.Exists(order.Parts, part => part.Status == PartStatus.Travelling))
            return;
        Close(order);
        if (order.IsCancelled)
            completed.Cost += order.Cost;
        if (!order.IsAbandoned)
            Complete(order);
    }

    private void AddOpen(OrderState order)
    {
        order.OpenPosition = open.Count;
        open.Add(order);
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
