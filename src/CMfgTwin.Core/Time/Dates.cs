using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace CMfgTwin.Core;

/// <summary>Turns a scenario's times into dates in its zone, and back.</summary>
internal sealed partial class Dates
{
    /// <summary>How exports and this program write "no date".</summary>
    public const string NoDate = "9999-12-31";

    private const int FirstYear = 1950;
    private const int LastYear = 2500;

    /// <summary>A Monday.</summary>
    private static readonly DateTimeOffset UndatedStart = new(2001, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Instant origin;
    private readonly DateTimeZone zone;
    private readonly double secondsPerUnit;

    /// <summary>An unknown zone counts as none.</summary>
    public Dates(DateTimeOffset? start, string? timeZone, Units units)
    {
        origin = Instant.FromDateTimeOffset(start ?? UndatedStart);
        secondsPerUnit = units.Seconds;
        zone = (start is null ? null : ZoneOf(timeZone))
            ?? DateTimeZone.ForOffset(Offset.FromTimeSpan(start?.Offset ?? TimeSpan.Zero));
    }

    private Dates(Instant origin, DateTimeZone zone, double secondsPerUnit) =>
        (this.origin, this.zone, this.secondsPerUnit) = (origin, zone, secondsPerUnit);

    public static IEnumerable<string> ZoneNames => DateTimeZoneProviders.Tzdb.Ids;

    /// <summary>The day of time 0.</summary>
    public DateOnly FirstDay => origin.InZone(zone).Date.ToDateOnly();

    /// <summary>Null for a scenario without a start.</summary>
    public static Dates? Of(Scenario scenario) => scenario.Start is null ? null : ForShifts(scenario);

    /// <summary>Shifts need days even where the scenario has no start.</summary>
    public static Dates ForShifts(Scenario scenario) => new(scenario.Start, scenario.TimeZone, scenario.Units);

    /// <summary>In the calendar's own zone, if it has one.</summary>
    public static Dates ForShifts(Scenario scenario, ShiftCalendar calendar) => ForShifts(scenario).In(calendar.TimeZone);

    /// <summary>For a message: the date, or the number where the scenario has no start.</summary>
    public static string InWords(double time, Scenario scenario) =>
        Of(scenario)?.Iso(time) ?? time.ToString(CultureInfo.InvariantCulture);

    public static bool IsZone(string name) => ZoneOf(name) is not null;

    /// <summary>Reads a date in ISO order, with or without a time and an offset.</summary>
    /// <exception cref="FormatException">Says why the text is no date, or no single instant.</exception>
    public static DateTimeOffset Parse(string text, string? timeZone) => Parse(text, ZoneOf(timeZone) ?? DateTimeZone.Utc);

    /// <summary>Whether a text that is a date has no time of day.</summary>
    public static bool IsDayAlone(string text) => IsoDate().Match(text) is { Success: true } date && !date.Groups["time"].Success;

    /// <summary>
    /// Whether a text is what a database holds in place of no date: the turn of a year that lies centuries away,
    /// such as 9999-12-31, 4712-12-31 or 1900-01-01. Any other day of such a year is a slip.
    /// </summary>
    public static bool IsNoDate(string text) =>
        TurnOfYear().Match(text) is { Success: true } date
        && int.Parse(date.Groups["year"].ValueSpan, CultureInfo.InvariantCulture) is < FirstYear or > LastYear;

    /// <summary>The same times by another zone's clocks. Null, or an unknown zone, changes nothing.</summary>
    public Dates In(string? timeZone) => new(origin, ZoneOf(timeZone) ?? zone, secondsPerUnit);

    /// <summary>The instant at which a day alone is over. A clock change makes that 23 or 25 hours after its start.</summary>
    /// <inheritdoc cref="Parse(string, string?)"/>
    public DateTimeOffset EndOfDay(string text)
    {
        var start = Parse(text, zone);
        if (IsoDate().Match(text).Groups["offset"].Success)
            return start.AddDays(1);
        return zone.AtLeniently(LocalDateTime.FromDateTime(start.Date.AddDays(1))).ToDateTimeOffset();
    }

    /// <inheritdoc cref="Parse(string, string?)"/>
    public double TimeOf(string text) => TimeOf(Parse(text, zone));

    public double TimeOf(DateTimeOffset date) => (Instant.FromDateTimeOffset(date) - origin).TotalSeconds / secondsPerUnit;

    /// <summary>A time of day that a clock change skips is moved on, and one that it doubles is taken the first time.</summary>
    public double TimeOf(DateOnly day, TimeSpan timeOfDay) =>
        (
            zone.AtLeniently(LocalDateTime.FromDateTime(day.ToDateTime(TimeOnly.MinValue) + timeOfDay)).ToInstant() - origin
        ).TotalSeconds / secondsPerUnit;

    /// <summary>To the second, or null if it lies before the year 100 or past 9000.</summary>
    public DateTimeOffset? DateOf(double time) =>
        Math.Round(time * secondsPerUnit) is var seconds && origin.ToUnixTimeSeconds() + seconds is > -5.9e10 and < 2.2e11
            ? (origin + Duration.FromSeconds(seconds)).InZone(zone) is var date && date.Offset.Seconds % 60 == 0
                ? date.ToDateTimeOffset()
                : date.ToInstant().ToDateTimeOffset()
            : null;

    /// <summary>As in 2026-03-02T08:00:00+01:00.</summary>
    public string? Iso(double time) => DateOf(time)?.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);

