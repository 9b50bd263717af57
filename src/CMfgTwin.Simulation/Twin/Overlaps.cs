namespace CMfgTwin.Simulation;

/// <summary>Passes first pieces from a step to those that overlap it, and tells them when its last pieces come.</summary>
internal sealed class Overlaps(ShopFloor floor, Carrier carrier)
{
    /// <summary>The work after which a step of that length hands on first pieces. Never, if it has none to hand on.</summary>
    public static double FirstWorkOf(StepState step, double length)
    {
        if (step.Planned.WorkLane.HasBatches)
            return Ticks.Never;
        foreach (var link in step.Step.Outbound)
        {
            if (step.Order.Parts[link] is { Handover.Overlaps: true, IsAhead: false } part)
                return step.FirstWorkOf(part.Handover, length);
        }

        return Ticks.Never;
    }

    public void MakeFirstPieces(StepState step, double at)
    {
        var now = floor.Clock.Now;
        foreach (var link in step.Step.Outbound)
        {
            if (step.Order.Parts[link] is not { Handover.Overlaps: true, IsAhead: false } part)
                continue;
            floor.Emit(new ShopEvent(EventKind.FirstPiecesMade, now, part) { Ago = now - at });
            carrier.Take(part);
        }

        floor.Review(step.Order);
    }

    /// <summary>When a step that is done or under way ends, as things stand.</summary>
    public double EndOf(StepState step) =>
        step is { IsUnderWay: true, Start.Unit: { } unit }
            ? Ticks.Later(floor.Machines[unit.Number].WorkEnd, LastPieces(step))
            : step.End;

    /// <summary>When the last pieces of a step's parts are there, as things stand. 0 if none has come ahead.</summary>
    public double LastPieces(StepState step)
    {
        var last = 0.0;
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true, IsAhead: true, Maker: { } maker } part)
                last = Ticks.Later(last, EndOf(maker) + part.Lag);
        }

        return last;
    }

    /// <summary>The same once it is sure. Until all are made, it is never.</summary>
    public double LastPiecesIfMade(StepState step)
    {
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true, IsAhead: true, Maker.IsUnderWay: true })
                return Ticks.Never;
        }

        return LastPieces(step);
    }

    /// <summary>A step has ended or resumed, so those that follow it may start or end sooner than they thought.</summary>
    public void NoteNewEnd(StepState step)
    {
        foreach (var link in step.Step.Outbound)
        {
            if (step.Order.Parts[link] is not { IsNeeded: true, IsAhead: true, Consumer: { } next })
                continue;
            if (next is { Status: StepStatus.Pending, Option: not StepState.Unplanned })
                floor.Check(floor.Stations[next.Planned.Lane]);
            if (next is not { IsUnderWay: true, Start.Unit: { } unit })
                continue;
            if (unit.IsStarved)
                floor.Machines[unit.Number].AwaitLastPieces(next);
            NoteNewEnd(next);
        }
    }

    /// <summary>A step is about to fail its inspection.</summary>
    public void SpoilFollowers(StepState step)
    {
        Spoilage.SpoilFollowers(step, floor.Clock.Now, happened => floor.Emit(happened));
        floor.CheckAll();
    }
}
