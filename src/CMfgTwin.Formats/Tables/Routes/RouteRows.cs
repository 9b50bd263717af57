namespace CMfgTwin.Formats;

/// <summary>
/// Turns a table of routes, as people and ERP systems write it, into the plain rows that <see cref="RouteTable"/> reads:
/// one for each option, with one owner and one service, in the order of the steps.
/// </summary>
/// <param name="reader">Collects what is wrong, and hears of what was assumed.</param>
/// <param name="services">Those that the scenario lists.</param>
/// <param name="orders">The scenario's own, urgent ones too.</param>
internal sealed class RouteRows(TableReader reader, Spellings services, IReadOnlyList<MapNode> orders)
{
    /// <summary>The key under which a step that comes a second time keeps the name that its row has.</summary>
    public const string FirstName = "first_name";

    private readonly Spellings orderIds = new(orders.Select(order => order.Text("id")).OfType<string>());

    /// <summary>The orders that flat sheets have brought.</summary>
    public List<MapNode> FlatOrders { get; } = [];

    public static IEnumerable<List<MapNode>> StepsOf(IEnumerable<MapNode> rows) =>
        rows.GroupBy(row => (row.Text("product"), row.Text("order"), row.Text("within"), row.Text("branch"), row.Text("step")))
            .Select(step => step.ToList());

    /// <summary>The table's groups must have been <see cref="RouteGroups.FillDown">filled</see>.</summary>
    public List<MapNode> Read(BoundTable table, MachineSpeeds speeds)
    {
        var isFlat = table.Kind == TableKind.Operations;
        var rows = reader.Rows(table);
        rows = isFlat ? WithOneSpelling(rows, "order") : WithOneOwner(rows);
        if (isFlat)
            rows = WithProductOfOrder(rows);
        rows = new StepOrder(reader, table).Arrange(WithServices(rows));
        if (isFlat)
        {
            (var found, rows) = FlatSheet.Split(reader, table, rows);
            FlatOrders.AddRange(found);
        }

        rows = StepsWithoutMachine.Resolve(reader, HelperRows.Join(reader, rows));
        var hasOnlyFixedTimes = !table.Has("time") && !table.Has("time_low") && !table.Has("rate") && !table.Has("lot_time");
        if (
            hasOnlyFixedTimes
            && !speeds.Any
            && table.Has("fixed_time")
            && Heading.Of(table.HeadingOf("fixed_time")).Name != "fixed_time"
        )
        {
            reader.Warn(
                [table.At(table.Header, "fixed_time")],
                "no column gives the time of a piece, so each step takes only this."
            );
        }

        return speeds.GiveTo(rows).ConvertAll(row => OptionTimes.Resolve(reader, row, hasOnlyFixedTimes));
    }

    /// <summary>In a grouped sheet, only an order's first row names its product.</summary>
    private List<MapNode> WithProductOfOrder(List<MapNode> rows) =>
        [
            .. from own in rows.GroupBy(row => row.Text("order"))
            let product = reader.Agreed(own.DistinctBy(row => Notation.Folded(row.Text("product") ?? "")), "product", "order")
            from row in own
            select row.With("product", product),
        ];

    /// <summary>The operations of an order often name its product too.</summary>
    private List<MapNode> WithOneOwner(List<MapNode> rows)
    {
        var owned = rows.Select(row => row["order"] is null ? row : row.With("product", null));
        return WithOneSpellingOfProducts(orderIds.Respell(reader, owned, "order"));
    }

    private List<MapNode> WithServices(List<MapNode> rows)
    {
        rows = new MachineLists(reader, services).Expand(rows);
        return services.Names.Count > 0 ? services.Respell(reader, rows, "service") : WithOneSpelling(rows, "service");
    }

    private List<MapNode> WithOneSpelling(List<MapNode> rows, string key)
    {
        var firsts = rows.Select(row => row.Text(key))
            .OfType<string>()
            .Distinct()
            .GroupBy(Notation.Folded)
            .Select(alike => alike.First());
        return new Spellings(firsts).Respell(reader, rows, key);
    }

    /// <summary>Two spellings are one product if the orders know only one of them, and no step stands under both.</summary>
    private List<MapNode> WithOneSpellingOfProducts(List<MapNode> rows)
    {
        var ordered = orders.Select(order => order.Text("product")).OfType<string>().ToHashSet();
        var kept = new List<string>();
        var products = rows.Where(row => row["product"] is not null).GroupBy(row => row.Text("product") ?? "");
        foreach (var alike in products.GroupBy(product => Notation.Folded(product.Key)).Select(alike => alike.ToList()))
        {
            var steps = alike
                .SelectMany(product => product.Select(row => row.Text("step") ?? row.Text("sequence")).Distinct())
                .ToList();
            var known = alike.FindAll(product => ordered.Contains(product.Key));
            var areOne = known.Count == 1 && steps.Distinct().Count() == steps.Count;
            kept.AddRange((areOne ? known : alike).Select(product => product.Key));
            if (alike.Count > 1 && !areOne)
            {
                var names = string.Join(" and ", alike.Select(product => product.Key));
                var at = (alike[1].First()["product"] ?? alike[1].First()).At;
                reader.Warn([at], $"{names} count as different products. If they are one, spell them alike.");
            }
        }

        return new Spellings(kept).Respell(reader, rows, "product");
    }
}
