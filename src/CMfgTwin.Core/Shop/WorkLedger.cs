namespace CMfgTwin.Core;

/// <summary>The part of a <see cref="ShopState"/> that takes in the events of set-ups and steps.</summary>
internal sealed class WorkLedger(ShopState state, PartLedger parts)
{
    /// <summary>Batches that have started are numbered from here, so that no plan's numbers are theirs.</summary>
    private const int BeyondPlannedBatches = 1 << 28;

    private int lastBatch = BeyondPlannedBatches;

    /// <summary>When work last stopped on any unit.</summary>
    public double LastWork { get; private set; }

    /// <summary>Since the beginning: the links whose next step first started later than their longest wait allows.</summary>
    public int WaitsExceeded { get; private set; }

    private double Now => state.Now;

    public void CopyFrom(WorkLedger other)
    {
        LastWork = other.LastWork;
        WaitsExceeded = other.WaitsExceeded;
        lastBatch = other.lastBatch;
    }

    public void EndPast()
    {
        WaitsExceeded = 0;
        foreach (var unit in state.Units)
            unit.EndPast(Now);
    }

    public void SetUp(StepState step, UnitState unit, Team? team, double cost)
    {
        step.Order.Cost += cost;
        unit.SetupCost = cost;
        unit.Begin(step, unit.Lane.Setups?.Between(unit.Family, step.Step.Family), team, Now);
    }

    public void Start(StepState step, UnitState unit, Team? team)
    {
        step.Order.Routes?.Commit(step.Step.Needs);
        if ((step.Order.Order.Traits & Traits.LongestWaits) != 0 && step.Start.Unit is null)
            CountExceededWaits(step);
        step.Status = StepStatus.Running;
        step.Start = (Now, unit);
        unit.Family = SetupTable.FamilyAfter(unit.Family, step.Step.Family);
        if (unit.Lane.HasBatches)
            StartInBatch(step, unit, team);
        else
            unit.Begin(step, null, team, Now);
    }

    public void NotePiecesDone(StepState step, double cost)
    {
        step.Order.Cost += cost;
        if (step is { IsUnderWay: true, Start.Unit: { } unit })
            step.Remainder = Remainder.Of(step, unit.WorkedBy(Now));
    }

    /// <summary>The unit must do the work itself, and not just help with it.</summary>
    public void Apply(EventKind kind, UnitState unit, StepState step)
    {
        switch (kind)
        {
            case EventKind.WorkPaused:
                unit.Pause(Now);
                NoteStatus(unit, StepStatus.Paused);
                break;
            case EventKind.WorkResumed:
                unit.Resume(Now);
                NoteStatus(unit, StepStatus.Running);
                break;
            case EventKind.WorkStarved:
                unit.Starve(Now);
                break;
            case EventKind.WorkSpoilt when unit.Setup is null:
                Spoil(unit);
                break;
            default:
                StopSetup(kind, unit, step);
                break;
        }
    }

    public void Fail(StepState step, double cost)
    {
        Stop(step);
        step.Order.Cost += cost;
        Requeue(step).TimesFailed++;
    }

    public void End(StepState step, double cost)
    {
        step.Worked = Stop(step);
        var order = step.Order;
        (step.Status, step.End, order.Cost) = (StepStatus.Done, Now, order.Cost + cost);
        order.StepsLeft--;
        state.Plan.NoteDone(step);
        parts.MakeAll(step);
        state.Book.CloseIfOver(order);
    }

    public void Abandon(StepState step)
    {
        step.Order.Routes?.CommitAll();
        if (step.IsUnderWay)
            Stop(step);
        (step.Status, step.Order.IsAbandoned) = (StepStatus.Abandoned, true);
        step.Order.StepsLeft--;
        state.Book.CloseIfOver(step.Order);
    }

    private static void NoteStatus(UnitState unit, StepStatus status)
    {
        if (unit.Setup is not null)
            return;
        foreach (var step in unit.Steps)
            step.Status = status;
    }

    private void StartInBatch(StepState step, UnitState unit, Team? team)
    {
        if (unit is { Setup: null, Step: { } first })
        {
            (step.Batch, step.Status) = (first.Batch, first.Status);
            unit.Join(step, team, Now);
        }
        else
        {
            step.Batch = ++lastBatch;
            unit.Begin(step, null, team, Now);
        }
    }

    private void CountExceededWaits(StepState step)
    {
        foreach (var link in step.Step.Inbound)
        {
            if (Now > step.Order.Parts[link].LastStartOfNext)
                WaitsExceeded++;
        }
    }

    /// <summary>A step that the plan lacks goes to its front. So the last of a batch is taken back first.</summary>
    private void Spoil(UnitState unit)
    {
        while (unit.Steps is [.., var last])
        {
            Stop(last);
            Requeue(last).TimesSpoilt++;
        }
    }

    private StepState Requeue(StepState step)
    {
        step.Remainder = null;
        PartLedger.TakeBack(step);
        return state.Plan.Requeue(step);
    }

    private void StopSetup(EventKind kind, UnitState unit, StepState step)
    {
        LastWork = Ticks.Later(LastWork, Now);
        unit.Stop(Now);
        if (kind == EventKind.SetupEnded)
            unit.Family = -step.Step.Family;
        else if (kind == EventKind.SetupDropped)
            step.Order.Cost -= unit.SetupCost;
    }

    /// <summary>Takes a step off its unit. Returns how long that had been at its work.</summary>
    private double Stop(StepState step)
    {
        LastWork = Ticks.Later(LastWork, Now);
        return step.Start.Unit?.Drop(step, Now) ?? 0;
    }
}
