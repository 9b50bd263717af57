using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Turns shifts in words, such as "mon-fri 06:00-14:00", into those of a scenario.</summary>
internal static partial class ShiftWords
{
    public const string Example = "\"mon-fri 06:00-14:00\"";

    public static bool IsRoundTheClock(string text) =>
        text.Trim().ToUpperInvariant() is "24/7" or "24X7" or "ALWAYS" or "ROUND THE CLOCK" or "ROUND-THE-CLOCK";

    /// <summary>Days hold for the hours after them, up to the next days. Null unless the whole text is days and hours.</summary>
    public static List<Node>? Parse(string text, Location at)
    {
        var plain = Notation.Plain(text);
        var shifts = new List<Node>();
        var (position, days) = (0, (ListNode?)null);
        foreach (Match hours in Hours().Matches(plain))
        {
            var words = plain[position..hours.Index].Split([',', ';', '、'], StringSplitOptions.TrimEntries);
            var named = words.Select(word => word.TrimEnd(':')).Where(word => word is not ("" or "and" or "&")).ToList();
            if (named.Count > 0)
                days = new ListNode(at, [.. named.Select(day => new ScalarNode(at, DayNames.Plain(day)))]);
            shifts.Add(MapNode.Of(at, ("days", days), ("from", Time(hours, "from", at)), ("to", Time(hours, "to", at))));
            position = hours.Index + hours.Length;
        }

        return shifts.Count > 0 && position == plain.Length ? shifts : null;
    }

    private static ScalarNode Time(Match hours, string group, Location at)
    {
        var time = hours.Groups[group].Value.Replace('.', ':');
        return new ScalarNode(at, time.Contains(':', StringComparison.Ordinal) ? time : time + ":00");
    }

    [GeneratedRegex(
        @"(?<![0-9:.])(?<from>[0-9]{1,2}([:.][0-9]{2})?) ?([-–—~至到]|to|bis) ?(?<to>[0-9]{1,2}([:.][0-9]{2})?)(?![0-9])"
    )]
    private static partial Regex Hours();
}
