namespace CMfgTwin.Formats;

/// <summary>Steps that take time but name no machine, such as drying.</summary>
internal static class StepsWithoutMachine
{
    /// <summary>The service of those that cannot be said as a wait. It has a unit for each that may be under way.</summary>
    public const string Service = "no machine";

    private static readonly string[] Times = ["time", "lot_time", "fixed_time", "wait", "rate"];
    private static readonly string[] KeysOfWait =
    [
        "product",
        "order",
        "step",
        "sequence",
        "status",
        "pieces",
        RouteRows.FirstName,
        .. Times,
    ];

    /// <summary>Such a step becomes the wait of the one before, where that says the same.</summary>
    public static List<MapNode> Resolve(TableReader reader, List<MapNode> rows)
    {
        var (resolved, waits, others) = (new List<MapNode>(), new List<Location>(), new List<Location>());
        foreach (var route in rows.GroupBy(row => (row.Text("product"), row.Text("order"))))
        {
            var isChain = route.All(row =>
                (row["after"] ?? row["within"] ?? row["repeat"] ?? row["overlap"] ?? row["max_wait"]) is null
            );
            var holders = route.Select(row => row.Text("within")).ToHashSet();
            var steps = new List<List<MapNode>>();
            foreach (var step in RouteRows.StepsOf(route))
            {
                if (step is not [var row] || !TakesTimeAlone(row) || holders.Contains(row.Text("step")))
                {
                    steps.Add(step);
                }
                else if (isChain && steps.Count > 0 && WithWait(steps[^1], row) is { } longer)
                {
                    steps[^1] = longer;
                    waits.Add((row["step"] ?? row).At);
                }
                else
                {
                    var timed = row["rate"] is null && row["lot_time"] is null ? row["time"] ?? RowNodes.Number(row.At, 0) : null;
                    steps.Add([row.With("service", new ScalarNode(row.At, Service)).With("time", timed)]);
                    others.Add((row["step"] ?? row).At);
                }
            }

            resolved.AddRange(steps.SelectMany(step => step));
        }

        reader.Warn(waits, "the step names no machine, so its time counts as a wait after the step before, by the clock.");
        reader.Warn(others, "the step names no machine, so it takes its time by the clock, and never waits for one.");
        return resolved;
    }

    private static bool TakesTimeAlone(MapNode row) =>
        row["step"] is not null && (row["service"] ?? row["needs"]) is null && Array.Exists(Times, key => row[key] is not null);

    /// <summary>Null where the wait would depend on the quantity, would lose a key, or is no plain sum.</summary>
    private static List<MapNode>? WithWait(List<MapNode> before, MapNode row)
    {
        var isPerPiece = row["rate"] is not null || (row["time"] is { } time && time.Number() != 0);
        var hasOtherKeys = row.Entries.Any(entry => !KeysOfWait.Contains(entry.Key.Text) && !FlatSheet.IsOfOrder(entry.Key.Text));
        if (isPerPiece || hasOtherKeys)
            return null;

        var earlier = before.Select(other => other["wait"]).FirstOrDefault(wait => wait is not null);
        var parts = new[] { earlier, row["lot_time"], row["fixed_time"], row["wait"] }.OfType<Node>().ToList();
        if (parts.Count > 1 && parts.Exists(part => part.Number() is null))
            return null;
        var sum = parts is [var only] ? only : RowNodes.Number(row.At, parts.Sum(part => part.Number() ?? 0));
        return before.ConvertAll(other => other.With("wait", sum));
    }
}
