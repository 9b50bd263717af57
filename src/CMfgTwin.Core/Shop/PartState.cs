namespace CMfgTwin.Core;

internal sealed class PartState(OrderState order, Link link, int index)
{
    public OrderState Order => order;

    public Link Link => link;

    public Handover Handover => link.Handover;

    /// <summary>When its longest wait runs out. Never, if it has none or its maker is not done.</summary>
    public double LastStartOfNext =>
        IsNeeded && Maker is { Status: StepStatus.Done } maker ? maker.End + Handover.MaxWait : Ticks.Never;

    /// <summary>Among all parts that the shop knows.</summary>
    public int Number => order.Entry.FirstPart + index;

    public PartStatus Status { get; set; }

    /// <summary>Where it waits, or where its trip ends.</summary>
    public int Place { get; set; }

    /// <summary>When it was made, ended its wait, or last arrived.</summary>
    public double Since { get; set; }

    /// <summary>Where it was made.</summary>
    public int Source { get; set; }

    /// <summary>Where and when its latest trip started.</summary>
    public (int Place, double At) Departure { get; set; }

    public int TripsStarted { get; set; }

    /// <summary>Whether it was made before its maker's end. All that is said of it is then true of its first pieces.</summary>
    public bool IsAhead { get; set; }

    /// <summary>What its wait and its finished trips took. Its last pieces go the same way, and take as long.</summary>
    public double Lag { get; set; }

    /// <summary>Whether its link is on the route as that stands.</summary>
    public bool IsNeeded { get; set; } = true;

    /// <summary>The same, for some route that the planner can still pick.</summary>
    public bool MayBeNeeded { get; set; } = true;

    /// <summary>Whether it has nowhere to go, or must stay until chance has picked its way.</summary>
    public bool IsHeld { get; set; }

    /// <summary>Whether it waits, and knows where it is wanted.</summary>
    public bool IsFreeToGo => Status == PartStatus.Waiting && !IsHeld && !order.IsCancelled && HasTarget;

    /// <summary>The step that waits for it, or null if it is bound for the destination.</summary>
    public StepState? Consumer { get; } = link.To == Link.Outside ? null : order.Steps[link.To];

    /// <summary>The step that makes it, or null for material.</summary>
    public StepState? Maker { get; } = link.From == Link.Outside ? null : order.Steps[link.From];

    private bool HasTarget => Consumer is null or { Status: StepStatus.Pending, Option: not StepState.Unplanned };

    /// <summary>Takes on the condition of the same part in another state.</summary>
    public void CopyFrom(PartState other)
    {
        Status = other.Status;
        Place = other.Place;
        Since = other.Since;
        Source = other.Source;
        Departure = other.Departure;
        TripsStarted = other.TripsStarted;
        IsAhead = other.IsAhead;
        Lag = other.Lag;
        IsNeeded = other.IsNeeded;
        MayBeNeeded = other.MayBeNeeded;
        IsHeld = other.IsHeld;
    }
}

internal enum PartStatus
{
    NotMade,

    /// <summary>It is made, but its wait is not over.</summary>
    Resting,
    Waiting,
    Travelling,
    Delivered,
}
