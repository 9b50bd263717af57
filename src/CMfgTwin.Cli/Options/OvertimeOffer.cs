using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Cli;

/// <summary>Reads the days and hours on which the user could have overtime worked, such as "sat,sun 06:00-14:00".</summary>
internal sealed partial class OvertimeOffer
{
    public const string Option = "--overtime";

    private const int DaysPerWeek = 7;
    private const int MostDays = 366;

    private readonly Dates dates;
    private readonly Scenario scenario;
    private readonly DateOnly today;
    private readonly List<Stretch> hours = [];
    private readonly List<Stretch> days = [];

    public OvertimeOffer(Scenario scenario, IEnumerable<string> texts)
    {
        this.scenario = scenario;
        dates = Dates.ForShifts(scenario);
        today = dates.DateOf(scenario.State.Now) is { } now ? DateOnly.FromDateTime(now.Date) : dates.FirstDay;
        foreach (var text in texts)
            Read(text);
    }

    public IReadOnlyList<Stretch> Hours => hours;

    /// <summary>Those that were given without hours, from midnight to midnight.</summary>
    public IReadOnlyList<Stretch> Days => days;

    private static InputException Error(string text, string cause) => new($"{Option} {text}", cause);

    private static InputException Unreadable(string text) =>
        Error(text, "write days and perhaps hours, such as sat, \"mon-fri 14:00-16:00\" or \"2026-03-07 06:00-12:00\".");

    private static TimeSpan TimeOfDay(string clock, string text)
    {
        if (clock == "24:00")
            return TimeSpan.FromDays(1);
        return TimeSpan.TryParseExact(clock, @"h\:mm", CultureInfo.InvariantCulture, out var time)
            ? time
            : throw Error(text, $"\"{clock}\" is not a time of day. Write it as 08:00, up to 24:00.");
    }

    private static DayOfWeek Weekday(string word, string text)
    {
        bool IsNamed(DayOfWeek day) => word.Length >= 3 && day.ToString().StartsWith(word, StringComparison.OrdinalIgnoreCase);
        return Enum.GetValues<DayOfWeek>().Where(IsNamed).ToList() is [var day] ? day : throw Unreadable(text);
    }

    [GeneratedRegex(@"\A(?<days>[^:]+?)(?:[ T]\s*(?<from>[0-9]{1,2}:[0-9]{2})\s*-\s*(?<to>[0-9]{1,2}:[0-9]{2}))?\z")]
    private static partial Regex DaysAndHours();

    private void Read(string text)
    {
        var match = DaysAndHours().Match(text.Trim());
        if (!match.Success)
            throw Unreadable(text);
        var hasHours = match.Groups["from"].Success;
        var from = hasHours ? TimeOfDay(match.Groups["from"].Value, text) : TimeSpan.Zero;
        var to = hasHours ? TimeOfDay(match.Groups["to"].Value, text) : TimeSpan.Zero;

        // As with a shift, hours that end before they begin end on the next day.
        if (to <= from)
            to += TimeSpan.FromDays(1);
        var items = match.Groups["days"].Value.Split(',', StringSplitOptions.TrimEntries);
        foreach (var day in items.SelectMany(item => DaysOf(item, text)))
        {
            var stretch = new Stretch(dates.TimeOf(day, from), dates.TimeOf(day, to));
            if (stretch.To <= scenario.State.Now)
                throw Error(text, FormattableString.Invariant($"on {day:ddd yyyy-MM-dd} those hours are over. Name later ones."));
            (hasHours ? hours : days).Add(stretch);
        }
    }

    /// <summary>
    /// A date, dates from one to another, the next such weekday, or a range of weekdays from the next first one on.
    /// </summary>
    private IEnumerable<DateOnly> DaysOf(string item, string text)
    {
        var isDated = item.Length > 0 && char.IsAsciiDigit(item[0]);
        var ends = item.Split(isDated ? ".." : "-", StringSplitOptions.TrimEntries);
        if (ends.Length > 2)
            throw Unreadable(text);
        var first = isDated ? DateOf(ends[0], text) : Next(Weekday(ends[0], text), today);
        var last = isDated ? DateOf(ends[^1], text) : Next(Weekday(ends[^1], text), first);
        var count = 1 + last.DayNumber - first.DayNumber;
        return count is > 0 and <= MostDays
            ? Enumerable.Range(0, count).Select(first.AddDays)
            : throw Error(text, "the last day must be within a year after the first.");

        static DateOnly Next(DayOfWeek day, DateOnly from) => from.AddDays((day - from.DayOfWeek + DaysPerWeek) % DaysPerWeek);
    }

    private DateOnly DateOf(string word, string text)
    {
        if (!DateOnly.TryParseExact(word, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
            throw Unreadable(text);
        if (scenario.Start is null)
            throw Error(text, "a date needs the scenario's start. Without one, name a weekday, such as sat.");
        return day.DayNumber - today.DayNumber <= 10 * MostDays ? day : throw Error(text, "that is over ten years away.");
    }
}
