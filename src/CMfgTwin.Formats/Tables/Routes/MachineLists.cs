using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>Gives each machine a row of its own, where one cell lists several: "L1, L2" or "[4 5]".</summary>
/// <param name="reader">Hears of how cells were read.</param>
/// <param name="listed">The services that the scenario lists. A cell that is one of them is never a list.</param>
internal sealed partial class MachineLists(TableReader reader, Spellings listed)
{
    private readonly List<ScalarNode> lists = [];
    private readonly List<ScalarNode> guessed = [];
    private readonly List<ScalarNode> doubtful = [];
    private Spellings named = new([]);

    public List<MapNode> Expand(List<MapNode> rows)
    {
        named = new Spellings(listed.Names.Concat(rows.Select(row => row.Text("service")).OfType<string>()));
        var expanded = rows.SelectMany(RowsOf).ToList();
        if (lists.Count > 0)
        {
            reader.Note(
                lists.ConvertAll(cell => cell.At),
                $"{lists[0].Kind} is a list of machines, of which the step needs one."
            );
        }

        if (guessed.Count > 0 && listed.Names.Count == 0)
        {
            const string Fix = "If it is the name of one, list that in a table of services.";
            reader.Warn(guessed.ConvertAll(cell => cell.At), $"{guessed[0].Kind} counts as several machines. {Fix}");
        }

        if (doubtful.Count > 0 && listed.Names.Count == 0)
        {
            const string Fix =
                "For a choice of machines, put commas between them. For a second that is needed too, use the column with.";
            reader.Warn(doubtful.ConvertAll(cell => cell.At), $"{doubtful[0].Kind} counts as the name of one machine. {Fix}");
        }

        return expanded;
    }

    private IEnumerable<MapNode> RowsOf(MapNode row)
    {
        if (row["service"] is not ScalarNode cell || listed.Names.Contains(cell.Text))
            return [row];
        if (Nothing().IsMatch(cell.Text))
            return [row.With("service", null)];

        var names = NamesIn(cell);
        if (names is [var only] && only == cell.Text)
            return [row];
        lists.Add(cell);
        return names.Distinct().Select(name => row.With("service", cell with { Text = name }));
    }

    private string[] NamesIn(ScalarNode cell)
    {
        var bracketed = Brackets().Match(cell.Text);
        var text = bracketed.Success ? bracketed.Groups["items"].Value : cell.Text;
        if (Split(text, Separator()) is { Length: > 1 } separated)
        {
            if (!bracketed.Success && !AreAlike(separated) && !Array.Exists(separated, IsNamed))
                guessed.Add(cell);
            return separated;
        }

        if (Quoted().Matches(text) is { Count: > 0 } quoted && bracketed.Success)
            return [.. quoted.Select(name => name.Groups["name"].Value)];

        // A slash or a space may also be part of a name, as in "Saw/Drill" and "Lathe 1".
        var (slashed, spaced) = (Split(text, Slash()), Split(text, Space()));
        if (slashed.Length > 1 && (AreAlike(slashed) || Array.Exists(slashed, IsNamed)))
            return slashed;
        if (spaced.Length > 1 && (AreAlike(spaced) || Array.TrueForAll(spaced, IsNamed)))
            return spaced;
        if (Conjunction().IsMatch(text))
            doubtful.Add(cell);
        return [text.Trim()];
    }

    private bool IsNamed(string name) => named.Find(name) is not null;

    /// <summary>As L1 and L2 are, or 4 and 5.</summary>
    private static bool AreAlike(string[] names) =>
        Array.TrueForAll(names, Numbered().IsMatch)
        && names.DistinctBy(name => Numbered().Match(name).Groups["stem"].Value).Count() == 1;

    private static string[] Split(string text, Regex separator) =>
        [.. separator.Split(text).Select(name => name.Trim().Trim('\'', '"')).Where(name => name.Length > 0)];

    [GeneratedRegex(@"^(-+|–|—|/|n/?a|none|null|无|\[ *\])$", RegexOptions.IgnoreCase)]
    private static partial Regex Nothing();

    [GeneratedRegex(@"^[\[{(（](?<items>[^\[\]{}()]+)[\]})）]$")]
    private static partial Regex Brackets();

    [GeneratedRegex(@"['""](?<name>[^'""]+)['""]")]
    private static partial Regex Quoted();

    /// <summary>Not within brackets, as in "Saw (1,5 m)".</summary>
    [GeneratedRegex(@"(?:[,;|，；、\n或]| or )(?![^(（]*[)）])")]
    private static partial Regex Separator();

    [GeneratedRegex("[/／]")]
    private static partial Regex Slash();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Space();

    [GeneratedRegex("[/／+&]| and ")]
    private static partial Regex Conjunction();

    [GeneratedRegex("^(?<stem>[^0-9]*)[0-9]+[a-z]?$", RegexOptions.IgnoreCase)]
    private static partial Regex Numbered();
}
