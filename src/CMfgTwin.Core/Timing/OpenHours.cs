namespace CMfgTwin.Core;

/// <summary>When a service works, in ticks. Windows are laid out as far ahead as anybody asks, and a look-up is a binary search.</summary>
internal sealed class OpenHours
{
    private const int FirstDays = 64;
    private const int MostDays = 1 << 17;

    private readonly IReadOnlyList<Shift>? shifts;
    private readonly Dates dates;
    private readonly (double From, double To)[] closures;
    private volatile Windows known;

    public OpenHours(ShiftCalendar? calendar, IEnumerable<Stretch> maintenance, Dates dates)
    {
        (shifts, this.dates) = (calendar?.Shifts, dates);
        closures =
        [
            .. Unite([
                .. (calendar?.Closed ?? []).Select(day => (TicksOf(day, TimeSpan.Zero), TicksOf(day, TimeSpan.FromDays(1)))),
                .. maintenance.Select(stop => (Ticks.From(stop.From), Ticks.From(stop.To))),
            ]),
        ];
        known = LayOut(FirstDays);
    }

    /// <summary>The longest time without a break in an ordinary week.</summary>
    public static TimeSpan LongestStretch(ShiftCalendar calendar)
    {
        var hours = Unite(
            Enumerable
                .Range(0, 21)
                .SelectMany(day =>
                    calendar
                        .Shifts.Where(shift => shift.Days.Contains((DayOfWeek)(day % 7)))
                        .Select(shift =>
                            (
                                (TimeSpan.FromDays(day) + shift.From).TotalSeconds,
                                (TimeSpan.FromDays(day) + EndOf(shift)).TotalSeconds
                            )
                        )
                )
        );
        var longest = TimeSpan.FromSeconds(hours.Select(window => window.To - window.From).DefaultIfEmpty().Max());
        return longest >= TimeSpan.FromDays(7) ? TimeSpan.MaxValue : longest;
    }

    /// <summary>The time itself if it is open then. The instant at which a shift ends is closed.</summary>
    public double NextOpen(double time) => Ticks.Later(time, WindowsAfter(time, out var index).Starts[index]);

    /// <summary>The next instant at which it opens or closes.</summary>
    public double NextChange(double time)
    {
        var windows = WindowsAfter(time, out var index);
        return windows.Starts[index] > time ? windows.Starts[index] : windows.Ends[index];
    }

    /// <summary>The open time from 0 until then.</summary>
    public double OpenBy(double time)
    {
        var windows = WindowsAfter(time, out var index);
        return windows.OpenBefore[index] + Ticks.Later(0, time - windows.Starts[index]);
    }

    /// <summary>When so much work is done, if it pauses whenever it is closed.</summary>
    public double After(double start, double work)
    {
        if (work <= 0)
            return start;
        var windows = WindowsAfter(start, out var index);
        start = Ticks.Later(start, windows.Starts[index]);
        if (start + work <= windows.Ends[index])
            return start + work;

        var total = windows.OpenBefore[index] + start - windows.Starts[index] + work;
        while (windows.OpenBefore[^1] < total)
            windows = Extend(windows);
        index = windows.OpenBefore.AsSpan().BinarySearch(total) is var found && found >= 0 ? found - 1 : ~found - 1;
        return windows.Starts[index] + (total - windows.OpenBefore[index]);
    }

    /// <summary>The first start from which so much work needs no pause.</summary>
    public double FirstFit(double time, double work)
    {
        for (var windows = WindowsAfter(time, out var index); ; windows = Extend(windows), index--)
        {
            for (; index < windows.Ends.Length; index++)
            {
                if (Ticks.Later(time, windows.Starts[index]) is var start && start + work <= windows.Ends[index])
                    return start;
            }
        }
    }

    private static TimeSpan EndOf(Shift shift) => shift.To > shift.From ? shift.To : shift.To + TimeSpan.FromDays(1);

    private static List<(double From, double To)> Unite(IEnumerable<(double From, double To)> stretches)
    {
        var united = new List<(double From, double To)>();
        foreach (var stretch in stretches.Where(stretch => stretch.To > stretch.From).Order())
        {
            if (united is [.., var last] && stretch.From <= last.To)
                united[^1] = (last.From, Math.Max(last.To, stretch.To));
            else
                united.Add(stretch);
        }

        return united;
    }

    /// <summary>The index is that of the first window that ends after the time.</summary>
    private Windows WindowsAfter(double time, out int index)
    {
        var windows = known;
        while (windows.Ends.Length == 0 || windows.Ends[^1] <= time)
            windows = Extend(windows);
        index = windows.Ends.AsSpan().BinarySearch(time) is var found && found >= 0 ? found + 1 : ~found;
        return windows;
    }

    /// <summary>Threads may each lay out the same windows. All come to the same.</summary>
    private Windows Extend(Windows windows) =>
        windows.Days < MostDays && shifts is not null
            ? known = known.Days > windows.Days ? known : LayOut(2 * windows.Days)
            : throw new InputException(
                "calendars",
                $"the work would go on for more than {MostDays / 365} years. Check the time unit, and the shifts."
            );

    private double TicksOf(DateOnly day, TimeSpan timeOfDay) => Ticks.From(dates.TimeOf(day, timeOfDay));

    private Windows LayOut(int days)
    {
        var horizon = shifts is null ? Ticks.Never : TicksOf(dates.FirstDay.AddDays(days), TimeSpan.Zero);
        var open = shifts is null
            ? [(0, horizon)]
            : Unite(
                Enumerable
                    .Range(-1, days + 1)
                    .Select(dates.FirstDay.AddDays)
                    .SelectMany(day =>
                        shifts
                            .Where(shift => shift.Days.Contains(day.DayOfWeek))
                            .Select(shift =>
                                (Math.Max(0, TicksOf(day, shift.From)), Math.Min(horizon, TicksOf(day, EndOf(shift))))
                            )
                    )
            );

        var starts = new List<double>();
        var ends = new List<double>();
        var before = new List<double> { 0 };
        var next = 0;
        foreach (var (opens, closes) in open)
        {
            for (var from = opens; from < closes;)
            {
                while (next < closures.Length && closures[next].To <= from)
                    next++;
                var (to, resumes) = next < closures.Length && closures[next].From < closes ? closures[next] : (closes, closes);
                if (to > from)
                {
                    starts.Add(from);
                    ends.Add(to);
                    before.Add(before[^1] + (to - from));
                }

                from = resumes;
            }
        }

        return new Windows(days, [.. starts], [.. ends], [.. before]);
    }

    /// <summary>The last window may be cut short. There is one more sum than there are windows.</summary>
    private sealed record Windows(int Days, double[] Starts, double[] Ends, double[] OpenBefore);
}
