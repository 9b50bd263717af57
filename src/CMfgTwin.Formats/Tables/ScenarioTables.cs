namespace CMfgTwin.Formats;

/// <summary>Makes a scenario's document from tables: those of a workbook or a folder, or those that a document points at.</summary>
internal sealed class ScenarioTables(ReadOptions options)
{
    /// <summary>The sheet that explains the others.</summary>
    public const string About = "about";

    private readonly TableReader reader = new(options);
    private readonly Dictionary<string, List<(string Name, Sheet Sheet)>> workbooks = [];

    public static bool IsCsv(string path) => Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".TSV";

    public MapNode Read(string path)
    {
        var sheets = Directory.Exists(path)
            ? [.. Directory.GetFiles(path).Where(file => IsCsv(file) && Path.GetFileName(file)[0] is not ('.' or '~')).Order(StringComparer.Ordinal).Select(file => (Path.GetFileNameWithoutExtension(file), (Func<TableKind, Sheet>)(kind => CsvSheet.Open(file, options, kind.ColumnOf))))]
            : WorkbookReader.Read(path).ConvertAll(sheet => (sheet.Name, (Func<TableKind, Sheet>)(_ => sheet.Sheet)));
        var tables = new Dictionary<TableKind, BoundTable>();
        foreach (var (name, open) in sheets.Where(sheet => Heading.Of(sheet.Item1).Name != About))
        {
            if (TableKind.Named(name) is not { } kind) options.Note($"{path}: the table \"{name}\" is not used. {Suggestion.For(name, TableKind.All.Select(known => known.Name))}");
            else if (!tables.TryAdd(kind, reader.Bind(open(kind), kind))) throw new Location(path).Exception($"there are two tables of {kind.Name}. Remove one.");
        }

        if (!tables.Keys.Any(kind => kind.Name == "orders")) throw new Location(path).Exception("there is no table of orders. A scenario needs sheets or CSV files named orders, routes and services; cmfgtwin init writes an example.");
        List<MapNode> Rows(TableKind kind) => tables.TryGetValue(kind, out var table) ? reader.Rows(table) : [];

        var root = tables.TryGetValue(TableKind.Settings, out var settings) ? ReadSettings(settings, MapNode.Of(new Location(path))) : MapNode.Of(new Location(path));
        foreach (var (kind, place) in TableKind.Lists) root = Add(root, place, Rows(kind));
        root = Add(root, ["calendars"], Calendars(Rows(TableKind.Calendars)));
        foreach (var (key, list) in Disruptions(Rows(TableKind.Disruptions), root.At).Entries) root = Add(root, ["disruptions", key.Text], [.. list.Maps()]);

        var (routes, ofServices) = (Rows(TableKind.Routes), Array.ConvertAll(TableKind.OfServices, Rows));
        if (root["services"] is null) root = Add(root, ["services"], [.. routes.Concat(ofServices[0]).Where(row => row["service"] is not null).DistinctBy(row => row.Text("service")).Select(row => MapNode.Of(row.At, ("id", row["service"])))]);
        foreach (var (kind, rows) in TableKind.OfServices.Zip(ofServices))
            root = Attach(root, [["services"]], kind.Name, "service", rows.GroupBy(row => row.Text("service")).Select(owned => (owned.First()["service"] as ScalarNode, Owned(kind, [.. owned]))));

        var steps = new RouteTable(reader).Read(routes).ToLookup(route => route.Key);
        foreach (var alike in steps["product"].Select(route => route.Owner?.Text ?? "").GroupBy(Notation.Folded).Where(names => names.Count() > 1))
            options.Note($"{path}: {string.Join(" and ", alike)} count as different products. If they are one, spell them alike.");
        root = Attach(Add(root, ["products"], Products(steps["product"])), [["orders"], ["disruptions", "urgent_orders"]], "steps", "order", steps["order"].Select(route => (route.Owner, (Node)route.Steps)));
        reader.ThrowIfAny();
        return root;
    }

