namespace CMfgTwin.Core;

/// <summary>A service's working hours, worked out day by day in the plainest way.</summary>
internal sealed class CheckedHours(Scenario scenario, Service service)
{
    private const int MostDays = 150_000;

    private readonly ShiftCalendar? calendar = scenario.CalendarOf(service);
    private readonly Dictionary<int, (double From, double To)[]> days = [];

    private bool IsAlwaysOpen => calendar is null && service.Maintenance.Count == 0;

    private Dates Dates => field ??= Dates.ForShifts(scenario);

    /// <summary>The days on which it is closed from midnight to midnight.</summary>
    private IEnumerable<DateOnly> ClosedWholeDays => scenario.Conventions.ClosedDaysRemoveShifts ? [] : calendar?.Closed ?? [];

    /// <summary>Maintenance and closed days by their starts, each up to the next open hour.</summary>
    private List<Stretch> Stops =>
        field ??= [
            .. ClosedWholeDays
                .Select(day => new Stretch(Dates.TimeOf(day, TimeSpan.Zero), Dates.TimeOf(day.AddDays(1), TimeSpan.Zero)))
                .Concat(service.Maintenance)
                .Where(stop => stop.To > Math.Max(0, stop.From))
                .Select(stop => new Stretch(stop.From, FirstStart(stop.To)))
                .OrderBy(stop => stop.From),
        ];

    public double Between(double from, double to) =>
        IsAlwaysOpen || to <= from
            ? to - from
            : OpenFrom(from).TakeWhile(piece => piece.From < to).Sum(piece => Math.Min(piece.To, to) - piece.From);

    public double After(double start, double work)
    {
        if (IsAlwaysOpen || work <= 0)
            return start + work;
        foreach (var (from, to) in OpenFrom(start))
        {
            if (!CheckSheet.Before(to - from, work))
                return from + work;
            work -= to - from;
        }

        return double.PositiveInfinity;
    }

    /// <summary>The time for work that is not split: all but that from a stop's start to the next open hour.</summary>
    public double UnsplitBetween(double from, double to)
    {
        var time = 0.0;
        foreach (var stop in Stops.Where(stop => stop.From < to))
        {
            time += Math.Max(0, stop.From - from);
            from = Math.Max(from, stop.To);
        }

        return time + Math.Max(0, to - from);
    }

    public double UnsplitAfter(double start, double work)
    {
        foreach (var stop in Stops.Where(stop => stop.To > start))
        {
            if (work <= 0 || !CheckSheet.Before(stop.From, start + work))
                break;
            work -= Math.Max(0, stop.From - start);
            start = stop.To;
        }

        return start + work;
    }

    /// <summary>The first open instant from which it stays open for so long.</summary>
    public double FirstStart(double time, double unbroken = 0)
    {
        if (IsAlwaysOpen)
            return time;
        var (start, end) = (time, double.NegativeInfinity);
        foreach (var piece in OpenFrom(time))
        {
            start = CheckSheet.Before(end, piece.From) ? piece.From : start;
            end = piece.To;
            if (!CheckSheet.Before(end - start, unbroken))
                return start;
        }

        return double.PositiveInfinity;
    }

    private IEnumerable<(double From, double To)> OpenFrom(double time)
    {
        for (var day = (int)Math.Clamp(time * scenario.Units.Seconds / 86_400 - 1, 0, MostDays); day < MostDays; day++)
        {
            if (!days.TryGetValue(day, out var pieces))
                days[day] = pieces = PiecesOf(Dates.FirstDay.AddDays(day));
            foreach (var piece in pieces.Where(piece => CheckSheet.Before(time, piece.To)))
                yield return (Math.Max(time, piece.From), piece.To);
        }
    }

    /// <summary>Cuts the day wherever anything begins or ends, and keeps the pieces whose middle is open.</summary>
    private (double From, double To)[] PiecesOf(DateOnly day)
    {
        if (ClosedWholeDays.Contains(day))
            return [];
        var whole = new Stretch(Dates.TimeOf(day, TimeSpan.Zero), Dates.TimeOf(day.AddDays(1), TimeSpan.Zero));
        List<Stretch> shifts = calendar is null
            ? [whole]
            :
            [
                .. from first in new[] { day.AddDays(-1), day }
                from shift in calendar.Shifts
                where shift.Days.Contains(first.DayOfWeek)
                where !(scenario.Conventions.ClosedDaysRemoveShifts && calendar.Closed.Contains(first))
                select new Stretch(
                    Dates.TimeOf(first, shift.From),
                    Dates.TimeOf(shift.To > shift.From ? first : first.AddDays(1), shift.To)
                ),
            ];
        var cuts = shifts
            .Concat(service.Maintenance)
            .SelectMany(stretch => new[] { stretch.From, stretch.To })
            .Select(cut => Math.Clamp(cut, whole.From, whole.To))
            .Distinct()
            .Order()
            .ToList();
        static bool Hold(IEnumerable<Stretch> stretches, (double From, double To) piece) =>
            stretches.Any(stretch => stretch.From <= piece.From && piece.To <= stretch.To);
        return [.. cuts.Zip(cuts.Skip(1)).Where(piece => Hold(shifts, piece) && !Hold(service.Maintenance, piece))];
    }
}
