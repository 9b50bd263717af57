namespace CMfgTwin.Studies;

/// <summary>Makes calendars of weekly hours, one for all that are equal, with ids that no given calendar has.</summary>
internal sealed class LearntCalendars(LogClock clock, List<(double From, double To)> holidays, IEnumerable<string> givenIds)
{
    private readonly Dictionary<string, Closures> closures = [];
    private readonly Dictionary<string, string> ids = [];
    private readonly HashSet<string> taken = [.. givenIds];

    /// <summary>Its calendar has a working id until <see cref="Named"/> gives it one.</summary>
    public Closures ClosuresOf(WeeklyHours hours)
    {
        var shifts = hours.Shifts();
        var key = string.Join(' ', shifts.Select(shift => $"{string.Concat(shift.Days)} {shift.From} {shift.To}"));
        if (!closures.TryGetValue(key, out var known))
            closures[key] = known = new Closures(hours.IsRoundTheClock ? [] : [new ShiftCalendar(key, shifts)], clock, holidays);
        return known;
    }

    /// <summary>They are "shifts", "shifts-2" and so on, in the order in which they are asked for.</summary>
    public ShiftCalendar Named(ShiftCalendar calendar)
    {
        if (!ids.TryGetValue(calendar.Id, out var id))
        {
            var numbered = Enumerable.Range(2, taken.Count).Select(number => FormattableString.Invariant($"shifts-{number}"));
            ids[calendar.Id] = id = numbered.Prepend("shifts").First(taken.Add);
        }

        return calendar with { Id = id };
    }
}
