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
            return new HeadingWords(WordsOf(PerPiece().Replace(spaced, "")), unit);

        var words = WordsOf(PerPiece().Replace(spaced.Replace("/", " per ", StringComparison.Ordinal), ""));
        if (words is [.. var name, "uph" or "pph"])
            return new HeadingWords(name.Length == 0 ? ["speed"] : name, "pcs/h");

        var per = Array.LastIndexOf(words, "per");
        return per < 0 ? WithTimeUnit(words, "") : WithDivisor(words[..per], string.Join(' ', words[(per + 1)..]));
    }

    /// <summary>Whether a heading says that its times are for one piece.</summary>
    public static bool SaysPerPiece(string text) =>
        PerPiece().IsMatch(Gap().Replace(Notation.Plain(text), " ").Replace("/", " per ", StringComparison.Ordinal))
        || text.Contains("单件", StringComparison.Ordinal);

    private static string[] WordsOf(string text) => Heading.Of(text).Name.Split('_', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>As in "minutes per 100 pcs", "pcs per hour" or "time/min".</summary>
    private static HeadingWords WithDivisor(string[] words, string divisor)
    {
        if (ColumnUnit.OfTime("h/" + divisor) is var (_, pieces))
            return WithTimeUnit(words, pieces == 1 ? "" : "/" + divisor);
        if (ColumnUnit.IsLot(divisor))
            return WithTimeUnit(words, "/" + divisor);
        if (Notation.SecondsIn(divisor) is null || words is not [.. var name, var last])
            return new HeadingWords([.. words, "per", .. divisor.Split(' ')], "");
        if (TimeWords.Any(word => last.EndsWith(word, StringComparison.Ordinal)))
            return new HeadingWords(words, divisor);
        if (ColumnUnit.IsAmount(last))
            return new HeadingWords(name.Length == 0 ? ["speed"] : name, $"{last}/{divisor}");
        return new HeadingWords(words, "/" + divisor);
    }

    /// <summary>As in "run hours", "time in min" or "minutes to load".</summary>
    private static HeadingWords WithTimeUnit(string[] words, string divisor)
    {
        var unit = Enumerable.Range(0, words.Length).LastOrDefault(place => IsTimeUnit(words, place), -1);
        if (unit < 0)
            return new HeadingWords(words, divisor);
        var before = words[..unit] is [.. var start, "in"] ? start : words[..unit];
        return new HeadingWords([.. before, .. words[(unit + 1)..]], words[unit] + divisor);
    }

    private static bool IsTimeUnit(string[] words, int place)
    {
        // An m or a w may be metres or watts, and "std" is mostly "standard".
        var word = words[place];
        if (Notation.SecondsIn(word) is null || word is "m" or "w" or "std")
            return false;
        if (words[(place + 1)..] is [] or ["std"])
            return true;

        // In front of other words these mean something else, as in "min quantity" and "second machine".
        return word.Length > 2 && word is not ("min" or "second" or "day" or "week");
    }

    [GeneratedRegex(@"\bper +(pcs?|pieces?|parts?|units?|each|ea|stk|stück|件)\b|\beach\b", RegexOptions.IgnoreCase)]
    private static partial Regex PerPiece();

    /// <summary>Between the words of a heading in camel case, and before a Chinese unit at its end.</summary>
    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu}|[0-9])|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{L})(?=(分钟|小时|秒)$)")]
    private static partial Regex Gap();
}