    /// <summary>Puts in the tables whose files stand in place of lists.</summary>
    public Node Resolve(Node root, string folder)
    {
        if (root is MapNode map) reader.Frame = TimeFrame.Of(map);
        var resolved = Resolve(root, Shapes.Scenario, "", folder);
        reader.ThrowIfAny();
        return resolved;
    }

    private static MapNode Add(MapNode root, string[] path, List<MapNode> rows) => rows.Count == 0 ? root : root.WithAt(path, new ListNode(rows[0].At, [.. (root.Find(path) as ListNode)?.Items ?? [], .. rows]));

    private static List<MapNode> Products(IEnumerable<(string Key, ScalarNode? Owner, ListNode Steps)> routes) => [.. routes.Select(route => MapNode.Of(route.Steps.At, ("id", route.Owner), ("steps", route.Steps)))];

    private static List<MapNode> Calendars(List<MapNode> rows) =>
    [
        .. rows.GroupBy(row => row.Text("id")).Select(calendar => MapNode.Of(
            calendar.First().At,
            ("id", calendar.First()["id"]),
            ("shifts", new ListNode(calendar.First().At, [.. calendar.Select(row => row.Only("days", "from", "to")).Where(shift => shift.Entries.Count > 0)])),
            ("closed", new ListNode(calendar.First().At, [.. calendar.Select(row => row["closed"]).OfType<Node>().SelectMany(days => (days as ListNode)?.Items ?? [days])])))),
    ];

    private Node Resolve(Node node, Shape? shape, string key, string folder)
    {
        switch (node)
        {
            case ScalarNode pointer when (shape is { IsTable: true } || shape == Shapes.Disruptions) && pointer.Text.Trim().Split('#', 2) is var parts && (IsCsv(parts[0]) || WorkbookReader.Recognises(parts[0])):
                return ReadPointed(pointer, shape, key, Path.Combine(folder, parts[0]), parts.ElementAtOrDefault(1));
            case MapNode map when shape is { Kind: ValueKind.Map } && shape != Shapes.Option:
                return map with { Entries = [.. map.Entries.Select(entry => entry with { Value = Resolve(entry.Value, shape[entry.Key.Text], entry.Key.Text, folder) })] };
            case ListNode list when shape is { IsTable: true } && shape.Item != Shapes.Option:
                return list with { Items = [.. list.Items.Select(item => Resolve(item, shape.Item, key, folder))] };
            default:
                return node;
        }
    }

    private Node ReadPointed(ScalarNode pointer, Shape shape, string key, string path, string? sheetName)
    {
        var kind = shape == Shapes.Disruptions ? TableKind.Disruptions : shape.Item == Shapes.Calendar ? TableKind.Calendars : shape.Item == Shapes.Product || shape.Item == Shapes.Step ? TableKind.Routes
            : new TableKind(key == "routes" ? "logistics" : key, "", [.. shape.Item?.Keys ?? []]);
        var sheets = IsCsv(path) ? [(kind.Name, CsvSheet.Open(path, options, kind.ColumnOf))] : workbooks.GetValueOrDefault(path) ?? (workbooks[path] = WorkbookReader.Read(path));
        var sheet = sheets.Find(each => Heading.Of(each.Name).Name == Heading.Of(sheetName ?? kind.Name).Name || (sheetName is null && sheets.Count == 1)).Sheet
            ?? throw pointer.At.Exception($"{path} has no sheet \"{sheetName ?? kind.Name}\". Name one of {string.Join(", ", sheets.Select(each => each.Name))} after a #.");
        var rows = reader.Rows(reader.Bind(sheet, kind));
        if (shape == Shapes.Disruptions) return Disruptions(rows, pointer.At);
        if (kind != TableKind.Routes) return new ListNode(pointer.At, kind == TableKind.Calendars ? Calendars(rows) : rows);

        var routes = new RouteTable(reader).Read(rows);
        if (shape.Item == Shapes.Step) return routes is [var only] ? only.Steps : throw pointer.At.Exception($"{path} must hold the steps of one product, and holds those of {routes.Count}.");
        return routes.Find(route => route.Key == "order").Owner is { } stray ? throw stray.At.Exception("a table of products cannot hold the steps of an order.") : new ListNode(pointer.At, Products(routes));
    }

