namespace CMfgTwin.Formats;

/// <summary>Says how well a heading of a log or of its routes fits a key, by the <see cref="UsualWords"/>.</summary>
internal sealed class HeadingRanks(string table)
{
    /// <summary>Each word leaves room for the ranks of what stands before and after it.</summary>
    private const int RanksForEachWord = 10;

    /// <summary>What follows a word. For most keys a code is the best, and a name the worst. German joins with an s.</summary>
    private static readonly string[][] Endings =
    [
        ["id", "no", "sno", "code", "编号", "编码", "代码", "号"],
        [""],
        ["name", "desc", "description", "名称", "bezeichnung"],
    ];

    private static readonly string[][] InstantEndings =
    [
        ["", "time", "timestamp", "date", "datetime", "at", "on", "zeit", "datum", "zeitpunkt", "时间", "日期", "时刻"],
    ];

    /// <summary>What happened goes before what may only be planned. A "case:" marks what XES says of a whole order.</summary>
    private static readonly string[][] Beginnings =
    [
        ["actual", "act", "ist", "实际", "报工"],
        [""],
        ["case", "operation", "op", "job", "production", "date", "time", "timestamp", "datetime", "加工", "生产", "作业", "工序"],
    ];

    private readonly ILookup<string, string> wordsByKey = UsualWords
        .Of(table)
        .SelectMany(entry => entry.Words.Split(' ').Select(word => (entry.Key, Word: word)))
        .ToLookup(entry => entry.Key, entry => entry.Word);

    /// <summary>The first key that it fits.</summary>
    public string? KeyOf(string heading) => wordsByKey.FirstOrDefault(words => RankOf(heading, words.Key) >= 0)?.Key;

    /// <summary>A lower rank is the better fit, and -1 is none.</summary>
    public int RankOf(string heading, string key)
    {
        var name = Vocabulary.Shortened(Heading.Of(heading).Name.Replace("_", "", StringComparison.Ordinal));
        var isInstant = key is "start" or "end" or "timestamp" or "day" or "release" or "due";
        var endings = isInstant ? InstantEndings : Endings;
        foreach (var (position, word) in wordsByKey[key].Index())
        {
            var at = name.IndexOf(word, StringComparison.Ordinal);
            if (at < 0)
                continue;
            var before = GroupOf(name[..at], Beginnings);
            var after = GroupOf(name[(at + word.Length)..], endings);

            // "Production order" and "Job type" have their own words, or else mean something else.
            var mayBegin = isInstant || name[..at] is "" or "case" or "actual" or "实际";
            if (before < 0 || after < 0 || !mayBegin)
                continue;

            // A step's number is often its place in the route, which another step has in another route.
            var ending = key == "step" ? (after + 2) % Endings.Length : after;
            var kindOfTime = isInstant && before > 0 ? wordsByKey[key].Count() : 0;
            return RanksForEachWord * (position + kindOfTime) + Endings.Length * before + ending;
        }

        return -1;
    }

    private static int GroupOf(string part, string[][] groups) => Array.FindIndex(groups, group => group.Contains(part));
}
