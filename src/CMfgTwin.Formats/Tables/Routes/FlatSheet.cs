namespace CMfgTwin.Formats;

/// <summary>One sheet with a row for each operation, which repeats what it knows of the order.</summary>
internal static class FlatSheet
{
    /// <summary>The columns that such a sheet has beside those of routes.</summary>
    public static readonly string[] OrderKeys = ["quantity", "release", "due", "deadline", "weight", "late_cost"];

    public static bool IsOfOrder(string key) => OrderKeys.Contains(key);

    /// <summary>Takes the orders out of its rows, which are in the order of their steps.</summary>
    public static (List<MapNode> Orders, List<MapNode> Routes) Split(TableReader reader, BoundTable table, List<MapNode> rows)
    {
        var (orders, routes) = (new List<MapNode>(), new List<MapNode>());
        var (uncounted, ownQuantities, ownDates) = (new List<Location>(), new List<Location>(), new List<Location>());
        foreach (var own in rows.GroupBy(row => row.Text("order")))
        {
            List<Node> ValuesOf(string key) => [.. own.Select(row => row[key]).OfType<Node>()];
            bool Differ(string key) => ValuesOf(key).DistinctBy(YamlWriter.InLine).Skip(1).Any();

            var (first, quantities) = (own.First(), ValuesOf("quantity"));
            var (hasOwnQuantities, hasOwnReleases) = (Differ("quantity"), Differ("release"));
            orders.Add(
                MapNode.Of(
                    first.At,
                    ("id", first["order"]),
                    ("product", reader.Agreed(own, "product", "order")),
                    ("quantity", hasOwnQuantities ? null : quantities.FirstOrDefault()),
                    ("release", hasOwnReleases ? null : ValuesOf("release").FirstOrDefault()),
                    ("due", ValuesOf("due").LastOrDefault()),
                    ("deadline", ValuesOf("deadline").LastOrDefault()),
                    ("weight", reader.Agreed(own, "weight", "order")),
                    ("late_cost", reader.Agreed(own, "late_cost", "order")),
                    ("attributes", reader.Agreed(own, TableKind.ProductAttributes, "order"))
                )
            );
            if (quantities.Count == 0 && table.Has("quantity"))
                uncounted.Add(first.At with { Column = table.At(table.Header, "quantity").Column });
            if (hasOwnQuantities)
                ownQuantities.Add(quantities[0].At);
            ownDates.AddRange(from key in (string[])["due", "deadline"] where Differ(key) select ValuesOf(key)[^1].At);

            Node? pieces = null;
            foreach (var row in own)
            {
                pieces = row["quantity"] ?? pieces ?? quantities.FirstOrDefault();
                var step = row.With("product", null).With(TableKind.ProductAttributes, null);
                step = hasOwnReleases ? step : step.With("release", null);
                routes.Add(hasOwnQuantities ? step.With("pieces", pieces) : step);
            }
        }

        var split = RouteRows
            .StepsOf(rows)
            .SelectMany(step => step.Select(row => row["quantity"]).OfType<Node>().DistinctBy(YamlWriter.InLine).Skip(1));
        foreach (var quantity in split)
        {
            reader.Reject(
                quantity.At,
                "the rows of a step are a choice of machines, and must agree. Make each part of a split lot an order.",
                "quantity"
            );
        }

        reader.Warn(uncounted, OrderRows.MissingQuantity);
        reader.Note(
            ownQuantities,
            "the order's steps differ in quantity. Each works on its own, and the order counts as one lot."
        );
        reader.Warn(ownDates, "the order's steps differ in their dates. Only this one, of its last step, counts.");
        return (orders, routes);
    }
}
