namespace CMfgTwin.Core;

/// <summary>One calendar's shifts, closed days and extra hours as stretches of ticks, by the clocks of its own zone.</summary>
internal sealed class CalendarHours
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private readonly ShiftCalendar calendar;
    private readonly Dates dates;
    private readonly HashSet<DateOnly> daysWithoutShifts;

    public CalendarHours(Scenario scenario, ShiftCalendar calendar)
    {
        this.calendar = calendar;
        dates = Dates.ForShifts(scenario, calendar);
        daysWithoutShifts = scenario.Conventions.ClosedDaysRemoveShifts ? [.. calendar.Closed] : [];
        ClosedDays = Stretches.Unite(
            calendar.Closed.Except(daysWithoutShifts).Select(day => (TicksOf(day, TimeSpan.Zero), TicksOf(day, Day)))
        );
        Extra = Stretches.Unite(calendar.Extra.Select(extra => (Ticks.From(extra.From), Ticks.From(extra.To))));
    }

    /// <summary>Those that are closed from midnight to midnight.</summary>
    public List<(double From, double To)> ClosedDays { get; }

    public List<(double From, double To)> Extra { get; }

    /// <summary>All its working time from one day to another, and a little beyond. The stretches may overlap.</summary>
    public IEnumerable<(double From, double To)> OpenIn(int firstDay, int days)
    {
        // A night shift of the day before reaches into the first day. Another zone's days may end earlier than the scenario's.
        var shifts =
            from day in Enumerable.Range(firstDay - 1, days - firstDay + 3).Select(dates.FirstDay.AddDays)
            where !daysWithoutShifts.Contains(day)
            from shift in calendar.Shifts
            where shift.Days.Contains(day.DayOfWeek)
            select (TicksOf(day, shift.From), TicksOf(day, EndOf(shift)));
        return Stretches.Without(Stretches.Unite(shifts), ClosedDays).Concat(Extra);
    }

    /// <summary>
    /// Its shifts in some weeks without closed days or clock changes, in seconds from a Sunday's midnight in UTC.
    /// </summary>
    public IEnumerable<(double From, double To)> OrdinaryWeeks(int weeks)
    {
        var offset = TimeSpan.FromSeconds(dates.Offsets(until: 0).First().Seconds);
        return
            from day in Enumerable.Range(0, 7 * weeks)
            from shift in calendar.Shifts
            where shift.Days.Contains((DayOfWeek)(day % 7))
            let midnight = day * Day - offset
            select ((midnight + shift.From).TotalSeconds, (midnight + EndOf(shift)).TotalSeconds);
    }

    private static TimeSpan EndOf(Shift shift) => shift.To > shift.From ? shift.To : shift.To + Day;

    private double TicksOf(DateOnly day, TimeSpan timeOfDay) => Ticks.From(dates.TimeOf(day, timeOfDay));
}
