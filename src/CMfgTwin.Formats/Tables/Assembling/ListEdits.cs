namespace CMfgTwin.Formats;

/// <summary>Puts what tables hold into the lists of a scenario's document.</summary>
internal static class ListEdits
{
    public static MapNode Add(this MapNode root, string[] path, IReadOnlyList<MapNode> rows) =>
        rows.Count == 0
            ? root
            : root.WithAt(path, new ListNode(rows[0].At, [.. (root.Find(path) as ListNode)?.Items ?? [], .. rows]));

    /// <summary>
    /// Replaces the maps of a list, if it has some and nothing else.
    /// What is wrong with other lists is named later.
    /// </summary>
    public static MapNode Change(this MapNode root, string[] path, Func<List<MapNode>, IEnumerable<MapNode>> change) =>
        root.Find(path) is ListNode list && list.Items.All(item => item is MapNode)
            ? root.WithAt(path, list with { Items = [.. change([.. list.Maps()])] })
            : root;

    /// <summary>Gives each item of the lists the value that belongs to its id.</summary>
    public static MapNode Attach(
        this MapNode root,
        TableReader reader,
        string[][] lists,
        string key,
        string what,
        IEnumerable<(ScalarNode? Owner, Node Value)> values
    )
    {
        var byId = values.ToDictionary(value => value.Owner?.Text ?? "");
        var ids = lists.SelectMany(path => root.Find(path).Maps()).Select(item => item.Text("id")).OfType<string>().ToHashSet();
        foreach (var (id, (owner, value)) in byId.Where(entry => !ids.Contains(entry.Key)))
        {
            var cause = owner is null ? $"the row names no {what}." : $"no {what} \"{id}\".";
            reader.Reject((owner ?? value).At, $"{cause} {Suggestion.For(id, ids)}", what);
        }

        Node Given(Node item) =>
            item is MapNode map && byId.TryGetValue(map.Text("id") ?? "", out var own)
                ? WithMore(map, key, own.Value)
                : item;

        return lists.Aggregate(root, (changed, path) =>
            changed.Find(path) is ListNode list
                ? changed.WithAt(path, list with { Items = [.. list.Items.Select(Given)] })
                : changed
        );
    }

    /// <summary>
    /// A list joins the one that is there, except that steps do not.
    /// Any other key then stands twice, which is an error.
    /// </summary>
    private static MapNode WithMore(MapNode item, string key, Node value) =>
        key != "steps" && item[key] is ListNode earlier && value is ListNode more
            ? item.With(key, earlier with { Items = [.. earlier.Items, .. more.Items] })
            : item with
            {
                Entries = [.. item.Entries, new Entry(new ScalarNode(value.At, key), value)],
            };
}
