using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>A lane on the floor, with its machines. Its kind decides which of the steps that wait for it starts when.</summary>
internal abstract class Station
{
    private readonly Event wakeUp;
    private double alarm = -1;
    private bool isClosed;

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

    protected ShopFloor Floor { get; }

    public void StartWork()
    {
        var hasSteps = TidyQueue();
        var opens = Lane.NextOpen(Floor.Clock.Now);
        isClosed = opens > Floor.Clock.Now;
        if (isClosed && (hasSteps || Machines[0].Unit.IsPaused))
            WakeAt(opens);

        var idle = 0;
        foreach (var machine in Machines)
        {
            if (machine.Unit is { IsDown: false, IsPaused: true } && !isClosed)
                machine.Resume();
            else if (machine.IsIdle)
                idle++;
        }

        StartSteps(idle);
    }

    /// <summary>Forgets the steps that are over. Returns whether any is left, be it waiting or under way.</summary>
    protected abstract bool TidyQueue();

    /// <summary>The lane has so many idle units. It may be closed, and then only work of no length can start.</summary>
    protected abstract void StartSteps(int idle);

    /// <summary>Returns whether the step needs a set-up first. None is begun for a route that chance may not pick.</summary>
    protected bool TrySetUp(StepState step)
    {
        if (Lane.Setups?.Between(Machines[0].Unit.Family, step.Step.Family) is not { } setup)
            return false;
        var length = setup.TimeAt(Level.Nominal);
        if (!step.IsSure || (isClosed && length > 0))
            return true;
        var due = Floor.State.Model.Scenario.Conventions.SetupsJustInTime ? TimeToSetUp(step, length) : 0;
        if (due > Floor.Clock.Now)
            WakeAt(due);
        else
            Machines[0].SetUp(step, setup);
        return true;
    }

    /// <summary>Where only its pin or the calendar holds the step back, the station wakes when it can start.</summary>
    protected bool CanStart(StepState step)
    {
        if ((isClosed && step.NominalTicks > 0) || !Floor.State.HasItsParts(step))
            return false;
        if (step.Step is { Pin: null, Splits: true })
            return true;
        var now = Floor.Clock.Now;
        var start = Lane.FirstStart(Ticks.Later(now, step.Step.Pin?.Start ?? 0), step.Step.Splits, step.NominalTicks);
        if (start > now)
            WakeAt(start);
        return start <= now;
    }

    protected void Start(StepState step) => Machines[Array.FindIndex(Machines, machine => machine.IsIdle)].Start(step);

    /// <summary>In time for the step's planned start, or when the step is ready if that is sooner.</summary>
    private double TimeToSetUp(StepState step, double length)
    {
        var ready = Floor.State.HasItsParts(step) ? step.Step.Pin?.Start ?? 0 : Ticks.Never;
        return Math.Min(ready, Lane.LatestStart(step.SolvedStart, length));
    }

    private void WakeAt(double time)
    {
        if (alarm > Floor.Clock.Now && alarm <= time)
            return;
        alarm = time;
        Floor.Clock.Schedule(wakeUp, time, Phase.Alarms, Lane.FirstUnit);
    }
}
