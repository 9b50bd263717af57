namespace CMfgTwin.Core;

/// <summary>How far an order has come. Only <see cref="ShopState"/> changes it, and its steps and parts.</summary>
internal sealed class OrderState
{
    public OrderState(ShopOrder order, int origin)
    {
        Order = order;
        LastDelivery = Math.Min(0, order.Release);
        Steps = new StepState[order.Recipe.Steps.Length];
        for (var step = 0; step < Steps.Length; step++)
            Steps[step] = new StepState(this, order.Recipe.Steps[step], step);
        Parts = new PartState[order.Recipe.Links.Length];
        for (var link = 0; link < Parts.Length; link++)
            Parts[link] = new PartState(this, order.Recipe.Links[link], link) { Place = origin, Source = origin };
        (PartsToDeliver, StepsLeft) = (order.Recipe.ExitCount, Steps.Length);
        if (order.Recipe.Forks.Length > 0)
            Routes = new RouteState(this);
    }

    public ShopOrder Order { get; set; }

    /// <summary>It gets this when the book admits it.</summary>
    public BookEntry Entry { get; set; }

    /// <summary>Its position in the list that <see cref="OrderBook.Open"/> last gave.</summary>
    public int OpenPosition { get; set; }

    public StepState[] Steps { get; }

    public PartState[] Parts { get; }

    /// <summary>Null for an order without a choice of routes.</summary>
    public RouteState? Routes { get; }

    public int PartsToDeliver { get; set; }

    /// <summary>The steps on its route that are neither done nor abandoned.</summary>
    public int StepsLeft { get; set; }

    /// <summary>When the latest of its parts reached the destination.</summary>
    public double LastDelivery { get; set; }

    /// <summary>What its set-ups, changes, finished steps and trips have cost.</summary>
    public double Cost { get; set; }

    /// <summary>Its completion in the latest plan that a solver made, or in the first that held it.</summary>
    public double? Promised { get; set; }

    /// <summary>Null unless its material is, or was, late.</summary>
    public Wait? Delay { get; set; }

    public bool IsReleased { get; set; }

    /// <summary>It will never be complete: it is cancelled, or a step of it can never be done.</summary>
    public bool IsAbandoned { get; set; }

    /// <summary>It is abandoned only until some service joins.</summary>
    public bool IsShelved { get; set; }

    public bool IsCancelled { get; set; }

    public bool IsDeclined { get; set; }

    /// <summary>Whether anything is still to happen to it.</summary>
    public bool IsOpen { get; set; } = true;

    public bool IsComplete => PartsToDeliver == 0 && !IsAbandoned;

    public bool IsUnfinished => IsAbandoned && !IsCancelled;

    public double ExpectedRelease(double now) => Delay?.ExpectedEnd(now) ?? Order.Release;

    public void Release(double at)
    {
        IsReleased = true;
        foreach (var link in Order.Recipe.Entries)
            (Parts[link].Status, Parts[link].Since) = (PartStatus.Waiting, at);
    }

    /// <summary>Makes its abandoned steps pending again, with no options.</summary>
    public void Revive()
    {
        IsShelved = IsAbandoned = false;
        foreach (var step in Steps.Where(step => step.Status == StepStatus.Abandoned))
        {
            (step.Status, step.Option) = (StepStatus.Pending, StepState.Unplanned);
            StepsLeft++;
        }
    }

    /// <summary>Takes on the condition of the same order in another state. The units are those of its own.</summary>
    public void CopyFrom(OrderState other, UnitState[] units)
    {
        Order = other.Order;
        Entry = other.Entry;
        PartsToDeliver = other.PartsToDeliver;
        StepsLeft = other.StepsLeft;
        LastDelivery = other.LastDelivery;
        Cost = other.Cost;
        Promised = other.Promised;
        Delay = other.Delay;
        IsReleased = other.IsReleased;
        IsAbandoned = other.IsAbandoned;
        IsShelved = other.IsShelved;
        IsCancelled = other.IsCancelled;
        IsDeclined = other.IsDeclined;
        IsOpen = other.IsOpen;
        if (other.Routes is not null)
            Routes?.CopyFrom(other.Routes);
        for (var step = 0; step < Steps.Length; step++)
            Steps[step].CopyFrom(other.Steps[step], units);
        for (var part = 0; part < Parts.Length; part++)
            Parts[part].CopyFrom(other.Parts[part]);
    }
}

/// <summary>An order's number among all that the shop knows, and the numbers of its first step and its first part.</summary>
internal readonly record struct BookEntry(int Number, int FirstStep, int FirstPart);