    /// <summary>The zone's offsets in seconds from time 0 to another, each with the time from which it holds.</summary>
    public IEnumerable<(double From, int Seconds)> Offsets(double until) =>
        zone.GetZoneIntervals(origin, origin + Duration.FromSeconds(Math.Clamp(until * secondsPerUnit, 1, 3e9)))
            .Select(interval =>
                (
                    interval.HasStart ? Math.Max(0, (interval.Start - origin).TotalSeconds / secondsPerUnit) : 0,
                    interval.WallOffset.Seconds
                )
            );

    private static DateTimeZone? ZoneOf(string? name) => name is null ? null : DateTimeZoneProviders.Tzdb.GetZoneOrNull(name);

    private static DateTimeOffset Parse(string text, DateTimeZone zone)
    {
        var match = IsoDate().Match(text);
        if (
            !match.Success
            || !DateTime.TryParse(match.Groups["local"].Value, CultureInfo.InvariantCulture, DateTimeStyles.None, out var local)
            || local.Year is < FirstYear or > LastYear
        )
        {
            throw new FormatException(
                OtherDate().IsMatch(text)
                    ? $"\"{text}\" is ambiguous: day and month can be read either way round. Write year-month-day, as in 2026-03-02T08:00."
                    : $"\"{text}\" is not a date. Write year-month-day, as in 2026-03-02 or 2026-03-02T08:00."
            );
        }

        if (match.Groups["offset"].Success)
        {
            return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.None, out var stated)
                ? stated
                : throw new FormatException($"\"{text}\" has an offset that no place has.");
        }

        var mapping = zone.MapLocal(LocalDateTime.FromDateTime(local));
        return mapping.Count == 1 || !text.Contains(':', StringComparison.Ordinal)
            ? zone.AtLeniently(mapping.LocalDateTime).ToDateTimeOffset()
            : throw new FormatException(
                mapping.Count == 0
                    ? $"{text} does not exist in {zone.Id}: the clocks skip it. Give a time before or after the change."
                    : $"{text} is ambiguous in {zone.Id}: the clocks show it twice. Add the offset, {mapping.First().Offset:m} for the first time or {mapping.Last().Offset:m} for the second."
            );
    }

    [GeneratedRegex(
        @"^(?<local>[0-9]{4}-[0-9]{1,2}-[0-9]{1,2}(?<time>[Tt ] *[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]{1,9})?)?)?) ?(?<offset>[Zz]|[+-][0-9]{2}(:?[0-9]{2})?)?$"
    )]
    private static partial Regex IsoDate();

    [GeneratedRegex(@"^(?<year>[0-9]{4})-(12-3[01]|0?1-0?1)($|[^0-9])")]
    private static partial Regex TurnOfYear();

    [GeneratedRegex(@"^[0-9]{1,2}[/.-][0-9]{1,2}[/.-][0-9]{2,4}\b")]
    private static partial Regex OtherDate();
}
