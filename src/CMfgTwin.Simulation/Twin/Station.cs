using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>A lane on the floor: the steps that wait for it, and which of them starts when.</summary>
internal sealed class Station
{
    private readonly ShopFloor floor;
    private readonly Lane lane;
    private readonly DispatchRule? rule;
    private readonly List<StepState> queue = [];
    private readonly Event wakeUp;
    private int head;
    private double alarm = -1;

    /// <summary>Under a rule, the step that a set-up was made for goes next.</summary>
    private StepState? setUpFor;

    public Station(ShopFloor floor, Lane lane, DispatchRule? rule)
    {
        this.floor = floor;
        this.lane = lane;
        this.rule = rule;
        wakeUp = floor.Clock.CreateSignal(() => floor.Check(this));
        Machines = new Machine[lane.UnitCount];
        for (var unit = 0; unit < Machines.Length; unit++)
            Machines[unit] = new Machine(floor, this, floor.State.Units[lane.FirstUnit + unit]);
    }

    public Lane Lane => lane;

    public Machine[] Machines { get; }

    public IEnumerable<StepState> Waiting => queue.Skip(head).Where(step => step.Status == StepStatus.Pending);

    public bool IsToBeChecked { get; set; }

    /// <summary>A step under way stays at the head, since it goes again if its work is spoilt or fails.</summary>
    public void ClearQueue()
    {
        queue.Clear();
        head = 0;
        foreach (var machine in Machines)
        {
            if (machine.Unit is { Step: { } step, Setup: null })
                queue.Add(step);
        }
    }

    public void Enqueue(StepState step) => queue.Add(step);

    public void Remove(StepState step) => queue.Remove(step);

    /// <summary>Each idle unit is kept for one of the next steps, and that step starts as soon as it can.</summary>
    public void StartWork()
    {
        while (head < queue.Count && queue[head].Status is StepStatus.Done or StepStatus.Abandoned or StepStatus.Dormant)
            head++;
        if (lane.Hours?.NextOpen(floor.Clock.Now) is { } opens && opens > floor.Clock.Now)
        {
            if (head < queue.Count || Machines[0].Unit.IsPaused)
                WakeAt(opens);
            return;
        }

        var idle = 0;
        foreach (var machine in Machines)
        {
            if (machine.Unit is { IsDown: false, IsPaused: true })
                machine.Resume();
            else if (machine.IsIdle)
                idle++;
        }

        if (rule is not null)
            Dispatch(rule, idle);
        for (var index = head; rule is null && idle > 0 && index < queue.Count; index++)
        {
            if (queue[index].Status != StepStatus.Pending)
                continue;
            idle--;
            if (!TrySetUp(queue[index]) && CanStart(queue[index]))
                FirstIdle().Start(queue[index]);
        }
    }

    private void Dispatch(DispatchRule by, int idle)
    {
        while (
            idle > 0 && Waiting.Where(CanStart).MinBy(step => (step != setUpFor, by.RankOf(step, floor.Clock.Now))) is { } step
        )
        {
            idle--;
            setUpFor = TrySetUp(step) ? step : null;
            if (setUpFor is null)
                FirstIdle().Start(step);
        }
    }

    /// <summary>Returns whether the step needs a set-up first. None is begun for a route that chance may not pick.</summary>
    private bool TrySetUp(StepState step)
    {
        if (lane.Setups?.Between(Machines[0].Unit.Family, step.Step.Family) is not { } setup)
            return false;
        if (step.IsSure)
            Machines[0].SetUp(step, setup);
        return true;
    }

    private bool CanStart(StepState step)
    {
        if (!floor.State.HasItsParts(step))
            return false;
        if (step.Step is { Pin: null, Splits: true })
            return true;
        var start = lane.FirstStart(
            Ticks.Later(floor.Clock.Now, step.Step.Pin?.Start ?? 0),
            step.Step.Splits,
            DispatchRule.NominalTicks(step, step.Planned)
        );
        if (start > floor.Clock.Now)
            WakeAt(start);
        return start <= floor.Clock.Now;
    }

    private Machine FirstIdle() => Machines[Array.FindIndex(Machines, machine => machine.IsIdle)];

    private void WakeAt(double time)
    {
        if (alarm > floor.Clock.Now && alarm <= time)
            return;
        alarm = time;
        floor.Clock.Schedule(wakeUp, time, Phase.Alarms, lane.FirstUnit);
    }
}
