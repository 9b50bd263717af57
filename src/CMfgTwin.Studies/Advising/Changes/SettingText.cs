using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Studies;

/// <summary>Writes the parts of a setting, KEY.PATH=VALUE, so that they read back as they were meant.</summary>
internal static partial class SettingText
{
    /// <summary>As in orders[A1].</summary>
    public static string Item(string list, string id)
    {
        var needsQuotes = id.StartsWith('"') || id.Any(character => character == ']' || IsInvisible(character));
        return $"{list}[{(needsQuotes ? Quoted(id) : id)}]";
    }

    /// <summary>An id within a list or a map.</summary>
    public static string Name(string id) =>
        PlainWord().IsMatch(id) && !id.Equals("null", StringComparison.OrdinalIgnoreCase) ? id : Quoted(id);

    public static string Number(double number) => number.ToString(CultureInfo.InvariantCulture);

    /// <summary>A date, wherever that reads back as the same instant.</summary>
    public static string Instant(Scenario scenario, double time)
    {
        if (Dates.Of(scenario) is not { } dates || dates.DateOf(time) is not { Year: < 2500 } date)
            return Number(time);
        if (Ticks.From(dates.TimeOf(date)) != Ticks.From(time))
            return Number(time);

        // Near a change of the clocks, a time of day can come twice. Its offset then tells which is meant.
        var isNearChange = dates.Offsets(until: time + TimeSpan.SecondsPerDay / scenario.Units.Seconds)
            .Any(change => change.From > 0 && Math.Abs(change.From - time) * scenario.Units.Seconds < TimeSpan.SecondsPerDay);
        var format = isNearChange || date.Second > 0 ? "yyyy-MM-dd'T'HH:mm:sszzz" : "yyyy-MM-dd'T'HH:mm";
        return date.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>The first instant from this one on that people would name: a whole minute, or a hundredth of the unit.</summary>
    public static double RoundedUp(Scenario scenario, double time)
    {
        var perUnit = scenario.Start is null ? 100 : scenario.Units.Seconds / TimeSpan.SecondsPerMinute;
        return Math.Ceiling(Rounding.Tidy(time * perUnit)) / perUnit;
    }

    private static bool IsInvisible(char character) => char.IsControl(character) || character is '\u2028' or '\u2029' or '\ufeff';

    private static string Quoted(string text)
    {
        static string Escaped(char character)
        {
            if (IsInvisible(character))
                return FormattableString.Invariant($"\\u{(int)character:x4}");
            return character is '"' or '\\' ? $"\\{character}" : $"{character}";
        }

        return $"\"{string.Concat(text.Select(Escaped))}\"";
    }

    [GeneratedRegex(@"\A[\p{L}\p{N}][\p{L}\p{N}_-]*\z")]
    private static partial Regex PlainWord();
}
