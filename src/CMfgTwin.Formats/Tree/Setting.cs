using System.Globalization;
using System.Text.RegularExpressions;

namespace CMfgTwin.Formats;

/// <summary>
/// A change to a document, written KEY.PATH=VALUE. It creates absent keys, and picks list items by id or position.
/// An id may stand in double quotes, as one with a closing bracket must.
/// </summary>
internal sealed partial class Setting
{
    /// <summary>In place of an id, it adds an item to a list.</summary>
    private const string NewItem = "+";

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
        @"^\s*(?<link>[^.\[\]=]+?)(?:\.(?<link>[^.\[\]=]+?)|(?<link>\[""(?:[^""\\]|\\.)*""\]|\[[^\]]+\]))*\s*=(?<value>.*)$",
        RegexOptions.Singleline
    )]
    private static partial Regex Syntax();

    [GeneratedRegex(@"\A""(?:[^""\\]|\\[""\\]|\\u[0-9a-fA-F]{4})*""\z")]
    private static partial Regex InQuotes();

    /// <summary>As the scenario reads it, without spaces around it.</summary>
    private static string? IdOf(Node item) => (item as ScalarNode ?? (item as MapNode)?["id"] as ScalarNode)?.Text.Trim();

    /// <summary>What the quotes of a label hold, unless they are a part of one of the ids.</summary>
    private string Unquoted(string label, IEnumerable<string?> ids)
    {
        if (!InQuotes().IsMatch(label))
            return label;
        var inner = (YamlTree.ParseValue(label, at) as ScalarNode)?.Text ?? label;
        return ids.Contains(label) && !ids.Contains(inner) ? label : inner;
    }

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
        if (path[depth].IsItem && node is MapNode keyed)
            key = Unquoted(key, keyed.Entries.Select(entry => entry.Key.Text));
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
        if (label == NewItem)
            (isPosition, position) = (true, items.Count);
        label = Unquoted(label, items.Select(IdOf)).Trim();

        // Ids go first, since a job shop's steps are called 1, 2 and so on. A bare number in a list is a value, not an id.
        var index = items.FindIndex(item => IdOf(item) == label && (item is MapNode || !isPosition || depth + 1 < path.Length));
        if (index < 0 && !isPosition)
        {
            throw at.Exception(
                $"{listName} has no item \"{label}\". {Suggestion.For(label, items.Select(IdOf).OfType<string>())} To add one, set {listName}[+]={{ id: … }}."
            );
        }

        if (index < 0 && position > items.Count)
            throw at.Exception($"{listName} has no item {position}. Positions count from 0, and + adds an item.");
        index = index < 0 ? position : index;
        if (index == items.Count)
            items.Add(Set(null, depth + 1));
        else
            items[index] = Set(items[index], depth + 1);
        return list with { Items = items };
    }
}
