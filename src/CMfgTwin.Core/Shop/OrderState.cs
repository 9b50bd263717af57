namespace CMfgTwin.Core;

/// <summary>How far an order has come. Only <see cref="ShopState"/> changes it, and its steps and parts.</summary>
internal sealed class OrderState
{
    public OrderState(ShopOrder order, int origin)
    {
        Order = order;
        Steps = new StepState[order.Recipe.Steps.Length];
        for (var step = 0; step < Steps.Length; step++) Steps[step] = new StepState(this, order.Recipe.Steps[step]);
        Parts = new PartState[order.Recipe.Links.Length];
        for (var link = 0; link < Parts.Length; link++) Parts[link] = new PartState(this, order.Recipe.Links[link]) { Place = origin, Source = origin };
        (PartsToDeliver, StepsLeft) = (order.Recipe.ExitCount, Steps.Length);
        if (order.Recipe.Forks.Length > 0) Routes = new RouteState(this);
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
        var copy = new OrderState(Order, Network.Anywhere) { PartsToDeliver = PartsToDeliver, StepsLeft = StepsLeft, LastDelivery = LastDelivery, Cost = Cost, Promised = Promised, Delay = Delay };
        (copy.IsReleased, copy.IsAbandoned, copy.IsCancelled, copy.IsDeclined, copy.IsOpen) = (IsReleased, IsAbandoned, IsCancelled, IsDeclined, IsOpen);
        if (Routes is not null) copy.Routes?.CopyFrom(Routes);
        foreach (var (to, from) in copy.Steps.Zip(Steps))
        {
            (to.Status, to.Option, to.PlannedStart, to.FirstPlannedStart) = (from.Status, from.Option, from.PlannedStart, from.FirstPlannedStart);
            (to.Start, to.End, to.TimesSpoilt, to.TimesFailed) = (from.Start, from.End, from.TimesSpoilt, from.TimesFailed);
        }

        foreach (var (to, from) in copy.Parts.Zip(Parts))
        {
            (to.Status, to.Place, to.Since, to.Source, to.Departure, to.TripsStarted) = (from.Status, from.Place, from.Since, from.Source, from.Departure, from.TripsStarted);
            (to.IsNeeded, to.MayBeNeeded, to.IsHeld) = (from.IsNeeded, from.MayBeNeeded, from.IsHeld);
        }

        return copy;
    }
}

internal enum StepStatus
{
    Pending,
    Running,
    Paused,
    Done,
    Abandoned,

    /// <summary>It is not on the route as that stands.</summary>
    Dormant,
}

internal sealed class StepState(OrderState order, RecipeStep step)
{
    public const int Unplanned = -1;

    private RecipeOption? planned;

    public OrderState Order => order;

    public RecipeStep Step => step;

    public StepStatus Status { get; set; }

    /// <summary>Which of the step's options the plan in force takes.</summary>
    public int Option
    {
        get;
        set => (field, planned) = (value, value == Unplanned ? null : step.Options[value]);
    } = Unplanned;

    /// <summary>Its start in the plan in force.</summary>
    public double PlannedStart { get; set; }

    /// <summary>The same in the first plan, or -1 if that does not hold it.</summary>
    public double FirstPlannedStart { get; set; } = -1;

    /// <summary>When and where its latest attempt started.</summary>
    public (double At, UnitState? Unit) Start { get; set; }

    /// <summary>When it was done.</summary>
    public double End { get; set; }

    /// <summary>How often outages have spoilt its work.</summary>
    public int TimesSpoilt { get; set; }

    /// <summary>How often it has failed its inspection.</summary>
    public int TimesFailed { get; set; }

    public RecipeOption Planned => planned ?? throw new InvalidOperationException("The step has no option.");

    public bool IsUnderWay => Status is StepStatus.Running or StepStatus.Paused;

    /// <summary>False while chance may still take it off the route.</summary>
    public bool IsSure => order.Routes?.IsKnown(step.Needs) != false;
}

internal enum PartStatus
{
    NotMade,
    Waiting,
    Travelling,
    Delivered,
}

internal sealed class PartState(OrderState order, Link link)
{
    public OrderState Order => order;

    public Link Link => link;

    public PartStatus Status { get; set; }

    /// <summary>Where it waits, or where its trip ends.</summary>
    public int Place { get; set; }

    /// <summary>When it was made, or last arrived.</summary>
    public double Since { get; set; }

    /// <summary>Where it was made.</summary>
    public int Source { get; set; }

    /// <summary>Where and when its latest trip started.</summary>
    public (int Place, double At) Departure { get; set; }

    public int TripsStarted { get; set; }

    /// <summary>Whether its link is on the route as that stands.</summary>
    public bool IsNeeded { get; set; } = true;

    /// <summary>The same, for some route that the planner can still pick.</summary>
    public bool MayBeNeeded { get; set; } = true;

    /// <summary>Whether it has nowhere to go, or must stay until chance has picked its way.</summary>
    public bool IsHeld { get; set; }

    /// <summary>Whether it waits, and knows where it is wanted.</summary>
    public bool IsFreeToGo => this is { Status: PartStatus.Waiting, IsHeld: false, Consumer: null or { Status: StepStatus.Pending, Option: not StepState.Unplanned }, Order.IsCancelled: false };

    /// <summary>The step that waits for it, or null if it is bound for the destination.</summary>
    public StepState? Consumer { get; } = link.To == Link.Outside ? null : order.Steps[link.To];

    /// <summary>The step that makes it, or null for material.</summary>
    public StepState? Maker => link.From == Link.Outside ? null : order.Steps[link.From];
}
