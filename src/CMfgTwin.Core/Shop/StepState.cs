namespace CMfgTwin.Core;

internal sealed class StepState(OrderState order, RecipeStep step, int index)
{
    public const int Unplanned = -1;

    private RecipeOption? planned;

    public OrderState Order => order;

    /// <summary>Its recipe's step, but for the options that have been barred since.</summary>
    public RecipeStep Step { get; private set; } = step;

    /// <summary>Its position among its order's steps.</summary>
    public int Index => index;

    /// <summary>Among all steps that the shop knows.</summary>
    public int Number => order.Entry.FirstStep + index;

    public StepStatus Status { get; set; }

    /// <summary>Which of the step's options the plan in force takes.</summary>
    public int Option
    {
        get;
        set => (field, planned) = (value, value == Unplanned ? null : Step.Options[value]);
    } = Unplanned;

    /// <summary>For a live step that waits on a unit which may be gone: the option under which the plan does it again.</summary>
    public int StandIn { get; set; } = Unplanned;

    /// <summary>The <see cref="StandingPlan"/>'s count of sequences when it last stood in one.</summary>
    public int SequenceNumber { get; set; }

    /// <summary>Its start in the plan in force.</summary>
    public double PlannedStart { get; set; }

    /// <summary>By how much that start exceeds a longest wait of its parts, where the plan could not keep one.</summary>
    public double PlannedOverrun { get; set; }

    /// <summary>Its start in the first plan, or -1 if that does not hold it.</summary>
    public double FirstPlannedStart { get; set; } = -1;

    /// <summary>The same in the latest plan that a solver made, or 0. A set-up that is just in time ends then.</summary>
    public double SolvedStart { get; set; }

    /// <summary>
    /// The steps that are planned together, or were started together, share this number. 0 for a step in no batch.
    /// </summary>
    public int Batch { get; set; }

    /// <summary>When and where its latest attempt started.</summary>
    public (double At, UnitState? Unit) Start { get; set; }

    /// <summary>When it was done.</summary>
    public double End { get; set; }

    /// <summary>How long the attempt that finished it was worked on.</summary>
    public double Worked { get; set; }

    /// <summary>Null unless it has been running since the beginning, with its pieces done stated.</summary>
    public Remainder? Remainder { get; set; }

    /// <summary>How often outages have spoilt its work.</summary>
    public int TimesSpoilt { get; set; }

    /// <summary>How often it has failed its inspection.</summary>
    public int TimesFailed { get; set; }

    public RecipeOption Planned => planned ?? throw new InvalidOperationException("The step has no option.");

    public bool IsUnderWay => Status is StepStatus.Running or StepStatus.Paused;

    /// <summary>Whether no lane has to reckon with it: it is over, or off the route.</summary>
    public bool IsOutOfQueues => Status is StepStatus.Done or StepStatus.Abandoned or StepStatus.Dormant;

    /// <summary>Whether its work was spoilt or failed after the plan in force was made.</summary>
    public bool GoesAgain => PlannedStart == double.NegativeInfinity;

    /// <summary>The order's quantity, and what this step and the later ones lose; without the pieces stated as done.</summary>
    public double Pieces => Step.PiecesFor(order.Order.Quantity);

    /// <summary>That it takes in a batch.</summary>
    public double Room => Step.RoomFor(order.Order.Quantity);

    /// <summary>Its length under its planned option.</summary>
    public double NominalTicks => NominalTicksUnder(Planned);

    /// <summary>False while chance may still take it off the route.</summary>
    public bool IsSure => order.Routes?.IsKnown(Step.Needs) != false;

    /// <summary>False if no step of its order hands on its first pieces early.</summary>
    public bool MayOverlap { get; } = (order.Order.Traits & Traits.Overlap) != 0;

    /// <summary>When the last pieces of its parts, which must be there, are expected. 0 if none has come ahead.</summary>
    public double ExpectedLastPieces(double now)
    {
        var last = 0.0;
        foreach (var link in Step.Inbound)
        {
            if (order.Parts[link] is not { IsNeeded: true, IsAhead: true, Maker: { } maker } part)
                continue;
            var made = maker is { IsUnderWay: true, Start.Unit: { } unit } ? unit.ExpectedEnd(now) : maker.End;
            last = Ticks.Later(last, made + part.Lag);
        }

        return last;
    }

    public double NominalTicksUnder(RecipeOption option) => option.Offer.NominalTicks(Pieces);

    /// <summary>What it is expected to need still, after so many ticks of work.</summary>
    public double MeanTicksLeft(double worked) => Remainder?.MeanTicksLeft(worked) ?? Planned.Offer.MeanTicksLeft(worked, Pieces);

    /// <inheritdoc cref="Handover.FirstWorkOf"/>
    public double FirstWorkOf(Handover handover, double work) =>
        Remainder?.FirstWorkOf(handover, work) ?? handover.FirstWorkOf(work);

    /// <summary>No plan may put it on that service any more, or have it helped by it.</summary>
    public void Bar(int service)
    {
        RecipeOption Barred(RecipeOption option) => option.Holds(service) ? option with { IsBarred = true } : option;
        Step = Step with { Options = Array.ConvertAll(Step.Options, Barred) };
        planned = Option == Unplanned ? null : Step.Options[Option];
    }

    /// <summary>Takes on the condition of the same step in another state. The units are those of its own.</summary>
    public void CopyFrom(StepState other, UnitState[] units)
    {
        Step = other.Step;
        Status = other.Status;
        Option = other.Option;
        StandIn = other.StandIn;
        SequenceNumber = other.SequenceNumber;
        PlannedStart = other.PlannedStart;
        PlannedOverrun = other.PlannedOverrun;
        FirstPlannedStart = other.FirstPlannedStart;
        SolvedStart = other.SolvedStart;
        Batch = other.Batch;
        Start = (other.Start.At, other.Start.Unit is { } unit ? units[unit.Number] : null);
        End = other.End;
        Worked = other.Worked;
        Remainder = other.Remainder;
        TimesSpoilt = other.TimesSpoilt;
        TimesFailed = other.TimesFailed;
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
