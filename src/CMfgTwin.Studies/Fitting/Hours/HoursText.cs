using static System.FormattableString;

namespace CMfgTwin.Studies;

/// <summary>Working hours as a planner writes them.</summary>
internal static class HoursText
{
    /// <summary>As in "Mon-Fri 06:00-12:00, 12:30-14:30; Sat 06:00-12:00".</summary>
    public static string Of(IEnumerable<Shift> shifts)
    {
        var byDays = shifts.GroupBy(shift => DaysOf(shift.Days), shift => $"{TimeOf(shift.From)}-{TimeOf(shift.To)}");
        return string.Join("; ", byDays.Select(days => $"{days.Key} {string.Join(", ", days)}"));
    }

    /// <summary>The first and the last day of a stretch of the log. Without dates, the log begins on day 1.</summary>
    public static string OfDays(double from, double to, LogClock clock)
    {
        string DayAt(double seconds) =>
            clock.HasDates
                ? Invariant($"{clock.DateOf(seconds):yyyy-MM-dd}")
                : Invariant($"day {Math.Floor(seconds / Week.Day) + 1}");

        return string.Join(" to ", new[] { DayAt(from), DayAt(to - 1) }.Distinct());
    }

    private static string TimeOf(TimeSpan time) => Invariant($"{(int)time.TotalHours:00}:{time.Minutes:00}");

    private static string DaysOf(IReadOnlyList<DayOfWeek> days)
    {
        string NameOf(int day) => Week.DayOf(day).ToString()[..3];
        bool Has(int day) => days.Contains(Week.DayOf(day));

        var runs =
            from first in Enumerable.Range(0, Week.Days)
            where Has(first) && !Has(first - 1)
            let length = Enumerable.Range(first, Week.Days).TakeWhile(Has).Count()
            select length == 1 ? NameOf(first) : $"{NameOf(first)}-{NameOf(first + length - 1)}";
        return Enumerable.Range(0, Week.Days).All(Has) ? "daily" : string.Join(", ", runs);
    }
}