    /// <summary>The units and the start go first, since other values are read by them.</summary>
    private MapNode ReadSettings(BoundTable table, MapNode root)
    {
        var (keys, values) = (table.Columns.GetValueOrDefault("key", -1), table.Columns.GetValueOrDefault("value", -1));
        if (keys < 0 || values < 0) return table.Header.Cells.Length == 0 ? root : throw table.Sheet.At(table.Header.Number).Exception("the settings need the columns key and value.");
        var rows = table.Sheet.Below(table.Header).Select(row => (Row: row, Path: row[keys].Text.Split('.').Select(key => Heading.Of(key).Name).ToArray()));
        foreach (var (row, path) in rows.OrderBy(entry => entry.Path[0] is not ("units" or "start")))
        {
            var (at, shape) = (table.Sheet.At(row.Number, values), path.Aggregate((Shape?)Shapes.Scenario, (outer, key) => outer?[key]));
            if (path.Length > Node.DeepestNesting || root.Find(path) is not null || table.Sheet.Overflows(row, table.Header)) reader.Reject(at, root.Find(path) is null ? "the row has more than a key and a value. Put a list in quotes." : "the key stands twice. Remove one.", row[keys].Text);
            else if (reader.Read(reader.CellsOf(table), row[values], shape ?? Shapes.Text, "", at, row[keys].Text) is { } value) reader.Frame = TimeFrame.Of(root = root.WithAt(path, value));
        }

        return root;
    }

    private MapNode Disruptions(List<MapNode> rows, Location at)
    {
        var byList = rows.ToLookup(row => Heading.Of(row.Text("type") ?? "").Name is var type ? Shapes.Disruptions.Keys.Find(key => key.Name == type || key.Shape.Item?.Name == type)?.Name ?? "" : "");
        foreach (var row in byList[""]) reader.Reject((row["type"] ?? row).At, $"no such type of disruption. {TableKind.Disruptions.Columns[0].Meaning}", "type");
        return MapNode.Of(at, [.. byList.Where(list => list.Key != "").Select(list => (list.Key, (Node?)new ListNode(list.First().At, [.. list.Select(row => row.With("type", null))])))]);
    }

    private Node Owned(TableKind kind, List<MapNode> rows)
    {
        if (kind.Name != "offers") return new ListNode(rows[0].At, rows.ConvertAll(row => row.With("service", null)));
        foreach (var row in rows.Where(row => row["kind"] is null)) reader.Reject(row.At, "this is missing. Name the kind of work.", "kind");
        return new MapNode(rows[0].At, [.. rows.Select(row => new Entry(row["kind"] as ScalarNode ?? new ScalarNode(row.At, ""), row.With("service", null).With("kind", null)))]);
    }

    /// <summary>Gives each item of the lists the value that belongs to its id.</summary>
    private MapNode Attach(MapNode root, string[][] lists, string key, string what, IEnumerable<(ScalarNode? Owner, Node Value)> values)
    {
        var (byId, ids) = (values.ToDictionary(value => value.Owner?.Text ?? ""), lists.SelectMany(path => root.Find(path).Maps()).Select(item => item.Text("id")).OfType<string>().ToHashSet());
        foreach (var (id, (owner, value)) in byId.Where(entry => !ids.Contains(entry.Key))) reader.Reject((owner ?? value).At, $"no {what} \"{id}\". {Suggestion.For(id, ids)}", what);
        Node Given(Node item) => item is MapNode map && byId.TryGetValue(map.Text("id") ?? "", out var own) ? map with { Entries = [.. map.Entries, new Entry(new ScalarNode(own.Value.At, key), own.Value)] } : item;

        return lists.Aggregate(root, (changed, path) => changed.Find(path) is ListNode list ? changed.WithAt(path, list with { Items = [.. list.Items.Select(Given)] }) : changed);
    }
}
