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
    }

    public ShopOrder Order { get; }

    public StepState[] Steps { get; }

    public PartState[] Parts { get; }

    public int PartsToDeliver { get; set; }

    /// <summary>The steps that are neither done nor abandoned.</summary>
    public int StepsLeft { get; set; }

    /// <summary>When the latest of its parts reached the destination.</summary>
    public double LastDelivery { get; set; }

    /// <summary>What its finished steps and trips have cost.</summary>
    public double Cost { get; set; }

    public bool IsAbandoned { get; set; }

    public bool IsComplete => PartsToDeliver == 0;

    public bool IsDeclined { get; set; }

    public bool IsOpen => !IsDeclined && (IsAbandoned ? StepsLeft > 0 : !IsComplete);
}

internal enum StepStatus
{
    Pending,
    Running,
    Paused,
    Done,
    Abandoned,
}

internal sealed class StepState(OrderState order, RecipeStep step)
{
    public const int Unplanned = -1;

    public OrderState Order => order;

    public RecipeStep Step => step;

    public StepStatus Status { get; set; }

    /// <summary>Which of the step's options the plan in force takes.</summary>
    public int Option { get; set; } = Unplanned;

    /// <summary>When its latest attempt started.</summary>
    public double Start { get; set; }

    /// <summary>When it last started or resumed.</summary>
    public double RunningSince { get; set; }

    /// <summary>The time that its latest attempt had run before that.</summary>
    public double Worked { get; set; }

    /// <summary>How often outages have spoilt its work.</summary>
    public int TimesSpoilt { get; set; }

    public RecipeOption Planned => step.Options[Option];

    public bool IsUnderWay => Status is StepStatus.Running or StepStatus.Paused;

    public double WorkedBy(double now) => Status == StepStatus.Running ? Worked + (now - RunningSince) : Worked;
}

internal enum PartStatus
{
    NotMade,
    Waiting,
    Travelling,
}

internal sealed class PartState(OrderState order, Link link)
{
    public OrderState Order => order;

    public Link Link => link;

    public PartStatus Status { get; set; }

    /// <summary>Where it waits, or where its trip ends.</summary>
    public int Place { get; set; }

    /// <summary>Where it was made.</summary>
    public int Source { get; set; }

    /// <summary>Where and when its latest trip started.</summary>
    public (int Place, double At) Departure { get; set; }

    public int TripsStarted { get; set; }

    /// <summary>The step that waits for it, or null if it is bound for the destination.</summary>
    public StepState? Consumer => link.To == Link.Outside ? null : order.Steps[link.To];
}
