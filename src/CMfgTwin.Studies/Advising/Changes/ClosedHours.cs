using Window = (double From, double To);

namespace CMfgTwin.Studies;

/// <summary>
/// The hours from now on in which a service could work overtime, in ticks. Its maintenance is never among them.
/// </summary>
internal sealed class ClosedHours
{
    /// <summary>Half a shift is added to a day. A shorter stop is a break, and no end of a day.</summary>
    private const double EveningHours = 4;

    /// <summary>So much is looked at beyond the last instant of interest, so that the stop around it is seen whole.</summary>
    private const int DaysBeyond = 8;

    private readonly double now;
    private readonly double evening;
    private readonly List<Window> open;
    private readonly List<Window> closed;

    /// <summary>The closed hours that its shifts would fill if they were worked on every day.</summary>
    private readonly List<Window> usual;

    public ClosedHours(Scenario scenario, Service service, double until)
    {
        now = Ticks.From(scenario.State.Now);
        TicksPerDay = Ticks.From(TimeSpan.SecondsPerDay / scenario.Units.Seconds);
        evening = TicksPerDay * EveningHours / TimeSpan.HoursPerDay;
        var days = (int)Math.Min(Math.Max(now, until) / TicksPerDay + DaysBeyond, WorkingTime.MostDays);
        var time = new WorkingTime(scenario, service);
        open = [.. time.OpenIn(days)];
        var stops = service.Maintenance.Select(stop => (Ticks.From(stop.From), Ticks.From(stop.To)));
        closed = [.. Stretches.Without([(now, time.StartOfDay(days))], Stretches.Unite(open.Concat(stops)))];
        var everyDay = scenario with { Calendars = [.. scenario.Calendars.Select(OnEveryDay)] };
        usual = Stretches.Common([closed, [.. new WorkingTime(everyDay, service).OpenIn(days)]]);
    }

    public double TicksPerDay { get; }

    /// <summary>The hours that follow each working day.</summary>
    public IEnumerable<Window> Evenings =>
        from stop in closed
        where stop.To - stop.From >= evening && open.Exists(shift => shift.To == stop.From)
        select (stop.From, stop.From + evening);

    /// <summary>Its usual hours on the days on which it is closed.</summary>
    public IEnumerable<Window> ClosedDays => usual;

    /// <summary>Those of some hours in which it is closed.</summary>
    public List<Window> Within(IEnumerable<Window> hours) => Stretches.Common([closed, Stretches.Unite(hours)]);

    /// <summary>Its usual hours within some days, as far as it is closed then.</summary>
    public List<Window> UsualWithin(IEnumerable<Window> days) => Stretches.Common([usual, Stretches.Unite(days)]);

    private static ShiftCalendar OnEveryDay(ShiftCalendar calendar) =>
        calendar with
        {
            Closed = [],
            Shifts = [.. calendar.Shifts.Select(shift => shift with { Days = Enum.GetValues<DayOfWeek>() })],
        };
}
