namespace CMfgTwin.Core;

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
