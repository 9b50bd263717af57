using System.Runtime.InteropServices;

namespace CMfgTwin.Simulation;

/// <summary>
/// Tells what the time before one attempt and within it went on.
/// Queueing is named here, but left for the caller to count.
/// </summary>
/// <param name="logbook">Of the replication.</param>
/// <param name="network">The shop.</param>
/// <param name="split">Gets the times.</param>
/// <param name="attempt">It is over.</param>
/// <param name="first">No time before this counts.</param>
/// <param name="last">Nor any after this.</param>
internal sealed class StretchTracer(
    Logbook logbook,
    Network network,
    LeadTimeSplit split,
    Attempt attempt,
    double first,
    double last
)
{
    private readonly AttemptNotes notes = attempt.Notes ?? NotesOfPast(attempt);

    /// <summary>Time in which the step lacked its release or a supply counts as that, whatever its units did.</summary>
    public void AddAwaiting(double from, double to, Holdup holdup)
    {
        var time = Ticks.Later(0, Math.Min(to, last) - Math.Max(from, first));
        split.Blame(holdup, time);
        if (holdup.Kind != HoldupKind.Release)
            split.Add(LeadTimePart.Supply, time);
    }

    /// <summary>
    /// From when the step was ready until its start.
    /// While its own unit is at other work, no helper is called busy.
    /// </summary>
    public void AddWaiting(double ready)
    {
        var from = WaitUntil(ready, notes.Own.FreeSince, notes.Work, holdup: null);
        if (notes.Setup is { } setup)
        {
            if (setup.LastHelper is { } setter)
                from = WaitUntil(from, setter.FreeSince, setup, Named(HoldupKind.HelperBusy, setter.Unit));
            from = WaitUntil(from, setup.End, setup, holdup: null);
        }

        var (until, holdup) = LastToCome();
        from = WaitUntil(from, until, notes.Work, holdup);
        WaitUntil(from, attempt.Start, notes.Work, holdup: null);
    }

    public void AddWork()
    {
        var work = notes.Work;
        var spentOn = attempt.Outcome switch
        {
            EventKind.StepEnded => LeadTimePart.Work,
            EventKind.StepFailed => LeadTimePart.Rework,
            _ => LeadTimePart.Outage,
        };
        var (from, to) = (Math.Max(attempt.Start, first), Math.Min(Math.Min(attempt.End, work.StarvedAt), last));

        // Reported work may have run in closed hours.
        if (attempt.Worked == attempt.End - attempt.Start)
        {
            split.Add(spentOn, Ticks.Later(0, to - from));
            return;
        }

        while (from < to)
        {
            var isPaused = Covers(CollectionsMarshal.AsSpan(work.Pauses), from, out var change);
            var (down, nextChange) = DownAt(from, work);
            var next = Math.Min(to, Math.Min(change, nextChange));
            var open = AddClosed(from, next, work, attempt.Step.Step.Splits);
            if (isPaused)
                AddOutage(down, open);
            else
                split.Add(spentOn, open);
            from = next;
        }
    }

    private static AttemptNotes NotesOfPast(in Attempt past) =>
        new(new Hold(past.Unit, FreeSince: 0, Logbook.None), new LoggedWork(past.Step.Planned.WorkLane, past.Start));

    /// <summary>Whether one of the stretches holds an instant, and when that next changes.</summary>
    private static bool Covers(ReadOnlySpan<(double From, double To)> stretches, double time, out double change)
    {
        var (from, to) = stretches.After(time) is [var next, ..] ? next : (Ticks.Never, Ticks.Never);
        change = from <= time ? to : from;
        return from <= time;
    }

    private Holdup Named(HoldupKind kind, UnitState helper) => new(kind, network.Services[helper.Lane.Service].Id);

    /// <summary>
    /// Of a helper, another member of its batch and the plan's start, the one that came last.
    /// Of equal ones, the first.
    /// </summary>
    private (double Until, Holdup? Holdup) LastToCome()
    {
        (double Until, Holdup? Holdup) latest = (0, null);
        if (notes.Work.LastHelper is { } helper)
            latest = (helper.FreeSince, Named(HoldupKind.HelperBusy, helper.Unit));
        if (notes.Work.LastMember is var (member, ready) && member != attempt.Step && ready > latest.Until)
            latest = (ready, new Holdup(HoldupKind.Batch, member.Order.Order.Id));
        if (notes.PutOffUntil > latest.Until)
            latest = (notes.PutOffUntil, new Holdup(HoldupKind.MaxWait, attempt.Step.Step.Id));
        return latest;
    }

    /// <summary>
    /// Closed hours count first, then outages, and the rest goes to the holdup.
    /// Returns the instant that it has reached.
    /// </summary>
    private double WaitUntil(double from, double until, LoggedWork work, Holdup? holdup)
    {
        var to = Math.Min(Math.Min(until, attempt.Start), last);
        from = Math.Max(from, first);
        while (from < to)
        {
            var (down, change) = DownAt(from, work);
            var next = Math.Min(to, change);
            var open = AddClosed(from, next, work, splits: true);
            if (down is not null)
                AddOutage(down, open);
            else if (holdup is { } cause)
                split.Blame(cause, open);
            from = next;
        }

        return from;
    }

    /// <summary>
    /// The unit of some work that is down at an instant, its own before a helper; and when any next fails or returns.
    /// </summary>
    private (UnitState? Down, double Change) DownAt(double time, LoggedWork work)
    {
        (UnitState? Down, double Change) found = (null, Ticks.Never);
        foreach (var unit in work.Helpers.Select(helper => helper.Unit).Prepend(attempt.Unit))
        {
            if (Covers(logbook.DowntimesOf(unit), time, out var change))
                found.Down ??= unit;
            found.Change = Math.Min(found.Change, change);
        }

        return found;
    }

    private void AddOutage(UnitState? down, double time)
    {
        split.Add(LeadTimePart.Outage, time);
        if (down is not null && down != attempt.Unit)
            split.Blame(Named(HoldupKind.HelperDown, down), time);
    }

    /// <summary>
    /// Returns the time that is left.
    /// What only helpers were closed for is blamed on the one that was open least.
    /// </summary>
    private double AddClosed(double from, double to, LoggedWork work, bool splits)
    {
        var open = work.Lane.WorkBetween(from, to, splits);
        split.Add(LeadTimePart.Closed, to - from - open);
        if (work.Helpers.Count > 0)
        {
            var helper = work.Helpers.MinBy(helper => helper.Unit.Lane.WorkBetween(from, to, splits)).Unit;
            split.Blame(Named(HoldupKind.HelperClosed, helper), attempt.Unit.Lane.WorkBetween(from, to, splits) - open);
        }

        return open;
    }
}
