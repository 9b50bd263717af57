using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>An option's people and tools in one cell, as in "fixture, 2 x crew, any setting (setup)".</summary>
internal static partial class DemandCell
{
    public static ListNode Read(string text, Location at)
    {
        if (text.Contains('{', StringComparison.Ordinal) && YamlTree.ParseValue($"[{text}]", at) is ListNode list)
            return list;
        var items = CellReader.Items(text.Replace('\n', ';'), Shapes.Text);
        return new ListNode(at, [.. items.SelectMany(item => EntriesOf(item, at))]);
    }

    /// <summary>In YAML where an id would be misread otherwise, such as one with a comma.</summary>
    public static string Write(ListNode demands)
    {
        var (plain, yaml) = (string.Join(", ", demands.Items.Select(InWords)), YamlWriter.InLine(demands));
        var readsBack = !plain.AsSpan().ContainsAny("[{") && YamlWriter.InLine(Read(plain, demands.At)) == yaml;
        return readsBack ? plain : yaml;
    }

    /// <summary>The services that the entries name.</summary>
    public static IEnumerable<ScalarNode> ServicesIn(Node? demands) =>
        ((demands as ListNode)?.Items ?? []).Select(entry => (entry as MapNode)?["service"] ?? entry).OfType<ScalarNode>();

    private static string InWords(Node demand)
    {
        if (demand is not MapNode keys)
            return YamlWriter.InLine(demand);
        var who = keys.Text("service") ?? $"any {keys.Text("needs")}";
        return keys["during"] is null ? who : $"{who} (setup)";
    }

    private static IEnumerable<Node> EntriesOf(string item, Location at)
    {
        var parts = Entry().Match(item).Groups;
        var name = new ScalarNode(at, parts["name"].Value);
        var during = parts["setup"].Success ? new ScalarNode(at, During.Setup.Name()) : null;
        var key = parts["any"].Success ? "needs" : "service";
        var count = parts["count"].Success ? int.Parse(parts["count"].Value, CultureInfo.InvariantCulture) : 1;
        Node entry = key == "service" && during is null ? name : MapNode.Of(at, (key, name), ("during", during));
        return Enumerable.Repeat(entry, count);
    }

    /// <summary>It matches every text that is not empty.</summary>
    [GeneratedRegex(
        """
        ^((?<count>[1-9][0-9]?)\s?[x×]\s+)?
        (?<any>any\s+|needs(:\s*|\s+))?
        (?<name>.+?)
        (?<setup>\s?[(（]((during|for):?\s)?set[-\s]?up[)）]|\s(during|for):?\sset[-\s]?up)?$
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline
    )]
    private static partial Regex Entry();
}
