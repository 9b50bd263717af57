using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>What a step uses, or a mix of products, in one cell, as in "bar: 0.5, bolt: 4" or "4 x bolt".</summary>
internal static partial class UsesCell
{
    /// <exception cref="FormatException">An item has no amount, or one that is no number.</exception>
    public static MapNode Read(string text, Notation numbers, Location at)
    {
        Entry EntryOf(string item)
        {
            var match = NameFirst().Match(item) is { Success: true } named ? named : AmountFirst().Match(item);
            if (!match.Success)
                throw new FormatException($"\"{item}\" is not a name with an amount. Write them as bar: 0.5, bolt: 4.");
            var amount = numbers.Number(new Cell(match.Groups["amount"].Value.Trim()));
            return new Entry(
                new ScalarNode(at, match.Groups["name"].Value.Trim()),
                new ScalarNode(at, amount.ToString(CultureInfo.InvariantCulture))
            );
        }

        var items = Separator().Split(text).Select(item => item.Trim()).Where(item => item.Length > 0);
        return new MapNode(at, [.. items.Select(EntryOf)]);
    }

    /// <summary>In YAML where a name has a separator, or an amount such as 1.125 could pass for thousands.</summary>
    public static string Write(MapNode uses)
    {
        var items = uses.Entries.Select(use => $"{use.Key.Text}: {YamlWriter.InLine(use.Value)}").ToList();
        return items.TrueForAll(PlainItem().IsMatch) ? string.Join(", ", items) : YamlWriter.InLine(uses);
    }

    /// <summary>A comma between two digits belongs to its number.</summary>
    [GeneratedRegex(@"[;；，、\n]|(?<![0-9]),|,(?![0-9])")]
    private static partial Regex Separator();

    [GeneratedRegex("^(?<name>[^:=：]+)[:=：](?<amount>.+)$")]
    private static partial Regex NameFirst();

    [GeneratedRegex(@"^(?<amount>[0-9.,]+)\s?[xX×]\s(?<name>.+)$")]
    private static partial Regex AmountFirst();

    [GeneratedRegex(@"^\w[\w ./-]*: [0-9]+(\.[0-9]{1,2})?$")]
    private static partial Regex PlainItem();
}
