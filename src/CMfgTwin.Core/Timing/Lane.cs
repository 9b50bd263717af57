using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// A queue of steps, and the units that serve it. A service's units share one lane; but where it has set-ups, it
/// matters which unit takes a step, so each has its own.
/// </summary>
internal sealed record Lane(int Service, int FirstUnit, int UnitCount, OpenHours? Hours, SetupTable? Setups)
{
    /// <inheritdoc cref="WorkingTime.OutlastedAt"/>
    public double OutlastedAt { get; } = Hours?.OutlastedAt ?? Ticks.Never;

    /// <summary>The room in each unit for steps that are done together; 0 if it does one at a time.</summary>
    public double Batch { get; init; }

    public bool HasBatches => Batch > 0;

    /// <summary>Whether steps that take so much room fit into one batch.</summary>
    public bool HasRoomFor(double room) => !Rounding.Exceeds(room, Batch);

    /// <summary>The same lane, for work that goes by other hours.</summary>
    public Lane During(OpenHours? hours) =>
        hours == Hours ? this : new Lane(Service, FirstUnit, UnitCount, hours, Setups) { Batch = Batch };

    /// <summary>The unit that takes the next step, given when each of the shop's units is free. Of equal ones, the lowest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstFree(ReadOnlySpan<double> unitFree)
    {
        // Which unit wins cannot be foreseen, so a product stands in for a branch.
        var first = FirstUnit;
        for (var unit = first + 1; unit < FirstUnit + UnitCount; unit++)
            first += (unit - first) * (unitFree[unit] < unitFree[first] ? 1 : 0);
        return first;
    }

    /// <summary>The same backwards in time, given from when each unit is busy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LastBusy(ReadOnlySpan<double> busyFrom)
    {
        var last = FirstUnit;
        for (var unit = last + 1; unit < FirstUnit + UnitCount; unit++)
            last += (unit - last) * (busyFrom[unit] > busyFrom[last] ? 1 : 0);
        return last;
    }

    /// <summary>The time itself if it is open then.</summary>
    public double NextOpen(double time) => Hours is null ? time : Hours.Since(time).NextOpen(time);

    /// <summary>
    /// The first instant at which a step or a set-up can start, by the calendar. Work of no length needs no open hour.
    /// Work that is not to be split must fit by its nominal time.
    /// </summary>
    public double FirstStart(double ready, bool splits, double nominalWork)
    {
        if (Hours is null || nominalWork == 0)
            return ready;
        return splits ? Hours.NextOpen(ready) : Hours.FirstFit(ready, nominalWork);
    }

    /// <summary>The start and the end of a set-up that begins as soon as it can.</summary>
    public (double Start, double End) SetupFrom(double free, Changeover setup, Level level)
    {
        var start = FirstStart(free, splits: true, setup.TimeAt(Level.Nominal));
        return (start, EndOf(start, splits: true, setup.TimeAt(level)));
    }

    /// <summary>The last start from which so much work is done by an instant.</summary>
    public double LatestStart(double end, double work) => Hours is null ? end - work : Hours.LatestStart(end, work);

    /// <summary>
    /// The first start from which so much work ends no earlier than an instant. The calendar may still put that start off.
    /// Work cannot end in closed hours, so there it is left a little to do in the next shift.
    /// </summary>
    public double FirstStartEndingFrom(double end, bool splits, double work)
    {
        if (Hours is null || work == 0 || !splits)
            return end - work;
        var open = Hours.OpenBy(Ticks.Later(0, end));
        if (open < work)
            return 0;
        return Hours.StartAt(open - work + (Hours.EndAt(open) < end ? LeastRestOf(work) : 0));
    }

    /// <summary>The time in which it is open from one instant to a later one.</summary>
    public double OpenBetween(double from, double to) =>
        Hours?.Since(from) is { } hours ? hours.OpenBy(to) - hours.OpenBy(from) : to - from;

    /// <summary>The same for work under way. If that is not split, overtime counts too.</summary>
    public double WorkBetween(double from, double to, bool splits) =>
        Hours is null || splits ? OpenBetween(from, to) : Hours.Standstills.Between(from, to);

    /// <summary>Whether the calendar holds work that is under way at an instant.</summary>
    public bool HoldsWorkAt(double time, bool splits) => WorkBetween(time, time + 1, splits) == 0;

    /// <summary>A step that is not to be split runs on past the end of its shift if it must, but not into maintenance.</summary>
    public double EndOf(double start, bool splits, double work)
    {
        if (Hours is null)
            return start + work;
        return splits ? Hours.Since(start).After(start, work) : Hours.Standstills.After(start, work);
    }

    /// <summary>A whole time unit for work of whole units, so that round times stay round. Otherwise a part of one.</summary>
    private static double LeastRestOf(double work) =>
        Math.Min(work, Math.Max(Ticks.GreatestDivisor([work, Ticks.PerUnit]), Ticks.PerUnit / 100));
}
