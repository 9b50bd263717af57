namespace CMfgTwin.Studies;

/// <summary>Kinds of step in a row, by their numbers in the log, and the chance that an order takes just these.</summary>
internal sealed record RoutePath(int[] Steps, double Chance)
{
    /// <summary>The same for paths with the same steps.</summary>
    public string Key => string.Join(' ', Steps);

    /// <summary>Adds up the chances of equal paths. The likeliest comes first.</summary>
    public static List<RoutePath> United(IEnumerable<RoutePath> paths) =>
        [
            .. paths
                .GroupBy(path => path.Key)
                .Select(alike => new RoutePath(alike.First().Steps, alike.Sum(path => path.Chance)))
                .OrderByDescending(path => path.Chance),
        ];

    /// <summary>
    /// At most so many of the paths.
    /// They are picked evenly from the shortest to the longest, so the length stays right.
    /// </summary>
    public static List<RoutePath> Thinned(List<RoutePath> paths, int most)
    {
        if (paths.Count <= most)
            return paths;
        var picked = new List<RoutePath>();
        var passed = 0.0;
        foreach (var path in paths.OrderBy(path => path.Steps.Length))
        {
            passed += path.Chance;
            while (picked.Count < most && (picked.Count + 0.5) / most <= passed)
                picked.Add(path with { Chance = 1.0 / most });
        }

        return United(picked);
    }
}
