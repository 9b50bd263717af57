using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>
/// Instants as short as a work list allows: a time of day alone on the list's own day.
/// A scenario that has shifts but no dates gets numbered days, and one with neither gets plain numbers.
/// </summary>
internal sealed class WorkListClock(PlanOutlook outlook, WorkPeriod period)
{
    private readonly Readout readout = new(outlook.Scenario);
    private readonly WorkingDays days = new(outlook.Scenario);
    private readonly Dates dates = Dates.ForShifts(outlook.Scenario);

    /// <summary>What the lists cover, as in "Monday 2 March 2026".</summary>
    public string Title
    {
        get
        {
            if (period.Day is { } day)
                return LongDay(day);
            var since = EndText(period.Since ?? PeriodEnd.At(outlook.Now));
            return period.Until is { } until ? $"{since} to {EndText(until)}" : $"{since} to the end of the plan";
        }
    }

    private bool IsDated => outlook.Scenario.Start is not null;

    private bool HasDays => IsDated || days.HasShifts;

    /// <summary>The heading of a column of instants.</summary>
    public string Label(string words) => HasDays ? words : readout.InstantLabel(words);

    public string Short(double time)
    {
        if (DateOf(time) is not { } date)
            return readout.ExactInstant(time);
        return DateOnly.FromDateTime(date) == period.Day ? TimeOfDay(date) : WithDay(time);
    }

    /// <summary>Midnight counts with the day before it, or a reader would think that there is a day more.</summary>
    public string Due(double time) =>
        DateOf(time) is { TimeOfDay.Ticks: 0 } midnight
            ? $"{ShortDay(DateOnly.FromDateTime(midnight).AddDays(-1))} 24:00"
            : WithDay(time);

    /// <summary>An instant that needs no heading to be understood.</summary>
    public string Full(double time) => IsDated || !HasDays ? readout.Moment(time) : WithDay(time);

    private static string Text(DateOnly day, string format) => day.ToString(format, CultureInfo.InvariantCulture);

    private DateTime? DateOf(double time) => HasDays ? dates.DateOf(time)?.DateTime : null;

    private string WithDay(double time) =>
        DateOf(time) is { } date ? $"{ShortDay(DateOnly.FromDateTime(date))} {TimeOfDay(date)}" : readout.ExactInstant(time);

    private string EndText(PeriodEnd end) => end.Day is { } day ? LongDay(day) : WithLongDay(end.Time.GetValueOrDefault());

    private string WithLongDay(double time) =>
        DateOf(time) is { } date ? $"{LongDay(DateOnly.FromDateTime(date))}, {TimeOfDay(date)}" : readout.Moment(time);

    private string TimeOfDay(DateTime date) =>
        date.ToString(readout.TimeUnit == "s" ? "HH:mm:ss" : "HH:mm", CultureInfo.InvariantCulture);

    private string LongDay(DateOnly day) =>
        IsDated ? Text(day, "dddd d MMMM yyyy") : FormattableString.Invariant($"{Text(day, "dddd")}, day {days.NumberOf(day)}");

    private string ShortDay(DateOnly day)
    {
        if (!IsDated)
            return FormattableString.Invariant($"day {days.NumberOf(day)} {Text(day, "ddd")}");
        return Text(day, day.Year == DateOf(outlook.Now)?.Year ? "ddd d MMM" : "ddd d MMM yyyy");
    }
}
