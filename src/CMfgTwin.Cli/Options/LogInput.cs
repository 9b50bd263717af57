using System.CommandLine;
using Option = System.CommandLine.Option;

namespace CMfgTwin.Cli;

/// <summary>The argument and the options of the commands that learn from a production log.</summary>
internal sealed class LogInput
{
    private readonly Option<string[]> columns = Flag.Texts(
        "--column",
        "ROLE=NAME",
        "Name a column that is not guessed right; with no name, do without. "
            + $"The roles are {string.Join(", ", Names.Of<LogRole>())}."
    );
    private readonly Option<string[]> breakdown = Flag.Texts(
        "--breakdown",
        "A,B",
        "The types that mark a breakdown. By default B, breakdown, failure, down and the like."
    );
    private readonly Option<string[]> setup = Flag.Texts(
        "--setup",
        "A,B",
        "The types that mark a set-up. By default S, setup and changeover."
    );
    private readonly Option<string> unit = Flag.Text(
        "--time-unit",
        "UNIT",
        "The scenario's unit of time, and that of a log without dates: s, min, h or d. By default h."
    );
    private readonly Option<bool> intervals = Flag.Switch(
        "--intervals",
        "Give times as [least, median, most], and not as distributions."
    );
    private readonly Option<string> zone = Flag.Text(
        "--time-zone",
        "ZONE",
        "The zone of the shop's clocks, such as Europe/Berlin. By default they are as the log shows them."
    );
    private readonly Option<string[]> doneAt = Flag.Texts("--done-at", "STEP,STEP", "The steps that finish an order.");
    private readonly Option<string> routes = Flag.Text(
        "--routes",
        "FILE",
        "Each order's whole planned route, in a table with the columns order and step."
    );
    private readonly Option<string[]> calendar = Flag.Texts(
        "--calendar",
        "SHIFTS|FILE",
        "The working hours, such as \"mon-fri 06:00-14:00\" or 24/7, or a file with calendars. By default they are learnt."
    );
    private readonly InputOptions input = new();

    public Argument<string> Source { get; } =
        new("LOG") { Description = "A production log, in CSV, XES or a workbook. It may be gzip." };

    public IEnumerable<Option> All =>
        [routes, doneAt, calendar, zone, columns, breakdown, setup, unit, intervals, .. input.ForTables];

    public LoadedLog Read(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
    {
        var path = parsed.GetRequiredValue(Source);
        var options = OptionsOf(parsed, terminal);
        var hours = parsed.GetValue(calendar) is { Length: > 0 } values ? new CalendarInput(values, options.Reading) : null;
        var file = new LogFile(path, options with { TimeZone = options.TimeZone ?? hours?.TimeZone });
        var log = file.Read(cancellationToken);
        if (options.TimeZone is not null && !log.Clock.HasDates)
            throw new InputException(zone.Name, $"{path} has plain numbers for times, which are in no zone. Leave this out.");

        var planned = parsed.GetValue(routes) is { } table ? new RouteFile(table, options, file) : null;
        var settings = new FitSettings(options.Units)
        {
            WantsIntervals = parsed.GetValue(intervals),
            DoneAt = parsed.Items(doneAt),
            Routes = planned?.Read(cancellationToken),
            Calendars = hours?.For(log.Clock, file.Services),
        };
        return new LoadedLog(path, file, log, settings);
    }

    private static (LogRole, string) ColumnOf(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [var role, var name] && Names.Find<LogRole>(role) is { } known
            ? (known, name)
            : throw new InputException(
                $"--column {text}",
                $"write ROLE=NAME, with one of {string.Join(", ", Names.Of<LogRole>())}."
            );

    private string? ZoneOf(ParseResult parsed)
    {
        var name = parsed.GetValue(zone);
        if (name is null || Dates.IsZone(name))
            return name;
        var nearest = Suggestion.Nearest(name, Dates.ZoneNames);
        var fix = nearest is null ? "Name one such as Europe/Berlin or Asia/Shanghai." : $"Did you mean \"{nearest}\"?";
        throw new InputException(zone.Name, $"no time zone \"{name}\". {fix}");
    }

    private LogOptions OptionsOf(ParseResult parsed, Terminal terminal)
    {
        var time = parsed.GetValue(unit) ?? "h";
        if (!Units.TimeUnits.Contains(time))
            throw new InputException("--time-unit", $"no unit \"{time}\". {Suggestion.WithChoices(time, Units.TimeUnits)}");
        var usual = new LogOptions(input.Of(parsed, terminal), new Units { Time = time });
        return usual with
        {
            Columns = (parsed.GetValue(columns) ?? [])
                .Reverse()
                .Select(ColumnOf)
                .DistinctBy(column => column.Item1)
                .ToDictionary(),
            TimeZone = ZoneOf(parsed),
            BreakdownMarks = parsed.Items(breakdown) is { Length: > 0 } down ? down : usual.BreakdownMarks,
            SetupMarks = parsed.Items(setup) is { Length: > 0 } changes ? changes : usual.SetupMarks,
        };
    }
}
