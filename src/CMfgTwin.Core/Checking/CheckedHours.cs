namespace CMfgTwin.Core;

/// <summary>A service's working hours, alone or with helpers, worked out day by day in the plainest way.</summary>
internal sealed class CheckedHours(Scenario scenario, Service service)
{
    private const int MostDays = 150_000;

    private readonly (ShiftCalendar Calendar, Dates Dates)[] calendars =
    [
        .. scenario.CalendarsOf(service).Select(calendar => (calendar, Dates.ForShifts(scenario, calendar))),
    ];
    private readonly Dictionary<int, (double From, double To)[]> days = [];
    private double? longestStretch;
    private double? firstOfPast;

    /// <summary>The longest step that may be planned here without a split. Bad input is told by the same measure.</summary>
    public double LongestStretch =>
        longestStretch ??= Ticks.ToUnits(new WorkingTime(scenario, service, Parts.Select(part => part.Service)).LongestStretch);

    private Service Service => service;

    /// <summary>For joint hours: those of each of the services that is ever closed. Empty for a service alone.</summary>
    private CheckedHours[] Parts { get; init; } = [];

    private bool IsAlwaysOpen => calendars.Length == 0 && service.Maintenance.Count == 0 && Parts.Length == 0;

    private Dates Dates => field ??= Dates.ForShifts(scenario);

    private double FirstOfPast => firstOfPast ??= scenario.FirstOfPast();

    /// <summary>No later day has an open hour.</summary>
    private int LastDay => Parts.Length == 0 ? OwnLastDay : Parts.Min(part => part.OwnLastDay);

    private int OwnLastDay =>
        service
            .Maintenance.Where(stop => double.IsInfinity(stop.To))
            .Select(stop => DayNear(stop.From) + 3)
            .Append(LastDayOfCalendars)
            .Min();

    private int LastDayOfCalendars =>
        calendars.Length == 0 || calendars.Any(own => own.Calendar.Shifts.Any(shift => shift.Days.Count > 0))
            ? MostDays
            : DayNear(calendars.SelectMany(own => own.Calendar.Extra).Max(extra => extra.To)) + 3;

    /// <summary>Maintenance, and the closed hours of closed days, by their starts. Each lasts up to the next open hour.</summary>
    private List<Stretch> Stops =>
        field ??= [
            .. Parts
                .DefaultIfEmpty(this)
                .SelectMany(part => part.OwnStops())
                .Where(stop => CheckSheet.Before(Math.Max(FirstOfPast, stop.From), stop.To))
                .Select(stop => new Stretch(stop.From, FirstStart(stop.To)))
                .OrderBy(stop => stop.From),
        ];

    /// <summary>The hours in which it and some helpers are all open. Each must be of one service alone.</summary>
    public CheckedHours With(IEnumerable<CheckedHours> helpers)
    {
        CheckedHours[] limiting = [.. helpers.Where(helper => !helper.IsAlwaysOpen)];
        return limiting.Length == 0 ? this : new CheckedHours(scenario, service) { Parts = [this, .. limiting] };
    }

    /// <summary>Whether both go by the same calendars and the same maintenance.</summary>
    public bool IsSameAs(CheckedHours other) => Sources().SetEquals(other.Sources());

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

    private static Stretch WholeDay(Dates dates, DateOnly day) =>
        new(dates.TimeOf(day, TimeSpan.Zero), dates.TimeOf(day.AddDays(1), TimeSpan.Zero));

    private static bool Hold(IEnumerable<Stretch> stretches, (double From, double To) piece) =>
        stretches.Any(stretch => stretch.From <= piece.From && piece.To <= stretch.To);

    private static (double From, double To)[] Common((double From, double To)[] first, (double From, double To)[] second) =>
        [
            .. first
                .SelectMany(_ => second, (one, other) => (From: Math.Max(one.From, other.From), To: Math.Min(one.To, other.To)))
                .Where(piece => piece.From < piece.To),
        ];

    private static (string Calendars, string? Maintained) SourceOf(Service one) =>
        (string.Join('\n', one.Calendars.Order(StringComparer.Ordinal)), one.Maintenance.Count > 0 ? one.Id : null);

