namespace CMfgTwin.Formats;

/// <summary>Picks from documents, and makes changed copies.</summary>
internal static class Nodes
{
    /// <summary>The maps among a list's items.</summary>
    public static IEnumerable<MapNode> Maps(this Node? list) => (list as ListNode)?.Items.OfType<MapNode>() ?? [];

    public static string? Text(this MapNode map, string key) => (map[key] as ScalarNode)?.Text;

    public static Node? Find(this MapNode map, IEnumerable<string> path) =>
        path.Aggregate((Node?)map, (node, key) => (node as MapNode)?[key]);

    public static MapNode Only(this MapNode map, params string[] keys) =>
        map with
        {
            Entries = [.. map.Entries.Where(entry => keys.Contains(entry.Key.Text))],
        };

    /// <summary>Null takes the key away.</summary>
    public static MapNode With(this MapNode map, string key, Node? value) =>
        map with
        {
            Entries =
            [
                .. map.Entries.Where(entry => entry.Key.Text != key),
                .. value is null ? [] : new[] { new Entry(new ScalarNode(value.At, key), value) },
            ],
        };

    public static MapNode With(this MapNode map, MapNode others) =>
        others.Entries.Aggregate(map, (changed, entry) => changed.With(entry.Key.Text, entry.Value));

    /// <summary>It makes the maps on the way, unless the value is null.</summary>
    public static MapNode WithAt(this MapNode map, ReadOnlySpan<string> path, Node? value) =>
        path is [var last] ? map.With(last, value)
        : (map[path[0]] as MapNode ?? (value is null ? null : MapNode.Of(value.At))) is { } inner
            ? map.With(path[0], inner.WithAt(path[1..], value))
        : map;
}
