namespace CMfgTwin.Formats;

/// <summary>Reads the tables that a scenario file points at.</summary>
/// <param name="options">How to read them.</param>
/// <param name="folder">That of the document, from which its paths lead.</param>
internal sealed class LinkedTables(ReadOptions options, string folder)
{
    /// <summary>These bear on each other, as a machine's speed does on a route, and so are read together.</summary>
    private static readonly (string Key, TableKind Kind)[] MainLists =
    [
        ("services", TableKind.Services),
        ("orders", TableKind.Orders),
        ("products", TableKind.Routes),
    ];

    private readonly TableReader reader = new(options);
    private readonly SheetShelf shelf = new(folder);

    /// <summary>Puts in the tables that are listed under "tables", and those whose files stand in place of lists.</summary>
    public Node Resolve(Node document)
    {
        if (document is not MapNode root)
            return document;

        var errors = new ErrorList(root);
        var sources = errors.Root.Object(keys => TableSource.AllOf(keys["tables"]));
        errors.ThrowIfAny();
        var tables = new MappedTables(reader, shelf, options, sources).Bind(root);
        root = root.With("tables", null);
        foreach (var (key, kind) in MainLists)
        {
            if (root[key] is ScalarNode pointer && IsPointer(pointer))
            {
                tables.Add(Bind(pointer, kind));
                root = root.With(key, null);
            }
        }

        root = SettingsTable.Read(reader, tables, root, options.Settings);
        root = (MapNode)Resolve(root, ScenarioShapes.Scenario, "", root);
        if (tables.Count > 0 || sources.Count > 0)
        {
            var general = sources.Find(source => source.File is null);
            var defaults = general is null ? null : new MapNode(general.At, general.Values);
            root = new TableAssembly(reader, tables) { ServiceDefaults = defaults, Settings = options.Settings }.AddTo(root);
        }

        reader.ThrowIfAny();
        return root;
    }

    private static bool IsPointer(ScalarNode text) =>
        FileKinds.Of(text.Text.Trim().Split('#')[0]) is FileKind.Csv or FileKind.Workbook;

    private BoundTable Bind(ScalarNode pointer, TableKind kind) =>
        reader.Bind(shelf.Find(pointer, kind.Name, options).Open(kind.NameOf), kind);

    private Node Resolve(Node node, Shape? shape, string key, MapNode root)
    {
        switch (node)
        {
            case ScalarNode pointer when (shape is { IsTable: true } || shape == EventShapes.Disruptions) && IsPointer(pointer):
                return ReadPointed(pointer, shape, key, root);
            case MapNode map when shape is { Kind: ValueKind.Map } && shape != OrderShapes.Option:
                Entry Resolved(Entry entry) =>
                    entry with
                    {
                        Value = Resolve(entry.Value, shape[entry.Key.Text], entry.Key.Text, root),
                    };
                return map with { Entries = [.. map.Entries.Select(Resolved)] };
            case ListNode list when shape is { IsTable: true } && shape.Item != OrderShapes.Option:
                return list with { Items = [.. list.Items.Select(item => Resolve(item, shape.Item, key, root))] };
            default:
                return node;
        }
    }

    private Node ReadPointed(ScalarNode pointer, Shape shape, string key, MapNode root)
    {
        if (shape == EventShapes.Disruptions)
            return RowGroups.Disruptions(reader, reader.Rows(Bind(pointer, TableKind.Disruptions)), pointer.At);
        if (shape.Item == ServiceShapes.Calendar)
            return new ListNode(pointer.At, RowGroups.Calendars(reader, reader.Rows(Bind(pointer, TableKind.Calendars))));
        if (shape.Item == OrderShapes.Step)
            return ReadSteps(pointer, root);

        var kind = new TableKind(key == "routes" ? "logistics" : key, "", [.. shape.Item?.Keys ?? []]);
        return new ListNode(pointer.At, reader.Rows(Bind(pointer, kind)));
    }

    private ListNode ReadSteps(ScalarNode pointer, MapNode root)
    {
        var items = (root["services"] as ListNode)?.Items ?? [];
        var services = new Spellings(items.OfType<ScalarNode>().Select(id => id.Text).Concat(ServiceList.IdsIn(root)));
        var table = RouteGroups.FillDown(Bind(pointer, TableKind.Routes));
        var rows = new RouteRows(reader, services, []).Read(
            OpenRows.Of(reader, table, knowsProgress: true),
            new MachineSpeeds(reader)
        );
        var routes = new RouteTable(reader).Read(rows);
        if (routes.Find(route => route.Attributes is not null)?.Attributes is { } attributes)
            throw attributes.At.Exception("a table of steps cannot hold their product's attributes. State them beside it.");
        return routes is [var only]
            ? only.Steps
            : throw pointer.At.Exception(
                $"{table.Sheet.Source} must hold the steps of one product, and holds those of {routes.Count}."
            );
    }
}
