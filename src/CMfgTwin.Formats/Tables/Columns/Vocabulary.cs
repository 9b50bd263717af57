using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Finds the keys of one table that a heading may stand for, by the <see cref="UsualWords"/>.</summary>
internal sealed partial class Vocabulary(TableKind kind)
{
    /// <summary>Of the headings with the same word, "Item no" goes before "Item", and that before "Item name".</summary>
    private const int RanksForEachWord = 3;

    /// <summary>With more, the heading is likely to be a whole line that was split at the wrong delimiter.</summary>
    private const int MostWordsAfterStar = 2;

    private readonly ILookup<string, (Key Key, int Position)> keysByWord = (
        from entry in UsualWords.Of(kind.Name)
        from key in kind.AllColumns
        where key.Name == entry.Key
        from word in entry.Words.Split(' ')
        select (Key: key, Word: word)
    )
        .Index()
        .ToLookup(entry => entry.Item.Word, entry => (entry.Item.Key, entry.Index));

    /// <summary>A lower rank is the better match.</summary>
    public IEnumerable<(Key Key, int Rank)> KeysFor(HeadingWords heading)
    {
        var name = Filler().Replace(Shortened(heading.Joined), "");
        var hasTimeUnit = ColumnUnit.OfTime(ColumnUnit.OfLot(heading.Unit) ?? heading.Unit) is not null;

        // "Machine hours" is a time, and no machine. "Days" alone may be either a time or the days of a shift.
        if (hasTimeUnit)
        {
            var times = Ranked(name).Concat(Ranked(name + "time")).Where(match => match.Key.Shape.Kind != ValueKind.Text);
            return name.Length == 0 ? times.Concat(Ranked(heading.Unit)) : times;
        }

        var beginning = heading.Words.Length is > 0 and <= MostWordsAfterStar + 1 ? heading.Words[0] + "*" : "";
        var whole = Ranked(name).Concat(Ranked(Plural().Replace(name, ""))).Concat(Ranked(beginning));
        var ending = Ending().Match(name);
        if (!ending.Success)
            return whole;
        var named = Ranked(name[..ending.Index], ending.Groups["code"].Success ? 0 : 2);
        return whole.Concat(named.Where(match => match.Key.Shape.Kind == ValueKind.Text));
    }

    /// <summary>With "quantity" and "number" as the usual words write them.</summary>
    public static string Shortened(string name) =>
        NumberWord().Replace(name.Replace("quantity", "qty", StringComparison.Ordinal), "no");

    private IEnumerable<(Key Key, int Rank)> Ranked(string word, int amongAlike = 1) =>
        keysByWord[word].Select(entry => (entry.Key, RanksForEachWord * entry.Position + amongAlike));

    [GeneratedRegex("^(planned|plan|standard|std|estimated|est|计划|标准|预计(?!恢复))|(?<=.)std$")]
    private static partial Regex Filler();

    [GeneratedRegex("(?<=...)s$")]
    private static partial Regex Plural();

    [GeneratedRegex("^number|(number|num|nummer|nr)$")]
    private static partial Regex NumberWord();

    [GeneratedRegex("(?<=.)((?<code>no|id|code|编号|编码|代码|号)|name|description|desc|名称)$")]
    private static partial Regex Ending();
}
