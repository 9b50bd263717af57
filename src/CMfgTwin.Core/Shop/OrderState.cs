namespace CMfgTwin.Core;

/// <summary>How far an order has come. Only <see cref="ShopState"/> changes it, and its steps and parts.</summary>
internal sealed class OrderState
{
    public OrderState(ShopOrder order, int origin)
    {
        Order = order;
        Steps = new StepState[order.Recipe.Steps.Length];
        for (var step = 0; step < Steps.Length; step++)
            Steps[step] = new StepState(this, order.Recipe.Steps[step]);
        Parts = new PartState[order.Recipe.Links.Length];
        for (var link = 0; link < Parts.Length; link++)
            Parts[link] = new PartState(this, order.Recipe.Links[link]) { Place = origin, Source = origin };
        (PartsToDeliver, StepsLeft) = (order.Recipe.ExitCount, Steps.Length);
        if (order.Recipe.Forks.Length > 0)
            Routes = new RouteState(this);
    }

    public ShopOrder Order { get; set; }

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

    public bool IsCancelled { get; set; }

    public bool IsDeclined { get; set; }

    /// <summary>Whether anything is still to happen to it.</summary>
    public bool IsOpen { get; set; } = true;

    public bool IsComplete => PartsToDeliver == 0 && !IsAbandoned;

    public bool IsUnfinished => IsAbandoned && !IsCancelled;

    public double ExpectedRelease(double now) => Delay?.ExpectedEnd(now) ?? Order.Release;

    /// <summary>Its steps still name the units of this state.</summary>
    public OrderState Copy()
    {
        var copy = new OrderState(Order, Network.Anywhere)
        {
            PartsToDeliver = PartsToDeliver,
            StepsLeft = StepsLeft,
            LastDelivery = LastDelivery,
            Cost = Cost,
            Promised = Promised,
            Delay = Delay,
        };
        copy.IsReleased = IsReleased;
        copy.IsAbandoned = IsAbandoned;
        copy.IsCancelled = IsCancelled;
        copy.IsDeclined = IsDeclined;
        copy.IsOpen = IsOpen;
        if (Routes is not null)
            copy.Routes?.CopyFrom(Routes);
        foreach (var (to, from) in copy.Steps.Zip(Steps))
        {
            to.Status = from.Status;
            to.Option = from.Option;
            to.PlannedStart = from.PlannedStart;
            to.FirstPlannedStart = from.FirstPlannedStart;
            to.Start = from.Start;
            to.End = from.End;
            to.TimesSpoilt = from.TimesSpoilt;
            to.TimesFailed = from.TimesFailed;
        }

        foreach (var (to, from) in copy.Parts.Zip(Parts))
        {
            to.Status = from.Status;
            to.Place = from.Place;
            to.Since = from.Since;
            to.Source = from.Source;
            to.Departure = from.Departure;
            to.TripsStarted = from.TripsStarted;
            to.IsNeeded = from.IsNeeded;
            to.MayBeNeeded = from.MayBeNeeded;
            to.IsHeld = from.IsHeld;
        }

        return copy;
    }
}
