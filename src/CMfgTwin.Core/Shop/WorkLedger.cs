namespace CMfgTwin.Core;

/// <summary>The part of a <see cref="ShopState"/> that takes in the events of set-ups and steps.</summary>
internal sealed class WorkLedger(ShopState state, PartLedger parts)
{
    /// <summary>When work last stopped on any unit.</summary>
    public double LastWork { get; private set; }

    private double Now => state.Now;

    public void CopyFrom(WorkLedger other) => LastWork = other.LastWork;

    public void SetUp(StepState step, UnitState unit, double cost)
    {
        step.Order.Cost += cost;
        unit.SetupCost = cost;
        unit.Begin(step, unit.Lane.Setups?.Between(unit.Family, step.Step.Family), Now);
    }

    public void Start(StepState step, UnitState unit)
    {
        step.Order.Routes?.Commit(step.Step.Needs);
        step.Status = StepStatus.Running;
        step.Start = (Now, unit);
        unit.Family = SetupTable.FamilyAfter(unit.Family, step.Step.Family);
        unit.Begin(step, null, Now);
    }

    public void Apply(EventKind kind, UnitState unit, StepState step)
    {
        var isStep = unit.Setup is null;
        if (kind == EventKind.WorkPaused)
            unit.Pause(Now);
        else if (kind == EventKind.WorkResumed)
            unit.Resume(Now);
        else
            Stop(unit);

        if (kind == EventKind.SetupEnded)
            unit.Family = -step.Step.Family;
        else if (isStep && kind == EventKind.WorkSpoilt)
            state.Plan.Requeue(step).TimesSpoilt++;
        else if (isStep)
            step.Status = unit.IsPaused ? StepStatus.Paused : StepStatus.Running;
        else if (kind == EventKind.SetupDropped)
            step.Order.Cost -= unit.SetupCost;
    }

    public void Fail(StepState step, double cost)
    {
        Stop(step.Start.Unit);
        step.Order.Cost += cost;
        state.Plan.Requeue(step).TimesFailed++;
    }

    public void End(StepState step, double cost)
    {
        step.Worked = Stop(step.Start.Unit);
        var order = step.Order;
        (step.Status, step.End, order.Cost) = (StepStatus.Done, Now, order.Cost + cost);
        order.StepsLeft--;
        state.Plan.NoteDone(step);
        foreach (var link in step.Step.Outbound)
        {
            var part = order.Parts[link];
            part.Source = step.Planned.Place;
            part.Place = step.Planned.Place;
            part.Status = PartStatus.Waiting;
            part.Since = Now;
            parts.Deliver(part);
        }

        state.Book.CloseIfOver(order);
    }

    public void Abandon(StepState step)
    {
        step.Order.Routes?.CommitAll();
        if (step.IsUnderWay)
            Stop(step.Start.Unit);
        (step.Status, step.Order.IsAbandoned) = (StepStatus.Abandoned, true);
        step.Order.StepsLeft--;
        state.Book.CloseIfOver(step.Order);
    }

    /// <summary>Returns how long the unit had been at its work.</summary>
    private double Stop(UnitState? unit)
    {
        LastWork = Ticks.Later(LastWork, Now);
        return unit?.Stop(Now) ?? 0;
    }
}