    private HashSet<(string, string?)> Sources() =>
        [.. Parts.DefaultIfEmpty(this).Where(part => !part.IsAlwaysOpen).Select(part => SourceOf(part.Service))];

    private IEnumerable<Stretch> OwnStops() =>
        calendars
            .SelectMany(own => ClosedWholeDays(own.Calendar).Select(day => WholeDay(own.Dates, day)))
            .SelectMany(ClosedPartsOf)
            .Concat(service.Maintenance);

    /// <summary>The day of an instant, or one close before it.</summary>
    private int DayNear(double time) => (int)Math.Clamp(time * scenario.Units.Seconds / 86_400 - 1, -MostDays, MostDays);

    /// <summary>The days on which it is closed from midnight to midnight.</summary>
    private IEnumerable<DateOnly> ClosedWholeDays(ShiftCalendar calendar) =>
        scenario.Conventions.ClosedDaysRemoveShifts ? [] : calendar.Closed;

    private IEnumerable<Stretch> ClosedPartsOf(Stretch day)
    {
        var from = day.From;
        foreach (var open in OpenFrom(from).TakeWhile(open => open.From < day.To))
        {
            yield return new Stretch(from, open.From);
            from = open.To;
        }

        yield return new Stretch(from, day.To);
    }

    private IEnumerable<(double From, double To)> OpenFrom(double time)
    {
        for (var (day, last) = (DayNear(time), LastDay); day <= last; day++)
        {
            foreach (var piece in OpenOn(day).Where(piece => CheckSheet.Before(time, piece.To)))
                yield return (Math.Max(time, piece.From), piece.To);
        }
    }

    private (double From, double To)[] OpenOn(int day)
    {
        if (days.TryGetValue(day, out var pieces))
            return pieces;
        return days[day] =
            Parts.Length == 0 ? PiecesOf(Dates.FirstDay.AddDays(day)) : Parts.Select(part => part.OpenOn(day)).Aggregate(Common);
    }

    /// <summary>Cuts the day wherever anything begins or ends, and keeps the pieces that are open.</summary>
    private (double From, double To)[] PiecesOf(DateOnly day)
    {
        var whole = WholeDay(Dates, day);
        var around = Array.ConvertAll(calendars, own => Around(day, own.Calendar, own.Dates));
        var cuts = around
            .SelectMany(own => own.Shifts.Concat(own.Closed).Concat(own.Extra))
            .Concat(service.Maintenance)
            .Append(whole)
            .SelectMany(stretch => new[] { stretch.From, stretch.To })
            .Select(cut => Math.Clamp(cut, whole.From, whole.To))
            .Distinct()
            .Order()
            .ToList();
        bool IsOpen((double From, double To) piece) =>
            around.Length == 0
            || around.Any(own => Hold(own.Extra, piece) || (Hold(own.Shifts, piece) && !Hold(own.Closed, piece)));
        return [.. cuts.Zip(cuts.Skip(1)).Where(piece => IsOpen(piece) && !Hold(service.Maintenance, piece))];
    }

    /// <summary>What a calendar says of the days that can touch one of the scenario's. Zones lie up to 26 hours apart.</summary>
    private (Stretch[] Shifts, Stretch[] Closed, IReadOnlyList<Stretch> Extra) Around(
        DateOnly day,
        ShiftCalendar calendar,
        Dates dates
    )
    {
        var near = calendar.TimeZone is null ? [day.AddDays(-1), day] : Enumerable.Range(-3, 6).Select(day.AddDays).ToList();
        var shifts =
            from first in near
            from shift in calendar.Shifts
            where shift.Days.Contains(first.DayOfWeek)
            where !(scenario.Conventions.ClosedDaysRemoveShifts && calendar.Closed.Contains(first))
            select new Stretch(
                dates.TimeOf(first, shift.From),
                dates.TimeOf(shift.To > shift.From ? first : first.AddDays(1), shift.To)
            );
        var closed = ClosedWholeDays(calendar).Where(near.Contains).Select(closedDay => WholeDay(dates, closedDay));
        return ([.. shifts], [.. closed], calendar.Extra);
    }
}
