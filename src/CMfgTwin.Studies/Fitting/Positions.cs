namespace CMfgTwin.Studies;

/// <summary>Groups a long list without copying its items.</summary>
internal static class Positions
{
    /// <summary>A negative key leaves the item out.</summary>
    public static Dictionary<int, List<int>> By<T>(IReadOnlyList<T> items, Func<T, int> keyOf)
    {
        var groups = new Dictionary<int, List<int>>();
        for (var position = 0; position < items.Count; position++)
        {
            if (keyOf(items[position]) is >= 0 and var key)
                (groups.GetValueOrDefault(key) ?? (groups[key] = [])).Add(position);
        }

        return groups;
    }
}
