namespace CMfgTwin.Formats;

/// <summary>A value of a YAML or JSON document, and where it stands. Nodes never change, so an alias can share one.</summary>
internal abstract record Node(Location At)
{
    public const int DeepestNesting = 64;

    /// <summary>In a document that people write. So many fit into half a gigabyte.</summary>
    public const int MostValues = 2_000_000;

    public abstract string Kind { get; }
}

/// <summary>The text as written: whether it is a number or a name depends on its key, so ids such as 007 or no stay text.</summary>
internal sealed record ScalarNode(Location At, string Text, bool IsNull = false) : Node(At)
{
    public override string Kind => IsNull ? "nothing" : $"\"{(Text.Length > 40 ? Text[..40] + "…" : Text)}\"";
}

internal sealed record ListNode(Location At, IReadOnlyList<Node> Items) : Node(At)
{
    public override string Kind => "a list";
}

internal sealed record MapNode(Location At, IReadOnlyList<Entry> Entries) : Node(At)
{
    public override string Kind => "keys with values";

    /// <summary>Keys without a value are left out.</summary>
    public static MapNode Of(Location at, params ReadOnlySpan<(string Key, Node? Value)> keys)
    {
        var entries = new List<Entry>(keys.Length);
        foreach (var (key, value) in keys)
        {
            if (value is not null)
                entries.Add(new Entry(new ScalarNode(at, key), value));
        }

        return new MapNode(at, entries);
    }

    public Node? this[string key]
    {
        get
        {
            for (var index = 0; index < Entries.Count; index++)
            {
                if (Entries[index].Key.Text == key)
                    return Entries[index].Value;
            }

            return null;
        }
    }
}

internal readonly record struct Entry(ScalarNode Key, Node Value);
