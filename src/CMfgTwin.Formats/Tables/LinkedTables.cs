namespace CMfgTwin.Formats;

/// <summary>Reads the tables that a document points at, in place of its lists.</summary>
internal sealed class LinkedTables(ReadOptions options)
{
    private readonly TableReader reader = new(options);
    private readonly Dictionary<string, List<(string Name, Func<Sheet> Open)>> workbooks = [];

    /// <summary>Puts in the tables whose files stand in place of lists.</summary>
    public Node Resolve(Node root, string folder)
    {
        if (root is MapNode map)
            reader.Frame = TimeFrame.Of(map);
        var resolved = Resolve(root, ScenarioShapes.Scenario, "", folder);
        reader.ThrowIfAny();
        return resolved;
    }

    private Node Resolve(Node node, Shape? shape, string key, string folder)
    {
        switch (node)
        {
            case ScalarNode pointer
                when (shape is { IsTable: true } || shape == EventShapes.Disruptions)
                    && pointer.Text.Trim().Split('#', 2) is var parts
                    && FileKinds.Of(parts[0]) is FileKind.Csv or FileKind.Workbook:
                return ReadPointed(pointer, shape, key, Path.Combine(folder, parts[0]), parts.ElementAtOrDefault(1));
            case MapNode map when shape is { Kind: ValueKind.Map } && shape != OrderShapes.Option:
                return map with
                {
                    Entries =
                    [
                        .. map.Entries.Select(entry =>
                            entry with
                            {
                                Value = Resolve(entry.Value, shape[entry.Key.Text], entry.Key.Text, folder),
                            }
                        ),
                    ],
                };
            case ListNode list when shape is { IsTable: true } && shape.Item != OrderShapes.Option:
                return list with { Items = [.. list.Items.Select(item => Resolve(item, shape.Item, key, folder))] };
            default:
                return node;
        }
    }

    private Node ReadPointed(ScalarNode pointer, Shape shape, string key, string path, string? sheetName)
    {
        var kind =
            shape == EventShapes.Disruptions ? TableKind.Disruptions
            : shape.Item == ServiceShapes.Calendar ? TableKind.Calendars
            : shape.Item == OrderShapes.Product || shape.Item == OrderShapes.Step ? TableKind.Routes
            : new TableKind(key == "routes" ? "logistics" : key, "", [.. shape.Item?.Keys ?? []]);
        var sheets =
            FileKinds.Of(path) == FileKind.Csv
                ? [(kind.Name, () => CsvSheet.Open(path, options, kind.NameOf))]
                : workbooks.GetValueOrDefault(path) ?? (workbooks[path] = WorkbookReader.Read(path, options));
        var sheet = sheets
            .Find(each =>
                Heading.Of(each.Name).Name == Heading.Of(sheetName ?? kind.Name).Name || (sheetName is null && sheets.Count == 1)
            )
            .Open?.Invoke()
            ?? throw pointer.At.Exception(
                $"{path} has no sheet \"{sheetName ?? kind.Name}\". Name one of {string.Join(", ", sheets.Select(each => each.Name))} after a #."
            );
        var rows = reader.Rows(reader.Bind(sheet, kind));
        if (shape == EventShapes.Disruptions)
            return RowGroups.Disruptions(reader, rows, pointer.At);
        if (kind != TableKind.Routes)
            return new ListNode(pointer.At, kind == TableKind.Calendars ? RowGroups.Calendars(reader, rows) : rows);

        var routes = new RouteTable(reader).Read(rows);
        if (shape.Item == OrderShapes.Step)
        {
            if (routes.Find(route => route.Attributes is not null)?.Attributes is { } attributes)
                throw attributes.At.Exception("a table of steps cannot hold their product's attributes. State them beside it.");
            return routes is [var only]
                ? only.Steps
                : throw pointer.At.Exception($"{path} must hold the steps of one product, and holds those of {routes.Count}.");
        }

        return routes.Find(route => route.Key == "order")?.Owner is { } stray
            ? throw stray.At.Exception("a table of products cannot hold the steps of an order.")
            : new ListNode(pointer.At, RowGroups.Products(routes));
    }
}
