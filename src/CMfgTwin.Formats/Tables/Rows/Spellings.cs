namespace CMfgTwin.Formats;

/// <summary>Names that differ only in case, spacing or leading zeros, as one name does between two exports.</summary>
internal sealed class Spellings
{
    private readonly HashSet<string> names;
    private readonly ILookup<string, string> alike;

    public Spellings(IEnumerable<string> known)
    {
        names = [.. known];
        alike = names.ToLookup(Loose);
    }

    public IReadOnlySet<string> Names => names;

    /// <summary>
    /// The same for all spellings of a name.
    /// A spreadsheet drops the leading zeros of a number, and a script adds ".0".
    /// </summary>
    public static string Loose(string name)
    {
        var folded = Notation.Folded(name);
        var whole = folded.EndsWith(".0", StringComparison.Ordinal) ? folded[..^2] : folded;
        return whole.Length > 0 && whole.All(char.IsAsciiDigit) ? whole.TrimStart('0').PadLeft(1, '0') : folded;
    }

    /// <summary>The known name that a text stands for. Null if there is none, or several.</summary>
    public string? Find(string text)
    {
        if (names.Contains(text))
            return text;
        return alike[Loose(text)].ToList() is [var only] ? only : null;
    }

    /// <summary>Gives rows the known spelling of the name under a key, and says so.</summary>
    public List<MapNode> Respell(TableReader reader, IEnumerable<MapNode> rows, string key)
    {
        var changes = new List<(ScalarNode Written, string Meant)>();
        MapNode Respelt(MapNode row)
        {
            if (row[key] is not ScalarNode { At.IsCell: true } written || Find(written.Text) is not { } meant)
                return row;
            if (meant == written.Text)
                return row;
            changes.Add((written, meant));
            return row.With(key, written with { Text = meant });
        }

        var respelt = rows.Select(Respelt).ToList();
        if (changes is [var (first, name), ..])
        {
            var message =
                $"\"{first.Text}\" counts as the {key} \"{name}\". If they are two, give them names that are less alike.";
            reader.Warn(changes.ConvertAll(change => change.Written.At), message);
        }

        return respelt;
    }
}
