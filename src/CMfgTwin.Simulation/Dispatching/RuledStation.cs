namespace CMfgTwin.Simulation;

/// <summary>A station at which a free unit takes the waiting step that a rule ranks first.</summary>
internal class RuledStation : Station
{
    /// <summary>Set while it looks among the steps that need no forbidden set-up.</summary>
    private bool wantsAllowed;

    public RuledStation(ShopFloor floor, Lane lane, Seating seating)
        : base(floor, lane)
    {
        Seating = seating;
        Queue = new RankedQueue(CanBegin);
    }

    /// <summary>It is as the shop stood at the last <see cref="Seating.Refresh"/>.</summary>
    public RankedQueue Queue { get; }

    protected Seating Seating { get; }

    /// <summary>The step that a set-up was made for goes next.</summary>
    protected StepState? SetUpFor { get; set; }

    protected override bool TidyQueue()
    {
        Seating.Refresh();
        return !Queue.IsEmpty;
    }

    protected override void StartSteps(int idle)
    {
        for (; idle > 0 && NextStep() is { } step; idle--)
        {
            SetUpFor = TrySetUp(step) ? step : null;
            if (SetUpFor is null)
                Start(step);
        }
    }

    /// <summary>For the step that a set-up was made for.</summary>
    protected virtual bool CanGoOn(StepState step) => CanStart(step);

    /// <summary>In closed hours, a step of no length that needs a real set-up must not hold up those that need none.</summary>
    protected virtual bool CanBegin(StepState step)
    {
        if (!CanStart(step) || IsShunned(step))
            return false;
        var now = Floor.Clock.Now;
        var setup = Lane.Setups?.NominalTime(Machines[0].Unit.Family, step.Step.Family) ?? 0;
        return Lane.FirstStart(now, splits: true, setup) == now;
    }

    /// <summary>Whether it is passed over for now, since it needs a forbidden set-up.</summary>
    protected bool IsShunned(StepState step) => wantsAllowed && SetupFor(step)?.Ban is not null;

    protected StepState? NextStep()
    {
        Seating.Refresh();
        if (SetUpFor is not null && Seating.WaitsIn(Queue, SetUpFor) && CanGoOn(SetUpFor))
            return SetUpFor;
        var origin = Seating.Rule.OriginAt(Floor.Clock.Now);
        return (Floor.State.Model.Network.HasForbiddenSetups ? NextAllowed(origin) : null) ?? Queue.Next(origin);
    }

    private StepState? NextAllowed(double origin)
    {
        wantsAllowed = true;
        var step = Queue.Next(origin);
        wantsAllowed = false;
        return step;
    }
}
