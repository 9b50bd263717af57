using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>The days of a shift as people write them, such as 周一至周五, Mo–Fr or weekdays.</summary>
internal static partial class DayNames
{
    private static readonly string[] Names = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    /// <summary>For each of those, its other names.</summary>
    private static readonly string[] Others = ["mo 一", "tu di 二", "we mi 三", "th do 四", "fr 五", "sa 六", "su so 日 天"];

    /// <summary>The same in the scenario's words, such as mon-fri. What it does not know stays, and is refused later.</summary>
    public static string Plain(string days)
    {
        var text = Dash().Replace(Notation.Plain(days).ToLowerInvariant(), "-");
        return text switch
        {
            "weekdays" or "workdays" or "工作日" => "mon-fri",
            "weekend" or "weekends" or "周末" => "sat-sun",
            "daily" or "every day" or "all" or "每天" => "mon-sun",
            _ => string.Join('-', text.Split('-').Select(OwnName)),
        };
    }

    private static string OwnName(string day)
    {
        var bare = WeekWord().Replace(day, "").TrimEnd('.');
        var index = Array.FindIndex(Others, names => names.Split(' ').Contains(bare));
        return index < 0 ? day : Names[index];
    }

    [GeneratedRegex(@" ?[-–—~至到] ?| (to|bis) ")]
    private static partial Regex Dash();

    [GeneratedRegex("^(周|星期|礼拜)")]
    private static partial Regex WeekWord();
}
