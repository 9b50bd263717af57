using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>A change to a document, written KEY.PATH=VALUE. It creates absent keys, and picks list items by id or position.</summary>
internal sealed partial class Setting
{
    private readonly Location at;
    private readonly (string Text, bool IsItem)[] path;
    private readonly Node value;

    public Setting(string text)
    {
        at = new Location($"--set {text}");
        var match = Syntax().Match(text);
        if (!match.Success)
            throw at.Exception("write KEY.PATH=VALUE, such as orders[A1].due=90.");
        path =
        [
            .. match
                .Groups["link"]
                .Captures.Select(link => link.Value[0] == '[' ? (link.Value[1..^1], true) : (link.Value, false)),
        ];
        if (path.Length > Node.DeepestNesting)
            throw at.Exception($"the path is more than {Node.DeepestNesting} keys deep.");
        var written = match.Groups["value"].Value.Trim();
        value = written is "" or "null" or ['[' or '{' or '"' or '\'', ..]
            ? YamlTree.ParseValue(written == "" ? "~" : written, at)
            : new ScalarNode(at, written);
    }

    public Node ApplyTo(Node root) => Set(root, 0);

    [GeneratedRegex(
        @"^\s*(?<link>[^.\[\]=]+?)(?:\.(?<link>[^.\[\]=]+?)|(?<link>\[[^\]]+\]))*\s*=(?<value>.*)$",
        RegexOptions.Singleline
    )]
    private static partial Regex Syntax();

    private static string? IdOf(Node item) => (item as ScalarNode ?? (item as MapNode)?["id"] as ScalarNode)?.Text;

    private Node Set(Node? node, int depth)
    {
        if (depth == path.Length)
            return value;
        if (node is ScalarNode { IsNull: true })
            node = null;
        return path[depth].IsItem && node is not MapNode ? SetItem(node, depth) : SetKey(node, depth);
    }

    private MapNode SetKey(Node? node, int depth)
    {
        var key = path[depth].Text;
        var map = node switch
        {
            null => new MapNode(at, []),
            MapNode existing => existing,
            ScalarNode bareId when depth > 0 && path[depth - 1].IsItem => new MapNode(
                bareId.At,
                [new Entry(new ScalarNode(bareId.At, "id"), bareId)]
            ),
            ListNode => throw at.Exception($"{path[Math.Max(0, depth - 1)].Text} is a list. Pick an item with [{key}]."),
            _ => throw at.Exception(
                $"{path[Math.Max(0, depth - 1)].Text} is {node.Kind}, which has no key \"{key}\". Set it as a whole."
            ),
        };
        var changed = Set(map[key], depth + 1);
        return map with
        {
            Entries = map[key] is null
                ? [.. map.Entries, new Entry(new ScalarNode(at, key), changed)]
                : [.. map.Entries.Select(entry => entry.Key.Text == key ? entry with { Value = changed } : entry)],
        };
    }

    private ListNode SetItem(Node? node, int depth)
    {
        var (label, listName) = (path[depth].Text, path[depth - 1].Text);
        var list =
            node as ListNode
            ?? (
                node is null
                    ? new ListNode(at, [])
                    : throw at.Exception($"{listName} is {node.Kind}, not a list. Set it as a whole.")
            );
        var items = list.Items.ToList();
        var isPosition = int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out var position);
        // Ids go first, since a job shop's steps are called 1, 2 and so on. A bare number in a list is a value, not an id.
        var index = items.FindIndex(item => IdOf(item) == label && (item is MapNode || !isPosition || depth + 1 < path.Length));
        if (index < 0 && !isPosition)
        {
            throw at.Exception(
                $"{listName} has no item \"{label}\". {Suggestion.For(label, items.Select(IdOf).OfType<string>())} To add one, set {listName}[{items.Count}]={{ id: … }}."
            );
        }

        if (index < 0 && position > items.Count)
            throw at.Exception($"{listName} has no item {position}. Positions count from 0, and {items.Count} adds an item.");
        index = index < 0 ? position : index;
        if (index == items.Count)
            items.Add(Set(null, depth + 1));
        else
            items[index] = Set(items[index], depth + 1);
        return list with { Items = items };
    }
}
