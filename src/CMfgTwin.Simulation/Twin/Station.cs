using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>A lane on the floor, with its machines. Its kind decides which of the steps that wait for it starts when.</summary>
internal abstract class Station
{
    private readonly Event wakeUp;
    private double alarm = -1;
    private bool isClosed;

    /// <summary>The end of the shift in which it last found itself open.</summary>
    private double openUntil = double.NegativeInfinity;

    protected Station(ShopFloor floor, Lane lane)
    {
        Floor = floor;
        Lane = lane;
        wakeUp = floor.Clock.CreateSignal(() => floor.Check(this));
        Machines = new Machine[lane.UnitCount];
        for (var unit = 0; unit < Machines.Length; unit++)
            Machines[unit] = new Machine(floor, this, floor.State.Units[lane.FirstUnit + unit]);
    }

    public Lane Lane { get; }

    public Machine[] Machines { get; }

    public bool IsToBeChecked { get; set; }

    public int IdleCount
    {
        get
        {
            var idle = 0;
            foreach (var machine in Machines)
                idle += machine.Unit.IsIdle ? 1 : 0;
            return idle;
        }
    }

    protected ShopFloor Floor { get; }

    public void StartWork()
    {
        var hasSteps = TidyQueue();
        var opens = Floor.Clock.Now < openUntil ? Floor.Clock.Now : AskCalendar();
        isClosed = opens > Floor.Clock.Now;
        if (isClosed && hasSteps)
            WakeAt(opens);

        var idle = 0;
        foreach (var machine in Machines)
        {
            if (machine.Unit.IsIdle)
                idle++;
            else if (machine.Unit.IsPaused || Lane.HasBatches)
                GoOn(machine);
        }

        StartSteps(idle);
    }

    /// <summary>Forgets the steps that are over. Returns whether any is left, be it waiting or under way.</summary>
    protected abstract bool TidyQueue();

    /// <summary>The lane has so many idle units. It may be closed, and then only work of no length can start.</summary>
    protected abstract void StartSteps(int idle);

    /// <summary>The set-up that a step needs if it goes next. A lane with set-ups has one unit.</summary>
    protected Changeover? SetupFor(StepState step) => Lane.Setups?.Between(Machines[0].Unit.Family, step.Step.Family);

    /// <summary>For a step without helpers. Returns whether it needs a set-up first.</summary>
    protected bool TrySetUp(StepState step)
    {
        if (SetupFor(step) is not { } setup)
            return false;
        if (IsTimeToSetUp(step, setup))
            Machines[0].SetUp(step, setup);
        return true;
    }

    /// <summary>None is begun for a route that chance may not pick. If it is too early, the station wakes in time.</summary>
    protected bool IsTimeToSetUp(StepState step, Changeover setup)
    {
        var (option, length) = (step.Planned, setup.TimeAt(Level.Nominal));
        if (!step.IsSure || !HasCome(option.SetupLane.FirstStart(Floor.Clock.Now, splits: true, length)))
            return false;
        var isPutOff = Floor.State.Model.Scenario.Conventions.SetupsJustInTime && !option.HasSetupHelpers;
        return !isPutOff || HasCome(TimeToSetUp(step, length));
    }

    /// <summary>
    /// For a step that needs nothing but its parts and this lane. If it is too early, the station wakes in time.
    /// </summary>
    protected bool CanStart(StepState step)
    {
        if ((isClosed && step.NominalTicks > 0) || !Floor.State.HasItsParts(step))
            return false;
        if (step.Step is { NotBefore: 0, Splits: true })
            return true;
        return HasCome(Lane.FirstStart(Ticks.Later(Floor.Clock.Now, step.Step.NotBefore), step.Step.Splits, step.NominalTicks));
    }

    protected void Start(StepState step)
    {
        var machine = FirstIdle();
        machine.Load(step);
        machine.TakeOver();
    }

    /// <summary>There must be one.</summary>
    protected Machine FirstIdle()
    {
        var index = 0;
        while (!Machines[index].Unit.IsIdle)
            index++;
        return Machines[index];
    }

    /// <summary>Whether an instant has come. If it is still to come, the station wakes then.</summary>
    protected bool HasCome(double time)
    {
        if (time <= Floor.Clock.Now)
            return true;
        if (time < Ticks.Never)
            WakeAt(time);
        return false;
    }

    /// <summary>Returns when the lane is open next, which may be now.</summary>
    private double AskCalendar()
    {
        var opens = Lane.NextOpen(Floor.Clock.Now);
        if (opens == Floor.Clock.Now)
            openUntil = Lane.Hours?.NextChange(opens) ?? Ticks.Never;
        return opens;
    }

    /// <summary>Paused work goes on once all of its units are up and open. To await its last pieces needs no shift.</summary>
    private void GoOn(Machine machine)
    {
        machine.ReviewBatch();
        var unit = machine.Unit;
        if (unit is not { IsPaused: true, Step: not null, IsTeamDown: false })
            return;
        if (unit.IsStarved || HasCome(unit.WorkLane.NextOpen(Floor.Clock.Now)))
            machine.Resume();
    }

    /// <summary>In time for the step's planned start, or when the step is ready if that is sooner.</summary>
    private double TimeToSetUp(StepState step, double length)
    {
        var ready = Floor.State.HasItsParts(step) ? step.Step.NotBefore : Ticks.Never;
        if (step.MayOverlap && Lane.HasBatches)
            ready = Ticks.Later(ready, Floor.Overlaps.LastPiecesIfMade(step));
        return Math.Min(ready, step.Planned.SetupLane.LatestStart(step.SolvedStart, length));
    }

    private void WakeAt(double time)
    {
        if (alarm > Floor.Clock.Now && alarm <= time)
            return;
        alarm = time;
        Floor.Clock.Schedule(wakeUp, time, Phase.Alarms, Lane.FirstUnit);
    }
}
