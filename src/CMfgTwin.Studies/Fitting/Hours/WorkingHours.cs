using static System.FormattableString;

namespace CMfgTwin.Studies;

/// <summary>
/// When a log's services could work: their given or learnt shifts, less the shop's holidays and their breakdowns.
/// </summary>
internal sealed class WorkingHours
{
    /// <summary>A load is judged over no longer a time than this, however far a stray date lies from the others.</summary>
    public const double LongestSpan = 30 * 365 * Week.Day;

    /// <summary>One row over a night may be chance, or a row that was closed late.</summary>
    private const int FewestOverNights = 2;

    /// <summary>
    /// The hours that are added to each day of a service whose overtime is needed for its work, until they are enough.
    /// </summary>
    private static readonly double[] AddedHours = [0, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 7 * 24];

    private readonly Dictionary<int, (ServiceHours Hours, ServiceLoad Load)> services = [];
    private readonly Dictionary<int, IReadOnlyList<ShiftCalendar>> calendars = [];
    private readonly List<string> warnings = [];
    private readonly (double From, double To) span;
    private readonly LearntCalendars learnt;
    private readonly ServiceHours ofOthers;

    private WorkingHours(ProductionLog log, GivenCalendars? given)
    {
        var rows = ServiceRows.Of(log).ToDictionary(service => service.Service);
        var clocked = rows
            .Values.Select(service => ClockedRows.Of(log, service.Service, service.Work))
            .OfType<ClockedRows>()
            .ToList();
        var shop = new Activity(clocked);
        span = ServiceLoad.SpanOf(log.Reports);
        Holidays = Studies.Holidays.Of(shop, log.Clock);
        learnt = new LearntCalendars(log.Clock, [.. Holidays], given?.Calendars.Select(calendar => calendar.Id) ?? []);
        ofOthers = new ServiceHours(learnt.ClosuresOf(WeeklyHours.RoundTheClock), Breakdowns.None);

        // Services with a given calendar still help to show the hours of the others.
        bool IsOpenQuestion(ClockedRows service) => given?.Of(service.Name) is null;
        foreach (var group in clocked.Exists(IsOpenQuestion) ? PausedWork.Mend(ShiftGroups.Of(clocked)) : [])
        {
            var members = group.Services.FindAll(IsOpenQuestion);
            foreach (var service in members)
                Learn(rows[service.Service], group.Hours);
            WarnOfDoubts(members, group.Hours, shop);
        }

        foreach (var service in rows.Values.Where(service => !services.ContainsKey(service.Service)))
            Take(service, given?.Of(service.Name) ?? [], log.Clock);
    }

    /// <summary>Those that some service has. Their extra hours are in the log's seconds.</summary>
    public IReadOnlyList<ShiftCalendar> Calendars =>
        field ??= [.. calendars.Values.SelectMany(own => own).DistinctBy(own => own.Id)];

    /// <summary>When the whole shop stood still on days that are usually busy. They are past, and so in no calendar.</summary>
    public IReadOnlyList<(double From, double To)> Holidays { get; }

    public IReadOnlyList<string> Warnings => warnings;

    public static WorkingHours Of(ProductionLog log, FitSettings settings) => new(log, settings.Calendars);

    /// <summary>None for a service that works round the clock.</summary>
    public IReadOnlyList<string> CalendarIdsOf(int service) =>
        [.. calendars.GetValueOrDefault(service, []).Select(calendar => calendar.Id)];

    public Breakdowns BreakdownsOf(int service) => HoursOf(service).Breakdowns;

    /// <summary>Of each service that has rows, by its number.</summary>
    public IEnumerable<(int Service, ServiceLoad Load)> Loads() =>
        services.OrderBy(service => service.Key).Select(service => (service.Key, service.Value.Load));

    /// <summary>The seconds of work in a row from an instant on, without breakdowns and the closed hours that it spans.</summary>
    public double Worked(WorkReport row, double from) => HoursOf(row.Service).Worked(row, from);

    /// <summary>
    /// When the whole service was closed or broken down: in order, apart from each other, and cut at both instants.
    /// </summary>
    public IEnumerable<(double From, double To)> Stops(int service, double from, double to) => HoursOf(service).Stops(from, to);

    /// <summary>The seconds between two instants in which the service could work.</summary>
    public double Open(int service, double from, double to) => HoursOf(service).Open(from, to);

    /// <summary>
    /// The first instant by which the service has been open for so long.
    /// Infinity if it closes for good before.
    /// </summary>
    public double After(int service, double from, double openSeconds) => HoursOf(service).After(from, openSeconds);

    private ServiceHours HoursOf(int service) => services.TryGetValue(service, out var own) ? own.Hours : ofOthers;

    private void Learn(ServiceRows rows, WeeklyHours weekly)
    {
        var breakdowns = new Breakdowns(rows.Breakdowns, rows.Work);
        foreach (var added in AddedHours)
        {
            var hours = new ServiceHours(learnt.ClosuresOf(weekly.Longer(added * Week.Hour)), breakdowns);
            var load = ServiceLoad.Of(rows, hours, span);
            services[rows.Service] = (hours, load);
            if (!load.IsOverloaded || hours.Closures.Calendars.Count == 0)
                break;
        }

        calendars[rows.Service] = [.. HoursOf(rows.Service).Closures.Calendars.Select(learnt.Named)];
    }

    private void Take(ServiceRows rows, IReadOnlyList<ShiftCalendar> given, LogClock clock)
    {
        var hours = new ServiceHours(new Closures(given, clock, [.. Holidays]), new Breakdowns(rows.Breakdowns, rows.Work));
        var load = ServiceLoad.Of(rows, hours, span);
        services[rows.Service] = (hours, load);
        calendars[rows.Service] = given;
        if (given.Count > 0 && load.IsOverloaded)
        {
            warnings.Add(
                Invariant($"{rows.Name} did {load.Busy / load.Open / load.Units:0%} of the work that its given calendar allows, ")
                    + Invariant($"so it gets a capacity of {load.Capacity}. Check its hours in --calendar.")
            );
        }
    }

    private void WarnOfDoubts(List<ClockedRows> members, WeeklyHours hours, Activity shop)
    {
        const string Remedy = "Give the working hours with --calendar.";
        var overNights = hours.IsRoundTheClock ? ShiftEvidence.RowsOverDeadNights(new Activity(members), hours) : 0;
        if (overNights >= FewestOverNights)
        {
            warnings.Add(
                Invariant($"{overNights} rows run through a night, though hardly any starts or ends in one. ")
                    + $"The log does not show when the shifts are, so those nights count as work. {Remedy}"
            );
        }

        const string ShortLog = $"The log covers less than a week, so the days that it lacks are taken as working days. {Remedy}";
        if (members.Count > 0 && !hours.IsRoundTheClock && shop.Span < Week.Length - Week.Day && !warnings.Contains(ShortLog))
            warnings.Add(ShortLog);
    }
}
