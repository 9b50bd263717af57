using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// A heading taken apart, however it is written. SetupTimeMin, setup_time_min and "Set-up time (min)" all have the unit min.
/// </summary>
internal sealed partial record HeadingWords(string[] Words, string Unit)
{
    private static readonly string[] TimeWords = ["time", "duration", "工时", "时间"];

    public string Joined { get; } = string.Concat(Words);

    public static HeadingWords Of(string text)
    {
        var unit = Heading.Of(text).Unit;
        var spaced = Gap().Replace(Notation.Plain(text), " ");
        if (unit.Length > 0)
            return new HeadingWords(WordsOf(spaced), unit);

        var words = WordsOf(spaced.Replace("/", " per ", StringComparison.Ordinal));
        var per = Array.LastIndexOf(words, "per");
        return per < 0 ? WithTimeUnit(words, "") : WithDivisor(words[..per], string.Join(' ', words[(per + 1)..]));
    }

    private static string[] WordsOf(string text) => Heading.Of(text).Name.Split('_', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>As in "minutes per 100 pcs", "pcs per hour" or "time/min".</summary>
    private static HeadingWords WithDivisor(string[] words, string divisor)
    {
        if (ColumnUnit.OfTime("h/" + divisor) is var (_, pieces))
            return WithTimeUnit(words, pieces == 1 ? "" : "/" + divisor);
        if (Notation.SecondsIn(divisor) is null || words is not [.. var name, var last])
            return new HeadingWords([.. words, "per", .. divisor.Split(' ')], "");
        if (TimeWords.Any(word => last.EndsWith(word, StringComparison.Ordinal)))
            return new HeadingWords(words, divisor);
        if (ColumnUnit.IsAmount(last))
            return new HeadingWords(name.Length == 0 ? ["speed"] : name, $"{last}/{divisor}");
        return new HeadingWords(words, "/" + divisor);
    }

    /// <summary>As in "run hours" or "time in min". An m or a w at the end may be metres or watts, and is no unit here.</summary>
    private static HeadingWords WithTimeUnit(string[] words, string divisor)
    {
        if (words is not [.. var name, var last] || last is "m" or "w" || Notation.SecondsIn(last) is null)
            return new HeadingWords(words, divisor);
        return new HeadingWords(name is [.. var before, "in"] ? before : name, last + divisor);
    }

    /// <summary>Between the words of a heading in camel case, and before a Chinese unit at its end.</summary>
    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu}|[0-9])|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L})(?=(分钟|小时|秒)$)")]
    private static partial Regex Gap();
}
