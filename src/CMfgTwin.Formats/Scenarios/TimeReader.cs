using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Reads instants, which are numbers in the scenario's unit or, where it has a start, dates; and calendars.</summary>
internal sealed partial class TimeReader
{
    /// <summary>What follows the day in a table's date that states 00:00.</summary>
    public const string Midnight = "T00:00:00";

    private const int MostClosedDays = 3660;

    /// <summary>A disruption can recur at its until. The midnight that ends a day belongs to the next, so until stops short of it.</summary>
    private static readonly TimeSpan LastSecond = TimeSpan.FromSeconds(1);

    private readonly Dates? dates;
    private readonly Conventions conventions;
    private readonly List<DayAlone> daysAlone = [];
    private readonly bool isStartBroken;

    public TimeReader(Field start, string? timeZone, Units units, Conventions conventions)
    {
        this.conventions = conventions;
        Start = Parse(start, text => Dates.Parse(text, timeZone));
        dates = Start is null ? null : new Dates(Start, timeZone, units);
        isStartBroken = start.IsGiven && Start is null;
    }

    public TimeReader(Scenario scenario) =>
        (Start, dates, conventions) = (scenario.Start, Dates.Of(scenario), scenario.Conventions);

    /// <summary>For the dates of a calendar with a zone of its own.</summary>
    private TimeReader(TimeReader outer, string timeZone)
    {
        (Start, conventions, daysAlone, isStartBroken) = (outer.Start, outer.conventions, outer.daysAlone, outer.isStartBroken);
        dates = outer.dates?.In(timeZone);
    }

    public DateTimeOffset? Start { get; }

    /// <summary>Those read so far as their 00:00, which a convention would have made their end.</summary>
    public IReadOnlyList<DayAlone> DaysAlone => daysAlone;

    /// <summary>As in "mon".</summary>
    public static string NameOf(DayOfWeek day) => day.ToString()[..3].ToLowerInvariant();

    /// <summary>Whether an instant is written as a date, and not as a number.</summary>
    public static bool IsDate(Field field) =>
        field is { IsGiven: true, Node: ScalarNode { Text: var text } } && LooksLikeDate(text);

    /// <summary>The same field, which is rejected if it stands for no date.</summary>
    public static Field Dated(Field field, string fix)
    {
        if (IsNoDate(field))
            field.Reject($"{field.Text()} stands for no date, but one is needed here. {fix}");
        return field;
    }

    public ShiftCalendar ReadCalendar(Fields keys)
    {
        var zone = keys["time_zone"].Text();
        var local = zone is null ? this : new TimeReader(this, zone);
        return new(keys["id"].Required("two-shifts").Text() ?? "", keys["shifts"].List(item => item.Map(ReadShift)))
        {
            Closed = [.. keys["closed"].OneOrMore(ReadClosed).SelectMany(days => days).Distinct()],
            Extra = keys["extra"].List(local.Extra),
            TimeZone = zone,
        };
    }

    public double? Instant(Field field) => Instant(field, (known, text) => known.TimeOf(text));

    /// <summary>A due date or a deadline.</summary>
    public double? Due(Field field) => End(field, Convention.DueAtEndOfDay, TimeSpan.Zero);

    /// <summary>The last instant at which a disruption can recur.</summary>
    public double? Until(Field field) => End(field, Convention.RangesIncludeLastDay, LastSecond);

    /// <summary>The instant at which a stop is over.</summary>
    public double? RangeEnd(Field field) => End(field, Convention.RangesIncludeLastDay, TimeSpan.Zero);

    /// <summary>A due date that replaces another, and so cannot be none.</summary>
    public double? NewDue(Field field) => Due(Dated(field, "Give the order a late date instead."));

    /// <summary>One whose end is no date never ends.</summary>
    public Stretch Maintenance(Field item) =>
        item.Map(keys => Range(keys["from"], IsNoDate(keys["to"]) ? Ticks.Never : RangeEnd(keys["to"].Required("44"))));

    private static bool IsNoDate(Field field) => field.Node is ScalarNode { Text: var text } && Dates.IsNoDate(text.Trim());

    private Stretch Extra(Field item) =>
        item.Map(keys => Range(keys["from"], RangeEnd(Dated(keys["to"].Required("44"), "Hours without an end are shifts."))));

    private Stretch Range(Field from, double? to) => new(RangeStart(from.Required("40")) ?? 0, to ?? 0);

    private static bool IsDayAlone(Field field) => field.Node is ScalarNode { Text: var text } && Dates.IsDayAlone(text.Trim());

    /// <summary>A range of whole days may begin on the day of the start, although that day's first hours lie before it.</summary>
    private double? RangeStart(Field field)
    {
        if (!conventions.RangesIncludeLastDay || !IsDayAlone(field))
            return Instant(field);
        return Instant(field, (known, day) =>
            known.TimeOf(known.EndOfDay(day)) > 0 ? Math.Max(0, known.TimeOf(day)) : known.TimeOf(day)
        );
    }

