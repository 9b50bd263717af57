namespace CMfgTwin.Simulation;

/// <summary>The chain of attempts that decided when the last order was complete.</summary>
internal sealed class CriticalPath(Logbook logbook, ShopState state)
{
    /// <summary>From the last order's completion backwards.</summary>
    public IEnumerable<Attempt> Walk()
    {
        var last = state.Orders.Where(order => order.IsComplete).MaxBy(order => order.LastDelivery);
        var number = last is null ? Logbook.None : MadeBy(last.LastDelivered());
        while (number != Logbook.None)
        {
            var attempt = logbook.AttemptAt(number);
            yield return attempt;
            number = StartedBefore(number, LastWaitedFor(attempt));
        }
    }

    private static Cause Later(Cause first, Cause second) => second.At > first.At ? second : first;

    /// <summary>
    /// Work that began on first pieces may have been spoilt with them.
    /// It followed an earlier try at its maker.
    /// </summary>
    private int StartedBefore(int number, int cause)
    {
        while (cause >= number)
            cause = logbook.AttemptAt(cause).Earlier;
        return cause;
    }

    /// <summary>An attempt waited last for its unit, for the try at its step before it, or for its part.</summary>
    private int LastWaitedFor(in Attempt attempt)
    {
        var cause = PartOf(attempt.Step, attempt.Start);
        if (attempt.Earlier != Logbook.None)
            cause = new Cause(Math.Max(cause.At, logbook.AttemptAt(attempt.Earlier).End), attempt.Earlier);
        if (attempt.Notes is { } notes)
            return LastWaitedFor(attempt, notes, cause).Attempt;
        return attempt.Ahead != Logbook.None && logbook.AttemptAt(attempt.Ahead).End > cause.At ? attempt.Ahead : cause.Attempt;
    }

    /// <summary>Or for last pieces, supplies, its release, a helper, or another member of its batch.</summary>
    private Cause LastWaitedFor(in Attempt attempt, AttemptNotes notes, Cause cause)
    {
        var (step, work) = (attempt.Step, notes.Work);
        if (LastPiecesOf(step) is { } pieces)
        {
            if (work.StarvedAt < Ticks.Never)
                return pieces;
            var start = work.Lane.HasBatches
                ? pieces.At
                : work.Lane.FirstStartEndingFrom(pieces.At, step.Step.Splits, step.NominalTicks);
            cause = Later(cause, pieces with { At = Math.Min(start, attempt.Start) });
        }

        cause = Later(cause, SupplyOf(step));
        cause = Later(cause, UnitOf(notes));
        if (work.LastHelper is { } helper)
            cause = Later(cause, new Cause(helper.FreeSince, helper.Ahead));
        if (work.LastMember is var (member, ready) && member != step)
        {
            var own = Later(LastPiecesOf(member) ?? PartOf(member, attempt.Start), SupplyOf(member));
            cause = Later(cause, own with { At = ready });
        }

        return cause;
    }

    /// <summary>A unit is there for a step when its set-up is over, and that may have waited for a helper.</summary>
    private static Cause UnitOf(AttemptNotes notes)
    {
        var free = new Cause(notes.Own.FreeSince, notes.Own.Ahead);
        if (notes.Setup is not { } setup)
            return free;
        if (setup.LastHelper is { } helper)
            free = Later(free, new Cause(helper.FreeSince, helper.Ahead));
        return free with { At = setup.End };
    }

    private Cause PartOf(StepState step, double start)
    {
        var part = step.LastToArrive();
        var made = part.IsAhead ? part.Since : logbook.MadeAt(part) + (logbook.Teams?.WaitOf(part) ?? 0);
        return new Cause(logbook.LastArrivalBy(part, start) ?? made, MadeBy(part));
    }

    /// <summary>Null if none of its parts came ahead.</summary>
    private Cause? LastPiecesOf(StepState step)
    {
        Cause? last = null;
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link] is not { IsNeeded: true, IsAhead: true, Maker: { } maker } part)
                continue;
            var pieces = new Cause(maker.End + part.Lag, MadeBy(part));
            last = Later(last ?? pieces, pieces);
        }

        return last;
    }

    /// <summary>The path goes on in an order that was awaited. It ends at a delivery, or at a step's release.</summary>
    private Cause SupplyOf(StepState step)
    {
        var (at, _, order) = state.Stockroom.LastSupplyOf(step);
        var supply = new Cause(at, order is null ? Logbook.None : MadeBy(order.LastDelivered()));
        return Later(supply, new Cause(step.Step.Release, Logbook.None));
    }

    private int MadeBy(PartState part) => part.Maker is { } maker ? logbook.LastAttemptOf(maker) : Logbook.None;

    /// <summary>Something that was waited for until an instant, and the attempt that it came from, if any.</summary>
    private readonly record struct Cause(double At, int Attempt);
}
