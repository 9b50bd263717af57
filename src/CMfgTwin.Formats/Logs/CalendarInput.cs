namespace CMfgTwin.Formats;

/// <summary>Reads the working hours that go with a log: shifts in words, a file with calendars, or a whole scenario.</summary>
internal sealed class CalendarInput
{
    private const string Flag = "--calendar";
    private const string UsualId = "given";

    /// <summary>It stands in for a missing start, so that dates can be read. It is a Monday, and before any log.</summary>
    private const string EarlyStart = "1970-01-05";

    /// <summary>In seconds, three centuries. No date could hold the longest time that a scenario allows.</summary>
    private const double Farthest = 1e10;

    private readonly ReadOptions options;
    private readonly string source = Flag;

    /// <summary>Null for round the clock.</summary>
    private readonly MapNode? document;

    /// <param name="values">One file, or any number of shifts.</param>
    /// <param name="options">Hears the warnings.</param>
    public CalendarInput(IReadOnlyList<string> values, ReadOptions options)
    {
        this.options = options;
        if (values is [var only] && ShiftWords.IsRoundTheClock(only))
            return;
        var isFile = values is [var path] && (Path.Exists(path) || FileKinds.Of(path) != FileKind.Unknown);
        source = isFile ? values[0] : Flag;
        document = AsScenario(isFile ? FromFile(source) : FromWords(values));

        var own = ItemsOf(document["calendars"]).Select(calendar => (calendar as MapNode)?["time_zone"] ?? document["time_zone"]);
        var zones = own.OfType<ScalarNode>().Where(zone => Dates.IsZone(zone.Text)).DistinctBy(zone => zone.Text).ToList();
        if (zones.Count > 1)
            throw zones[1].At.Exception($"a log has one clock, but the calendars are in {zones[0].Text} and {zones[1].Text}.");
        TimeZone = zones.FirstOrDefault()?.Text;
    }

    /// <summary>The zone that the calendars name. Then it is the shop's.</summary>
    public string? TimeZone { get; }

    /// <param name="clock">The log's.</param>
    /// <param name="logged">The names of its services.</param>
    /// <exception cref="InputException">They are wrong, or cannot be put on the log's clock.</exception>
    public GivenCalendars For(LogClock clock, IReadOnlyList<string> logged)
    {
        if (document is null)
            return new GivenCalendars([]) { ForOthers = [] };
        var scenario = Read(document, clock);
        List<ShiftCalendar> calendars = [.. scenario.Calendars.Select(calendar => OnClock(calendar, scenario, clock))];
        if (scenario.Services.Count > 0)
            return ByService(calendars, scenario.Services, logged);
        if (calendars.Count == 1)
            return new GivenCalendars(calendars) { ForOthers = calendars };
        throw new InputException(
            source,
            calendars.Count == 0
                ? "there are no calendars. Give one, such as shifts: [{ days: mon-fri, from: \"06:00\", to: \"14:00\" }]."
                : "there are several calendars. Say who works when, such as services: [{ id: lathe, calendar: days }]."
        );
    }

    private static IReadOnlyList<Node> ItemsOf(Node? node) => (node as ListNode)?.Items ?? [];

    private static MapNode FromWords(IReadOnlyList<string> values)
    {
        var shifts = values.SelectMany(text =>
            ShiftWords.Parse(text, new Location($"{Flag} {text}"))
            ?? throw new InputException(
                $"{Flag} {text}",
                $"write shifts such as {ShiftWords.Example}. Or give one value alone: 24/7, or a file with calendars."
            )
        );
        var at = new Location(Flag);
        return MapNode.Of(at, ("shifts", new ListNode(at, [.. shifts])));
    }

    /// <summary>A bare calendar becomes the only one of a scenario.</summary>
    private static MapNode AsScenario(MapNode root)
    {
        if (root["calendars"] is not null || (root["shifts"] ?? root["extra"]) is null)
            return root;
        var calendar = root.With("id", root["id"] ?? new ScalarNode(root.At, UsualId));
        return MapNode.Of(root.At, ("calendars", new ListNode(root.At, [calendar])));
    }

    private static bool IsAboutCalendars(KeyPath? path) =>
        path is not null
        && (path is { IsItem: false, Key: "calendars" or "calendar" or "time_zone" } || IsAboutCalendars(path.Parent));

    private MapNode FromFile(string path)
    {
        var isTabular = Directory.Exists(path) || FileKinds.Of(path) is FileKind.Workbook or FileKind.Csv;
        var root = isTabular ? null : Document.Parse(TextFile.Read(path, options), path, Node.MostValues);
        if (root is null || (root as MapNode)?["tables"] is not null)
            root = ScenarioFile.ToDocument(ScenarioFile.Read(path, options));
        return root as MapNode ?? throw root.At.Exception($"a calendar has keys such as shifts, but this is {root.Kind}.");
    }