    /// <summary>Where the convention holds, a day alone means its end, less the margin. Null for no date.</summary>
    private double? End(Field field, Convention convention, TimeSpan margin)
    {
        if (IsNoDate(field))
            return null;
        if (!IsDayAlone(field))
            return Instant(field);
        if (conventions.Holds(convention))
            return Instant(field, (known, day) => known.TimeOf(known.EndOfDay(day) - margin));

        return Instant(
            field,
            (known, day) =>
            {
                var whole = new Stretch(known.TimeOf(day), known.TimeOf(known.EndOfDay(day)));
                daysAlone.Add(new DayAlone(convention, field.Path, day, whole));
                return whole.From;
            }
        );
    }

    /// <param name="field">A number or a date.</param>
    /// <param name="timeOf">Reads a date.</param>
    private double? Instant(Field field, Func<Dates, string, double> timeOf)
    {
        if (!field.IsGiven || field.Node is not ScalarNode { Text: var text } || !LooksLikeDate(text))
            return field.Number();
        if (isStartBroken)
        {
            field.Errors.Excuse(field.Path);
        }
        else if (dates is null)
        {
            field.Reject(
                $"a date needs the date at which the scenario starts. {(field.Node.At.IsCell ? "Add a table settings, with the columns key and value and the row start, 2026-03-02 08:00" : "Add it, such as start: 2026-03-02T08:00")}."
            );
        }

        if (dates is null)
            return null;

        // A midnight in a table is the first instant of its day, even where a clock change skips or doubles 00:00.
        var isMidnightInTable = field.Node.At.IsCell && text.EndsWith(Midnight, StringComparison.Ordinal);
        return Parse(field, date => timeOf(dates, isMidnightInTable ? date[..^Midnight.Length] : date));
    }

    private static bool LooksLikeDate(string text) => LooksLikeNumericDate(text) || WordAndYear().IsMatch(text);

    /// <summary>As in 16 Mar 2026. That is refused, but as a date and not as a number.</summary>
    [GeneratedRegex(@"\p{L}{3}.* [0-9]{4}\b")]
    private static partial Regex WordAndYear();

    private static bool LooksLikeNumericDate(string text) =>
        text.Length > 5
        && char.IsAsciiDigit(text[0])
        && (
            text.AsSpan().Count('-') >= 2
            || text.AsSpan().Count('/') == 2
            || (text.AsSpan().Count('.') == 2 && text.Split('.', ' ')[1].Length <= 2)
        );

    private static T? Parse<T>(Field field, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return field.Text() is { } text ? parse(text) : null;
        }
        catch (FormatException exception)
        {
            field.Reject(exception.Message);
            return null;
        }
    }

    private static Shift ReadShift(Fields keys) =>
        new(
            keys["days"] is { IsGiven: true } days
                ? [.. days.OneOrMore(ReadDays).SelectMany(range => range).Distinct()]
                : Enum.GetValues<DayOfWeek>(),
            ReadTimeOfDay(keys["from"].Required("\"08:00\"")) ?? TimeSpan.Zero,
            ReadTimeOfDay(keys["to"].Required("\"16:00\"")) ?? TimeSpan.FromDays(1)
        );

    /// <summary>A day, or a range such as mon-fri.</summary>
    private static DayOfWeek[] ReadDays(Field item)
    {
        var days = (item.Text() ?? "")
            .Split('-', StringSplitOptions.TrimEntries)
            .Select(word =>
                Array.FindIndex(Enum.GetValues<DayOfWeek>(), day =>
                    word.Length >= 3 && day.ToString().StartsWith(word, StringComparison.OrdinalIgnoreCase)
                )
            )
            .ToList();
        if (days.Count <= 2 && !days.Contains(-1))
            return [.. Enumerable.Range(days[0], (days[^1] - days[0] + 7) % 7 + 1).Select(day => (DayOfWeek)(day % 7))];
        item.Reject($"no day \"{item.Text()}\". Choose from mon, tue, wed, thu, fri, sat, sun, or give a range such as mon-fri.");
        return [DayOfWeek.Monday];
    }

    private static TimeSpan? ReadTimeOfDay(Field field) => Parse(field, text => text is "24:00" or "24:00:00"
                ? TimeSpan.FromDays(1)
            : TimeSpan.TryParseExact(text, [@"h\:mm", @"h\:mm\:ss"], CultureInfo.InvariantCulture, out var time) ? time
            : throw new FormatException($"\"{text}\" is not a time of day. Write it as \"08:00\", up to \"24:00\"."));

    /// <summary>A day, or all from one to another.</summary>
    private static IEnumerable<DateOnly> ReadClosed(Field item)
    {
        static DateOnly? Day(Field field) =>
            Parse(field.Required("2026-04-03"), text =>
                Dates.Parse(text, null) is { TimeOfDay.Ticks: 0 } date
                    ? DateOnly.FromDateTime(date.DateTime)
                    : throw new FormatException(
                        "a closed day has no time of day. Put a shorter stop under a service's maintenance."
                    )
            );
        static (DateOnly?, DateOnly?) Both(DateOnly? day) => (day, day);

        var (first, last) = item.Node is MapNode ? item.Map(keys => (Day(keys["from"]), Day(keys["to"]))) : Both(Day(item));
        if (first is not { } from || last is not { } to)
            return [];
        if (to.DayNumber - from.DayNumber is >= 0 and < MostClosedDays and var more)
            return Enumerable.Range(0, more + 1).Select(from.AddDays);
        item.Reject($"the last day must be from 0 to {MostClosedDays} days after the first.");
        return [];
    }
}
