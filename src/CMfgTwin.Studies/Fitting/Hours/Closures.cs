using System.Collections.Concurrent;

namespace CMfgTwin.Studies;

/// <summary>
/// When a service with some calendars is closed, in a log's seconds.
/// Without a calendar only holidays close it.
/// </summary>
internal sealed class Closures(
    IReadOnlyList<ShiftCalendar> calendars,
    LogClock clock,
    List<(double From, double To)> holidays
)
{
    /// <summary>A row that reaches further into closed hours than one more shift was left open, and not worked on.</summary>
    public const double LongestOvertime = 8 * Week.Hour;

    private readonly ConcurrentDictionary<long, (double From, double To)[]> byWeek = [];

    public IReadOnlyList<ShiftCalendar> Calendars => calendars;

    /// <summary>The instant after which it never opens again. That is infinity, unless it has nothing but extra hours.</summary>
    public double LastHour { get; } =
        calendars.Count == 0 || calendars.Any(calendar => calendar.Shifts.Any(shift => shift.Days.Count > 0))
            ? double.PositiveInfinity
            : calendars.SelectMany(calendar => calendar.Extra).Select(extra => extra.To).DefaultIfEmpty().Max();

    /// <summary>In order, apart from each other, and cut at both instants.</summary>
    public IEnumerable<(double From, double To)> Between(double from, double to) =>
        calendars.Count == 0 && holidays.Count == 0 ? [] : Joined(from, to);

    /// <summary>The closed hours in which a row stood still. Those in which it began or ended were overtime.</summary>
    public IEnumerable<(double From, double To)> SpannedBy(WorkReport row)
    {
        foreach (var closed in Between(row.Start, row.End))
        {
            var (beganThen, endedThen) = (closed.From == row.Start, closed.To == row.End);
            var isShort = closed.To - closed.From <= LongestOvertime;
            var isOvertime = (beganThen && endedThen) || (isShort && (beganThen || endedThen));
            if (!isOvertime)
                yield return closed;
        }
    }

    private static long WeekOf(double seconds) => (long)Math.Floor(seconds / Week.Length);

    private IEnumerable<(double From, double To)> Joined(double from, double to)
    {
        var pending = (From: from, To: from);
        for (var week = WeekOf(from); week <= WeekOf(to); week++)
        {
            foreach (var closed in byWeek.GetOrAdd(week, static (week, hours) => hours.ClosedIn(week), this))
            {
                if (closed.To <= from || closed.From >= to)
                    continue;
                if (closed.From > pending.To)
                {
                    if (pending.To > pending.From)
                        yield return pending;
                    pending.From = closed.From;
                }

                pending.To = Math.Min(closed.To, to);
            }
        }

        if (pending.To > pending.From)
            yield return pending;
    }

    /// <summary>These weeks are counted from the log's instant 0, whatever day that is.</summary>
    private (double From, double To)[] ClosedIn(long week)
    {
        List<(double From, double To)> whole = [(week * Week.Length, (week + 1) * Week.Length)];
        var firstDay = (long)Math.Floor(clock.LocalOf(whole[0].From) / Week.Day);
        var open = calendars.Count == 0 ? whole : Stretches.Unite(calendars.SelectMany(calendar => OpenIn(calendar, firstDay)));
        return [.. Stretches.Without(whole, [.. Stretches.Without(open, holidays)])];
    }

    private IEnumerable<(double From, double To)> OpenIn(ShiftCalendar calendar, long firstDay)
    {
        // A night shift of the day before reaches into the first day.
        var shifts =
            from later in Enumerable.Range(-1, Week.Days + 3)
            let day = firstDay + later
            from shift in calendar.Shifts
            where shift.Days.Contains(Week.DayOf(day))
            let end = shift.To.TotalSeconds + (shift.To > shift.From ? 0 : Week.Day)
            select (day * Week.Day + shift.From.TotalSeconds, day * Week.Day + end);
        var closedDays = calendar.Closed.Select(Week.MidnightOf).Select(midnight => (midnight, midnight + Week.Day));
        return Stretches
            .Without(Stretches.Unite(shifts), Stretches.Unite(closedDays))
            .Select(open => (clock.SecondsOfLocal(open.From), clock.SecondsOfLocal(open.To)))
            .Concat(calendar.Extra.Select(extra => (extra.From, extra.To)));
    }
}
