namespace CMfgTwin.Formats;

/// <summary>The keys of one map, remembering which were asked for.</summary>
internal sealed class Fields(MapNode? map, KeyPath path, ErrorList errors)
{
    private readonly List<string> known = [];
    private bool takesAll;

    public Field this[string key]
    {
        get
        {
            known.Add(key);
            return new Field(map?[key], path[key], errors);
        }
    }

    public string Id() => this["id"].Required("A1").Text() ?? "";

    /// <summary>A key that makes another one needless.</summary>
    public Field InsteadOf(string other, string key)
    {
        if (map?[other] is null)
            errors.StandsInFor(path[key], path[other]);
        return this[key];
    }

    public List<(Field Key, Field Value)> All()
    {
        takesAll = true;
        return
        [
            .. (map?.Entries ?? [])
                .DistinctBy(entry => entry.Key.Text.Trim())
                .Select(entry =>
                    (
                        new Field(entry.Key, path[entry.Key.Text.Trim()], errors),
                        new Field(entry.Value, path[entry.Key.Text.Trim()], errors)
                    )
                ),
        ];
    }

    public void RejectOtherKeys()
    {
        var seen = new HashSet<string>();
        foreach (var (key, value) in map?.Entries ?? [])
        {
            if (!seen.Add(key.Text.Trim()))
                errors.AddUnreadable(path[key.Text], "the key stands twice. Remove one.", key.At);
            else if (!takesAll && !known.Contains(key.Text))
                RejectKey(key, value);
        }
    }

    private void RejectKey(ScalarNode key, Node value)
    {
        var fix =
            value is ScalarNode { IsNull: true } && key.Text.All(char.IsAsciiDigit)
                ? "A comma ends a value: write numbers such as 1250.5 without one."
            : value is ScalarNode { IsNull: true } && key.Text.Contains(':', StringComparison.Ordinal)
                ? "Put a space after the colon."
            : Suggestion.For(key.Text, known.Distinct());
        errors.AddUnreadable(path[key.Text], $"unknown key \"{key.Text}\". {fix}", key.At);
        if (Suggestion.Nearest(key.Text, known) is { } meant && map?[meant] is null)
            errors.Excuse(path[meant]);
    }
}