    /// <summary>It need not be a whole scenario, so only the faults of its calendars count.</summary>
    private Scenario Read(MapNode root, LogClock clock)
    {
        if (TimeZone is not null && clock.TimeZone is { } zone && zone != TimeZone)
            throw new InputException(source, $"the calendars are in {TimeZone}, but --time-zone is {zone}. Make them agree.");
        if (clock.HasDates && root["start"] is null)
        {
            CheckExtraHours(root, clock);
            root = root.With("start", new ScalarNode(root.At, EarlyStart)).With("units", null);
            root = clock.TimeZone is null
                ? root
                : root.With("time_zone", root["time_zone"] ?? new ScalarNode(root.At, clock.TimeZone));
        }

        var errors = new ErrorList(root);
        var scenario = ScenarioReader.Read(errors.Root, UsualId);
        var hours = new Scenario
        {
            Name = UsualId,
            Start = scenario.Start,
            TimeZone = scenario.TimeZone,
            Units = scenario.Units,
            Calendars = scenario.Calendars,
            Services = [.. scenario.Services.Select(service => new Service(service.Id) { Calendars = service.Calendars })],
        };
        foreach (var (path, message) in ScenarioValidator.FindFaults(hours).Where(fault => IsAboutCalendars(fault.Path)))
            errors.AddSenseless(path, message);
        errors.ThrowIfAny();
        CheckClock(hours, clock);
        return hours;
    }

    /// <summary>
    /// Without a start, a number has nothing to count from.
    /// Without a zone, an offset has no clock to be turned to.
    /// </summary>
    private static void CheckExtraHours(MapNode root, LogClock clock)
    {
        var instants =
            from calendar in ItemsOf(root["calendars"]).OfType<MapNode>()
            from extra in ItemsOf(calendar["extra"]).OfType<MapNode>()
            from instant in extra.Entries.Select(entry => entry.Value).OfType<ScalarNode>()
            select instant;
        foreach (var instant in instants)
        {
            if (double.TryParse(instant.Text, System.Globalization.CultureInfo.InvariantCulture, out _))
                throw instant.At.Exception("the log has dates, so extra hours need dates too, such as 2026-03-07T06:00.");
            var afterDay = instant.Text.AsSpan(Math.Min(instant.Text.Length, EarlyStart.Length));
            if (clock.TimeZone is null && afterDay.ContainsAny("+-Zz"))
                throw instant.At.Exception("leave out the offset, or name the shop's zone, such as time_zone: Europe/Berlin.");
        }
    }

    private void CheckClock(Scenario scenario, LogClock clock)
    {
        if (scenario.Start is not { } start)
            return;
        var startsAsLog = start is { DayOfWeek: DayOfWeek.Monday, TimeOfDay.Ticks: 0 };
        if (!clock.HasDates && (!startsAsLog || scenario.Calendars.Any(calendar => calendar.Closed.Count > 0)))
        {
            throw new InputException(
                source,
                "the calendars have dates, but the log has none: its time 0 is a Monday at 00:00. "
                    + "Leave out the start and closed days."
            );
        }

        var isOtherClock = clock.Offsets.Count > 0 && clock.Offsets.All(offset => offset.Seconds != start.Offset.TotalSeconds);
        if (isOtherClock && start.Offset != TimeSpan.Zero)
        {
            throw new InputException(
                source,
                $"its start is at {start:zzz} from UTC, and the log's times are not. Name the shop's zone with --time-zone."
            );
        }
    }

    private static ShiftCalendar OnClock(ShiftCalendar calendar, Scenario scenario, LogClock clock)
    {
        double SecondsOf(double time)
        {
            var seconds = Math.Round(time * scenario.Units.Seconds, 3);
            if (!clock.HasDates || scenario.Start is not { } start)
                return seconds;
            var later = TimeSpan.FromSeconds(Math.Min(seconds, Farthest));
            var hasZone = (calendar.TimeZone ?? scenario.TimeZone) is not null;
            return hasZone ? (start + later - DateTimeOffset.UnixEpoch).TotalSeconds : clock.SecondsOf(start.DateTime + later);
        }

        return calendar with
        {
            TimeZone = null,
            Extra = [.. calendar.Extra.Select(extra => new Stretch(SecondsOf(extra.From), SecondsOf(extra.To)))],
        };
    }

    /// <summary>As in a scenario, a service that is listed without a calendar works round the clock.</summary>
    private GivenCalendars ByService(List<ShiftCalendar> calendars, IReadOnlyList<Service> services, IReadOnlyList<string> names)
    {
        var logged = names.ToLookup(Notation.Folded);
        var byService = new Dictionary<string, IReadOnlyList<ShiftCalendar>>();
        foreach (var service in services)
        {
            if (logged[Notation.Folded(service.Id)].FirstOrDefault() is not { } name)
            {
                var hint = Suggestion.Nearest(service.Id, names) is { } near ? $" Did you mean \"{near}\"?" : "";
                options.Warn($"{source}: the log has no service \"{service.Id}\", so its calendar is not used.{hint}");
            }
            else if (!byService.TryAdd(name, calendars.FindAll(calendar => service.Calendars.Contains(calendar.Id))))
            {
                throw new InputException(source, $"the service \"{name}\" is listed twice. Remove one.");
            }
        }

        return new GivenCalendars(calendars) { ByService = byService };
    }
}
