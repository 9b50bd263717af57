namespace CMfgTwin.Studies;

/// <summary>When a log's services could work: their shifts, less the shop's holidays and their breakdowns.</summary>
internal sealed class WorkingHours
{
    private readonly Dictionary<int, Closures> closed = [];
    private readonly Dictionary<int, Breakdowns> breakdowns = [];
    private readonly Breakdowns noBreakdowns = new([]);
    private readonly Closures ofOthers;

    private WorkingHours(ProductionLog log, FitSettings settings)
    {
        ofOthers = new Closures([], log.Clock, []);
        foreach (var (service, positions) in Positions.By(log.Reports, row => row.Service))
        {
            closed[service] = new Closures(settings.Calendars?.Of(log.Services[service]) ?? [], log.Clock, []);
            breakdowns[service] = new Breakdowns(positions.Select(position => log.Reports[position]));
        }

        Calendars = [.. closed.Values.SelectMany(hours => hours.Calendars).DistinctBy(calendar => calendar.Id)];
    }

    /// <summary>Those that some service has. Their extra hours are in the log's seconds.</summary>
    public IReadOnlyList<ShiftCalendar> Calendars { get; }

    public IReadOnlyList<string> Warnings { get; } = [];

    public static WorkingHours Of(ProductionLog log, FitSettings settings) => new(log, settings);

    /// <summary>None for a service that works round the clock.</summary>
    public IReadOnlyList<string> CalendarIdsOf(int service) => [.. ClosedOf(service).Calendars.Select(calendar => calendar.Id)];

    public Breakdowns BreakdownsOf(int service) => breakdowns.GetValueOrDefault(service, noBreakdowns);

    /// <summary>The seconds of work in a row from an instant on, without breakdowns and the closed hours that it spans.</summary>
    public double Worked(WorkReport row, double from)
    {
        from = Math.Max(from, row.Start);
        if (from >= row.End)
            return 0;
        var (hours, down) = (ClosedOf(row.Service), BreakdownsOf(row.Service));
        var still = United(hours.SpannedBy(row), down.Between(row.Start, row.End));
        var worked = Outside(still, from, row.End);
        foreach (var repair in down.SharesOf(row))
            worked -= repair.Share * Outside(still, Math.Max(from, repair.From), repair.To);
        return Math.Max(0, worked);
    }

    /// <summary>When the whole service was closed or broken down: in order, apart from each other, and cut at both instants.</summary>
    public IEnumerable<(double From, double To)> Stops(int service, double from, double to) =>
        from < to ? United(ClosedOf(service).Between(from, to), BreakdownsOf(service).Between(from, to)) : [];

    /// <summary>The seconds between two instants in which the service could work.</summary>
    public double Open(int service, double from, double to) => Outside(Stops(service, from, to), from, to);

    /// <summary>The first instant by which the service has been open for so long. Infinity if it closes for good before.</summary>
    public double After(int service, double from, double openSeconds)
    {
        while (openSeconds > 0)
        {
            if (from >= ClosedOf(service).LastHour || double.IsInfinity(openSeconds))
                return double.PositiveInfinity;
            var horizon = from + openSeconds + Week.Length;
            foreach (var stop in Stops(service, from, horizon).Append((From: horizon, To: horizon)))
            {
                if (stop.From - from >= openSeconds)
                    return from + openSeconds;
                openSeconds -= stop.From - from;
                from = stop.To;
            }
        }

        return from;
    }

    private static IEnumerable<(double From, double To)> United(
        IEnumerable<(double From, double To)> closed,
        IEnumerable<(double From, double To)> down
    ) => down.Any() ? Stretches.Unite(closed.Concat(down)) : closed;

    private static double Outside(IEnumerable<(double From, double To)> stops, double from, double to)
    {
        var time = to - from;
        foreach (var stop in stops)
            time -= Math.Max(0, Math.Min(to, stop.To) - Math.Max(from, stop.From));
        return Math.Max(0, time);
    }

    private Closures ClosedOf(int service) => closed.GetValueOrDefault(service, ofOthers);
}
