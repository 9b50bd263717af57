namespace CMfgTwin.Formats;

/// <summary>Makes a scenario's document from the tables of a workbook or a folder.</summary>
internal sealed class ScenarioTables(ReadOptions options)
{
    /// <summary>The sheet that explains the others.</summary>
    public const string About = "about";

    private readonly TableReader reader = new(options);

    public MapNode Read(string path)
    {
        var tables = new TableFinder(reader, options).Bind(path);
        List<MapNode> Rows(TableKind kind) => tables.TryGetValue(kind, out var table) ? reader.Rows(table) : [];

        var root = MapNode.Of(new Location(path));
        if (tables.TryGetValue(TableKind.Settings, out var settings))
            root = SettingsTable.Read(reader, settings, root);
        foreach (var (kind, place) in TableKind.Lists)
            root = Add(root, place, Rows(kind));
        root = Add(root, ["calendars"], RowGroups.Calendars(reader, Rows(TableKind.Calendars)));
        foreach (var (key, list) in RowGroups.Disruptions(reader, Rows(TableKind.Disruptions), root.At).Entries)
            root = Add(root, ["disruptions", key.Text], [.. list.Maps()]);

        var routes = Rows(TableKind.Routes);
        root = CompleteServices(root, routes, Array.ConvertAll(TableKind.OfServices, Rows));
        root = AddRoutes(root, routes, path);
        root = AddReceipts(root, Rows(TableKind.Receipts));
        reader.ThrowIfAny();
        return root;
    }

    /// <summary>Without a table of services, they are those that the routes and the offers name.</summary>
    private MapNode CompleteServices(MapNode root, List<MapNode> routes, List<MapNode>[] ofServices)
    {
        string[] place = ["services"];
        if (root["services"] is null)
        {
            var named = ServicesIn(routes, offers: ofServices[0]).DistinctBy(id => id.Text);
            root = Add(root, place, [.. named.Select(id => MapNode.Of(id.At, ("id", id)))]);
        }

        foreach (var (kind, rows) in TableKind.OfServices.Zip(ofServices))
        {
            var parts = rows.GroupBy(row => row.Text("service"))
                .Select(owned => (owned.First()["service"] as ScalarNode, Owned(kind, [.. owned])));
            root = Attach(root, [place], kind.Name, "service", parts);
        }

        return root;
    }

    /// <summary>A kind of work that stands bare under "with" is a slip, which the check of the scenario explains.</summary>
    private static IEnumerable<ScalarNode> ServicesIn(List<MapNode> routes, List<MapNode> offers)
    {
        var (rows, kinds) = (routes.Concat(offers), offers.Select(offer => offer.Text("kind")).ToHashSet());
        var helpers = rows.SelectMany(row => DemandCell.ServicesIn(row["with"])).Where(id => !kinds.Contains(id.Text));
        return rows.Select(row => row["service"]).OfType<ScalarNode>().Concat(helpers);
    }

    private MapNode AddReceipts(MapNode root, List<MapNode> rows)
    {
        static Node ListOf(IEnumerable<MapNode> own) =>
            new ListNode(own.First().At, [.. own.Select(row => row.With("material", null))]);

        string[] place = ["materials"];
        var lists = rows.GroupBy(row => row.Text("material")).Select(own => (own.First()["material"] as ScalarNode, ListOf(own)));
        return Attach(root, [place], "receipts", "material", lists);
    }

    private MapNode AddRoutes(MapNode root, List<MapNode> routes, string path)
    {
        var steps = new RouteTable(reader).Read(routes).ToLookup(route => route.Key);
        var spellings = steps["product"].Select(route => route.Owner?.Text ?? "").GroupBy(Notation.Folded);
        foreach (var alike in spellings.Where(names => names.Count() > 1))
        {
            options.Note(
                $"{path}: {string.Join(" and ", alike)} count as different products. If they are one, spell them alike."
            );
        }

        string[] orders = ["orders"];
        string[] urgent = ["disruptions", "urgent_orders"];
        root = Add(root, ["products"], RowGroups.Products(steps["product"]));
        return Attach(root, [orders, urgent], "steps", "order", steps["order"].Select(route => (route.Owner, (Node)route.Steps)));
    }

    private static MapNode Add(MapNode root, string[] path, List<MapNode> rows) =>
        rows.Count == 0
            ? root
            : root.WithAt(path, new ListNode(rows[0].At, [.. (root.Find(path) as ListNode)?.Items ?? [], .. rows]));

    private Node Owned(TableKind kind, List<MapNode> rows)
    {
        if (kind.Name != "offers")
            return new ListNode(rows[0].At, rows.ConvertAll(row => row.With("service", null)));
        foreach (var row in rows.Where(row => row["kind"] is null))
            reader.Reject(row.At, "this is missing. Name the kind of work.", "kind");
        return new MapNode(
            rows[0].At,
            [
                .. rows.Select(row => new Entry(
                    row["kind"] as ScalarNode ?? new ScalarNode(row.At, ""),
                    row.With("service", null).With("kind", null)
                )),
            ]
        );
    }

    /// <summary>Gives each item of the lists the value that belongs to its id.</summary>
    private MapNode Attach(
        MapNode root,
        string[][] lists,
        string key,
        string what,
        IEnumerable<(ScalarNode? Owner, Node Value)> values
    )
    {
        var byId = values.ToDictionary(value => value.Owner?.Text ?? "");
        var ids = lists.SelectMany(path => root.Find(path).Maps()).Select(item => item.Text("id")).OfType<string>().ToHashSet();
        foreach (var (id, (owner, value)) in byId.Where(entry => !ids.Contains(entry.Key)))
        {
            var cause = owner is null ? $"the row names no {what}." : $"no {what} \"{id}\".";
            reader.Reject((owner ?? value).At, $"{cause} {Suggestion.For(id, ids)}", what);
        }

        Node Given(Node item) =>
            item is MapNode map && byId.TryGetValue(map.Text("id") ?? "", out var own)
                ? map with
                {
                    Entries = [.. map.Entries, new Entry(new ScalarNode(own.Value.At, key), own.Value)],
                }
                : item;

        return lists.Aggregate(root, (changed, path) =>
            changed.Find(path) is ListNode list
                ? changed.WithAt(path, list with { Items = [.. list.Items.Select(Given)] })
                : changed
        );
    }
}
