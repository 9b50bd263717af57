namespace CMfgTwin.Simulation;

/// <summary>
/// Tells when steps that go onto a unit together could start, if that and their helpers were free.
/// Never means that they wait for something which has their station checked when it comes.
/// </summary>
internal sealed class Readiness(ShopFloor floor)
{
    /// <summary>So often may new plans put off a step that is held back. They might otherwise do so for ever.</summary>
    private const int MostPostponements = 100;

    /// <summary>For the steps that have been held back though they had their parts.</summary>
    private Dictionary<StepState, (double Until, int Postponements)>? holds;

    /// <summary>By their parts, releases and pins, by the steps that they overlap, and by the calendar.</summary>
    /// <param name="steps">One step, or the members of a batch.</param>
    /// <param name="lane">With the hours that their work goes by.</param>
    /// <param name="from">They are not wanted before.</param>
    public double EarliestStart(ReadOnlySpan<StepState> steps, Lane lane, double from)
    {
        var (ready, work) = (from, 0.0);
        foreach (var step in steps)
        {
            ready = Ticks.Later(ready, ReadyTime(step, lane));
            if (ready == Ticks.Never)
                return ready;
            work = Ticks.Later(work, step.NominalTicks);
        }

        return lane.FirstStart(ready, steps[0].Step.Splits, work);
    }

    /// <summary>The same for one step, whether its work then fits the calendar or not. It may lie in the past.</summary>
    public double ReadyTime(StepState step, Lane lane)
    {
        if (!floor.State.HasItsParts(step))
            return Ticks.Never;
        return step.MayOverlap ? Ticks.Later(step.Step.NotBefore, StartForLastPieces(step, lane)) : step.Step.NotBefore;
    }

    /// <summary>
    /// Under a plan, a step with a longest wait is held back until its planned start, so that its parts are not made too soon.
    /// But it goes when a longest wait of its own parts runs out. Now, if nothing is held back.
    /// </summary>
    public double HeldUntil(ReadOnlySpan<StepState> steps)
    {
        var (planned, runsOut) = (0.0, Ticks.Never);
        foreach (var step in steps)
        {
            if ((step.Order.Order.Traits & Traits.LongestWaits) == 0)
                continue;
            if (HasLongestWait(step) && step.PlannedStart < Ticks.Never)
                planned = Ticks.Later(planned, HoldOf(step));
            runsOut = Math.Min(runsOut, LatestStartForItsParts(step));
        }

        return Ticks.Later(floor.Clock.Now, Math.Min(planned, runsOut));
    }

    private static bool HasLongestWait(StepState step)
    {
        foreach (var link in step.Step.Outbound)
        {
            if (step.Order.Parts[link] is { IsNeeded: true, Handover.MaxWait: < Ticks.Never })
                return true;
        }

        return false;
    }

    /// <summary>Whether a part with a longest wait goes on by a route that chance picks once the step is done.</summary>
    private static bool AwaitsChance(StepState step)
    {
        var parts = step.Step.Outbound.Select(link => step.Order.Parts[link]);
        return parts
            .Where(part => part.Handover.MaxWait < Ticks.Never)
            .SelectMany(part => part.Link.Needs.Except(step.Step.Needs))
            .Any(route => step.Order.Order.Recipe.Forks[route.Choice].Chances is not null);
    }

    /// <summary>
    /// Its planned start, but for plans that keep putting it off. A plan counts on setting up for the likeliest route at once,
    /// and the shop waits until chance has picked. So before such a route, each new plan would put the step off again.
    /// </summary>
    private double HoldOf(StepState step)
    {
        if (step.PlannedStart <= floor.Clock.Now || !floor.State.HasItsParts(step))
            return step.PlannedStart;
        holds ??= [];
        var hold = holds.GetValueOrDefault(step, (Until: step.PlannedStart, Postponements: 0));
        if (step.PlannedStart > hold.Until && hold.Postponements < MostPostponements && !AwaitsChance(step))
            hold = (step.PlannedStart, hold.Postponements + 1);
        holds[step] = hold;
        return Math.Min(hold.Until, step.PlannedStart);
    }

    /// <summary>
    /// A step that goes again has had its start. One that the plan itself starts too late may be as late as planned.
    /// </summary>
    private double LatestStartForItsParts(StepState step)
    {
        var latest = Ticks.Never;
        foreach (var link in step.Start.Unit is null ? step.Step.Inbound : [])
        {
            if (step.Order.Parts[link] is { IsNeeded: true, Status: not PartStatus.NotMade, Maker: { } maker } part)
                latest = Math.Min(latest, floor.Overlaps.EndOf(maker) + part.Handover.MaxWait);
        }

        return latest + step.PlannedOverrun;
    }

    /// <summary>A batch needs all pieces at its start. Other work is put off so that it does not run out of them.</summary>
    private double StartForLastPieces(StepState step, Lane lane)
    {
        if (lane.HasBatches)
            return floor.Overlaps.LastPiecesIfMade(step);
        var last = floor.Overlaps.LastPieces(step);
        return last <= floor.Clock.Now || last == Ticks.Never
            ? last
            : lane.FirstStartEndingFrom(last, step.Step.Splits, step.NominalTicks);
    }
}
