namespace CMfgTwin.Core;

/// <summary>
/// A queue of steps, and the units that serve it. A service's units share one lane; but where it has set-ups, it
/// matters which unit takes a step, so each has its own.
/// </summary>
internal sealed record Lane(int Service, int FirstUnit, int UnitCount, OpenHours? Hours, SetupTable? Setups)
{
    /// <summary>The first instant at which a step can start, by the calendar. One that is not to be split must fit by its nominal time.</summary>
    public double FirstStart(double ready, bool splits, double nominalWork) =>
        Hours is null ? ready
        : splits ? Hours.NextOpen(ready)
        : Hours.FirstFit(ready, nominalWork);

    /// <summary>The time in which it is open from one instant to a later one.</summary>
    public double OpenBetween(double from, double to) => Hours is null ? to - from : Hours.OpenBy(to) - Hours.OpenBy(from);

    /// <summary>A step that is not to be split runs on past the end of its shift if it must.</summary>
    public double EndOf(double start, bool splits, double work) =>
        Hours is not null && splits ? Hours.After(start, work) : start + work;
}
