namespace CMfgTwin.Formats;

/// <summary>
/// Finds what the from and the to of set-ups name, where no step has a family.
/// A table of changeovers mostly goes by product, and sometimes by order or by step.
/// </summary>
/// <param name="reader">Hears of what was found.</param>
/// <param name="orders">For the product of a step that is an order's own.</param>
internal sealed class SetupLabels(TableReader reader, IEnumerable<MapNode> orders)
{
    private const string Separators = "_-/.:, ";

    private readonly Dictionary<string, string?> productOfOrder = orders
        .DistinctBy(order => order.Text("id") ?? "")
        .ToDictionary(order => order.Text("id") ?? "", order => order.Text("product"));

    private sealed record Reading(string Words, Func<MapNode, string?> LabelOf);

    /// <summary>Gives each row of routes its label as its family.</summary>
    public List<MapNode> Apply(List<MapNode> routes, IReadOnlyList<MapNode> setups)
    {
        var byFamily = setups.Where(setup => setup["attribute"] is null).ToList();
        var labels = byFamily.SelectMany(setup => new[] { setup.Text("from"), setup.Text("to") }).OfType<string>().ToHashSet();
        if (labels.Count == 0 || routes.Count == 0)
            return routes;

        int Matches(Reading reading) => routes.Select(reading.LabelOf).OfType<string>().Distinct().Count(labels.Contains);
        var families = new Reading("families", row => row.Text("family"));
        var best = routes.Exists(row => row["family"] is not null) ? families : Readings().MaxBy(Matches) ?? families;
        if (Matches(best) == 0)
        {
            const string Fix = "Give the routes a column family with these names.";
            reader.Warn(
                [byFamily[0].At],
                $"no step has a family that the set-ups name, such as \"{labels.First()}\", so they never occur. {Fix}"
            );
            return routes;
        }

        if (best == families)
            return routes;
        reader.Note($"{byFamily[0].At.Source}: no step has a family, so from and to are read as {best.Words}.");
        var missing = routes.Where(row => row["service"] is not null && !labels.Contains(best.LabelOf(row) ?? "")).ToList();
        var hasDefaults = byFamily.Exists(setup => setup["from"] is null || setup["to"] is null);
        if (!hasDefaults)
        {
            reader.Warn(
                [.. missing.Select(row => row.At)],
                "the set-ups do not name this, so it needs none, and neither does the step after it."
            );
        }

        // A step that holds others has no machine, and may have no family.
        MapNode WithFamily(MapNode row) =>
            (row["service"] ?? row["needs"]) is not null && best.LabelOf(row) is { } label
                ? row.With("family", new ScalarNode(row.At, label))
                : row;
        return routes.ConvertAll(WithFamily);
    }

    /// <summary>
    /// Whether a matrix forbids steps of one route to follow in their own order, more often than against it.
    /// Then its rows are what comes after, and its columns what comes before.
    /// </summary>
    public static bool SeemsTransposed(List<MapNode> routes, IEnumerable<MapNode> setups)
    {
        var places = routes
            .Select(
                (row, position) =>
                    (Family: row.Text("family"), Owner: (row.Text("product"), row.Text("order")), Position: position)
            )
            .Where(step => step.Family is not null)
            .DistinctBy(step => step.Family)
            .ToDictionary(step => step.Family ?? "");
        var lead = 0;
        foreach (var ban in setups.Where(setup => setup["forbidden"] is not null))
        {
            if (!places.TryGetValue(ban.Text("from") ?? "", out var from))
                continue;
            if (places.TryGetValue(ban.Text("to") ?? "", out var to) && from.Owner == to.Owner)
                lead += Math.Sign(to.Position - from.Position);
        }

        return lead > 0;
    }

    /// <summary>Of equal matches the first is taken.</summary>
    private IEnumerable<Reading> Readings()
    {
        string? ProductOf(MapNode row) => row.Text("product") ?? productOfOrder.GetValueOrDefault(row.Text("order") ?? "");
        static string? StepOf(MapNode row) => row.Text(RouteRows.FirstName) ?? row.Text("step");

        yield return new Reading("products", ProductOf);
        yield return new Reading("orders", row => row.Text("order"));
        yield return new Reading("steps", StepOf);
        foreach (var mark in Separators)
        {
            yield return new Reading($"an order and its step, with \"{mark}\" between", row =>
                $"{row.Text("order")}{mark}{StepOf(row)}"
            );
            yield return new Reading($"a product and its step, with \"{mark}\" between", row =>
                $"{ProductOf(row)}{mark}{StepOf(row)}"
            );
        }
    }
}
