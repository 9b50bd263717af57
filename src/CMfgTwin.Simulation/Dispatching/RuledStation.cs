namespace CMfgTwin.Simulation;

/// <summary>A station at which a free unit takes the waiting step that a rule ranks first.</summary>
internal sealed class RuledStation : Station
{
    private readonly Seating seating;

    /// <summary>The step that a set-up was made for goes next.</summary>
    private StepState? setUpFor;

    /// <summary>Set while it looks among the steps that need no forbidden set-up.</summary>
    private bool wantsAllowed;

    public RuledStation(ShopFloor floor, Lane lane, Seating seating)
        : base(floor, lane)
    {
        this.seating = seating;
        Queue = new RankedQueue(CanBegin);
    }

    /// <summary>It is as the shop stood at the last <see cref="Seating.Refresh"/>.</summary>
    public RankedQueue Queue { get; }

    protected override bool TidyQueue()
    {
        seating.Refresh();
        return !Queue.IsEmpty;
    }

    protected override void StartSteps(int idle)
    {
        for (; idle > 0 && NextStep() is { } step; idle--)
        {
            setUpFor = TrySetUp(step) ? step : null;
            if (setUpFor is null)
                Start(step);
        }
    }

    /// <summary>In closed hours, a step of no length that needs a real set-up must not hold up those that need none.</summary>
    private bool CanBegin(StepState step)
    {
        if (!CanStart(step) || (wantsAllowed && Lane.Setups?.Forbids(Machines[0].Unit.Family, step.Step.Family) == true))
            return false;
        var now = Floor.Clock.Now;
        var setup = Lane.Setups?.NominalTime(Machines[0].Unit.Family, step.Step.Family) ?? 0;
        return Lane.FirstStart(now, splits: true, setup) == now;
    }

    private StepState? NextStep()
    {
        seating.Refresh();
        if (setUpFor is not null && seating.WaitsIn(Queue, setUpFor) && CanStart(setUpFor))
            return setUpFor;
        var origin = seating.Rule.OriginAt(Floor.Clock.Now);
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
