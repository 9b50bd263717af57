namespace CMfgTwin.Formats;

/// <summary>
/// When one working day ends and the next begins. That is at midnight; but a night shift belongs to the day on which it begins,
/// so a service that has one turns the day when that shift ends.
/// </summary>
internal sealed class WorkingDays(Scenario scenario)
{
    private readonly Dates dates = Dates.ForShifts(scenario);

    /// <summary>The calendars that some service works by.</summary>
    private readonly List<ShiftCalendar> inUse = [.. scenario.Services.SelectMany(scenario.CalendarsOf).Distinct()];

    public bool HasShifts => inUse.Count > 0;

    /// <summary>In a scenario without dates, days count from 1.</summary>
    public DateOnly DayNumbered(int number) => dates.FirstDay.AddDays(number - 1);

    public int NumberOf(DateOnly day) => day.DayNumber - dates.FirstDay.DayNumber + 1;

    /// <summary>A service that works round the clock turns the day with the shop's night shifts.</summary>
    public double StartOf(DateOnly day, Service service)
    {
        var own = scenario.CalendarsOf(service).Select(calendar => StartOf(day, calendar, EndOfNight(calendar)));
        var ofShop = dates.TimeOf(day, inUse.Select(EndOfNight).DefaultIfEmpty().Max());
        return own.DefaultIfEmpty(ofShop).Max();
    }

    /// <summary>The first date, from now on, on which any calendar is open. On a Sunday that is usually Monday.</summary>
    public DateOnly FirstFrom(double now, Network network)
    {
        var opens = network
            .Lanes.Where(lane => network.Services[lane.Service].Calendars.Count > 0)
            .Select(lane => (Lane: lane, At: lane.NextOpen(Ticks.From(now))))
            .Where(opening => opening.At < opening.Lane.OutlastedAt)
            .Select(opening => Ticks.ToUnits(opening.At));
        return DateOnly.FromDateTime(dates.DateOf(opens.DefaultIfEmpty(now).Min()).GetValueOrDefault().DateTime);
    }

    private static TimeSpan EndOfNight(ShiftCalendar calendar) =>
        calendar.Shifts.Where(shift => shift.To <= shift.From).Select(shift => shift.To).DefaultIfEmpty().Max();

    private double StartOf(DateOnly day, ShiftCalendar calendar, TimeSpan turn) =>
        Dates.ForShifts(scenario, calendar).TimeOf(day, turn);
}
