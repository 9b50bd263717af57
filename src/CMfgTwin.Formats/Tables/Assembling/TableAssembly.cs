namespace CMfgTwin.Formats;

/// <summary>Adds the rows of bound tables to a scenario's document.</summary>
internal sealed class TableAssembly(TableReader reader, IEnumerable<BoundTable> bound)
{
    private static readonly string[] Orders = ["orders"];
    private static readonly string[] Urgent = ["disruptions", "urgent_orders"];

    private readonly ILookup<TableKind, BoundTable> tables = bound.ToLookup(table => table.Kind);

    /// <summary>Keys for each service that does not state them.</summary>
    public MapNode? ServiceDefaults { get; init; }

    /// <summary>Those that are applied afterwards.</summary>
    public IEnumerable<string> Settings { get; init; } = [];

    public MapNode AddTo(MapNode root)
    {
        var progress = TableKind.Lists.Where(list => list.Kind.Name is "finished" or "running");
        var orders = new OrderRows(reader, progress.Any(list => tables.Contains(list.Kind) || root.Find(list.Path) is not null));
        orders.WarnOfOpenQuantities(tables);
        var services = new ServiceList(reader, tables, ServiceDefaults);
        root = services.AddListed(root).Add(Orders, [.. tables[TableKind.Orders].SelectMany(orders.Read)]);
        root = root.Add(["calendars"], RowGroups.Calendars(reader, RowsOf(TableKind.Calendars)));
        foreach (var (key, list) in RowGroups.Disruptions(reader, RowsOf(TableKind.Disruptions), root.At).Entries)
            root = root.Add(["disruptions", key.Text], [.. list.Maps()]);

        var routeRows = new RouteRows(reader, new Spellings(ServiceList.IdsIn(root)), OrdersIn(root));
        var needed = NeededRowsOf(root);
        var routes = tables[TableKind.Routes]
            .Concat(tables[TableKind.Operations])
            .Select(table => orders.OpenStepsOf(RouteGroups.FillDown(WithKnownOrders(table, root))))
            .Select(table => needed.OfRoutes(table, services.Speeds.Any))
            .SelectMany(table => routeRows.Read(table, services.Speeds))
            .ToList();
        root = root.Add(Orders, routeRows.FlatOrders).Change(Orders, orders.StillOpen);
        root = AddOtherLists(root, orders);

        var setups = new SetupRows(reader, tables[TableKind.Setups]);
        routes = new SetupLabels(reader, OrdersIn(root)).Apply(routes, setups.All);
        setups.Orient(routes);
        root = services.Complete(root, routes, setups);
        WarnOfLostSetups(root);
        return AddReceipts(AddRoutes(root, routes));
    }

    /// <summary>Such as the steps that are finished, which come when it is known which orders count.</summary>
    private MapNode AddOtherLists(MapNode root, OrderRows orders)
    {
        var needed = NeededRowsOf(root);
        var others = TableKind.Lists.Where(list => list.Kind != TableKind.Orders && list.Kind != TableKind.Services);
        foreach (var (kind, place) in others)
        {
            var counted = tables[kind].Select(orders.OfOpenOrders).Select(needed.OfKnownOrders);
            root = root.Add(place, [.. counted.SelectMany(reader.Rows)]);
        }

        return root;
    }

    /// <summary>A machine is set up for its last step, which may be that of an order that has been closed since.</summary>
    private void WarnOfLostSetups(MapNode root)
    {
        var busy = root.Find(["state", "running"]).Maps().Select(work => work.Text("service"));
        var withSetups = root["services"]
            .Maps()
            .Where(service => service["setups"] is not null)
            .Select(service => service.Text("id"));
        var idle = withSetups.Except(busy).ToHashSet();
        var counted = root.Find(["state", "finished"]).Maps().Select(work => work.At).ToHashSet();
        var lost =
            from table in tables.SelectMany(kind => kind)
            where table.Kind.Name == "finished"
            from row in table.Rows
            where idle.Contains(table.CellOf(row, "service").Text) && !counted.Contains(table.At(row))
            select table.At(row, "service");
        reader.Warn(
            [.. lost],
            "the order is over, so this step does not count for what the machine is set up for. "
                + "If it was the machine's last, its first set-up may be wrong. "
                + "To mend that, keep the order open until the machine's next booking."
        );
    }

    private static List<MapNode> OrdersIn(MapNode root) => [.. root.Find(Orders).Maps(), .. root.Find(Urgent).Maps()];

    private NeededRows NeededRowsOf(MapNode root) =>
        new(reader, [.. OrdersIn(root), .. root.Find(["disruptions", "arrivals"]).Maps()], Settings);

    private List<MapNode> RowsOf(TableKind kind) => [.. tables[kind].SelectMany(reader.Rows)];

    /// <summary>Beside a column of products, "Job" or "Order" may mean something else. It does if it names no order.</summary>
    private BoundTable WithKnownOrders(BoundTable table, MapNode root)
    {
        if (table.Kind != TableKind.Routes || !table.Has("product") || !table.Has("order"))
            return table;
        var ids = new Spellings(OrdersIn(root).Select(order => order.Text("id")).OfType<string>());
        var named = table.Rows.Where(row => !table.CellOf(row, "order").IsEmpty).ToList();
        bool IsOfAnOrder(Row row) =>
            table.CellOf(row, "product").IsEmpty || ids.Find(table.CellOf(row, "order").Text) is not null;
        if (named.Count == 0 || named.Exists(IsOfAnOrder))
            return table;

        reader.Warn(
            [table.At(table.Header, "order")],
            $"\"{table.HeadingOf("order")}\" names none of the orders, and is not read. "
                + "If it numbers the steps, name it sequence."
        );
        table.Columns.Remove("order");
        return table;
    }

    private MapNode AddReceipts(MapNode root)
    {
        static Node ListOf(IEnumerable<MapNode> own) =>
            new ListNode(own.First().At, [.. own.Select(row => row.With("material", null))]);

        string[] place = ["materials"];
        var byMaterial = RowsOf(TableKind.Receipts).GroupBy(row => row.Text("material"));
        var lists = byMaterial.Select(own => (own.First()["material"] as ScalarNode, ListOf(own)));
        return root.Attach(reader, [place], "receipts", "material", lists);
    }

    private MapNode AddRoutes(MapNode root, List<MapNode> routes)
    {
        var steps = new RouteTable(reader).Read(routes).ToLookup(route => route.Key);
        root = root.Add(["products"], RowGroups.Products(steps["product"]));
        root = root.Attach(
            reader,
            [Orders, Urgent],
            "steps",
            "order",
            steps["order"].Select(route => (route.Owner, (Node)route.Steps))
        );

        var products = new Spellings(root["products"].Maps().Select(product => product.Text("id")).OfType<string>());
        var shared = SharedRoutes(root, products);
        MapNode WithOneRoute(MapNode order)
        {
            if (order["steps"] is not { At.IsCell: true })
                return order;
            return shared.ContainsKey(order.Text("product") ?? "") ? order.With("steps", null) : order.With("product", null);
        }

        return root.Add(["products"], [.. shared.Values])
            .Change(Orders, all => products.Respell(reader, all.Select(WithOneRoute), "product"));
    }

    /// <summary>
    /// An order has a product or steps of its own, but the rows of an export give it both.
    /// Where all orders of a product have the same steps, those become the product's. Otherwise each keeps its own.
    /// </summary>
    private static Dictionary<string, MapNode> SharedRoutes(MapNode root, Spellings known)
    {
        var byProduct = root.Find(Orders)
            .Maps()
            .Where(order => order["product"] is not null && order["steps"] is { At.IsCell: true });
        return byProduct
            .GroupBy(order => order.Text("product") ?? "")
            .Where(own =>
                known.Find(own.Key) is null && own.DistinctBy(order => YamlWriter.InLine(order.Only("steps"))).Count() == 1
            )
            .ToDictionary(
                own => own.Key,
                own => MapNode.Of(own.First().At, ("id", own.First()["product"]), ("steps", own.First()["steps"]))
            );
    }
}
