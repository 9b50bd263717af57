namespace CMfgTwin.Formats;

/// <summary>
/// Makes a scenario's services from their table, from the routes that name them, and from the tables that they own.
/// </summary>
/// <param name="reader">Collects what is wrong.</param>
/// <param name="tables">All of the scenario.</param>
/// <param name="defaults">Keys for each service that does not state them. With these, routes may name any service.</param>
internal sealed class ServiceList(TableReader reader, ILookup<TableKind, BoundTable> tables, MapNode? defaults)
{
    private static readonly string[] Place = ["services"];

    public MachineSpeeds Speeds { get; } = new(reader);

    public static IEnumerable<string> IdsIn(MapNode root) =>
        root["services"].Maps().Select(service => service.Text("id")).OfType<string>();

    /// <summary>Adds those of the tables. What the document says of a service prevails.</summary>
    public MapNode AddListed(MapNode root)
    {
        if (root["services"] is ListNode stated)
        {
            static Node AsMap(Node item) => item is ScalarNode { IsNull: false } id ? MapNode.Of(id.At, ("id", id)) : item;
            root = root.WithAt(Place, stated with { Items = [.. stated.Items.Select(AsMap)] });
        }

        var rows = tables[TableKind.Services]
            .SelectMany(table => Speeds.TakeFrom(table, table.WithoutRepeats(reader.Rows(table))))
            .ToList();
        var (byId, known) = (rows.ToLookup(row => row.Text("id")), IdsIn(root).ToHashSet());
        return root.Change(Place, own =>
                own.Select(service => byId[service.Text("id")].FirstOrDefault()?.With(service) ?? service)
            )
            .Add(Place, rows.FindAll(row => !known.Contains(row.Text("id") ?? "")));
    }

    /// <summary>Without a whole list of services, they are those that the routes and the offers name.</summary>
    public MapNode Complete(MapNode root, List<MapNode> routes, SetupRows setups)
    {
        var (offers, stops) = (RowsOf(TableKind.OfServices[0]), RowsOf(TableKind.OfServices[2]));
        var named = ServicesIn(routes, offers).DistinctBy(id => id.Text).ExceptBy(IdsIn(root), id => id.Text).ToList();
        var isWhole = root["services"] is not null && !tables[TableKind.Services].Any(table => table.MayBePartial);
        isWhole &= defaults is null;
        var missing = named.Where(id => !isWhole || id.Text == StepsWithoutMachine.Service);
        root = root.Add(Place, [.. missing.Select(id => Named(id, root, routes))]);

        if (defaults is not null)
        {
            root = root.Change(Place, all =>
                all.Select(service => IsMachine(service) ? WithDefaults(service, defaults) : service)
            );
        }

        var areAllSteps = routes.Count > 0 && routes.TrueForAll(row => row["needs"] is null) && root["products"] is null;
        var machines = root["services"].Maps().Where(IsMachine);
        List<MapNode>[] owned = [offers, setups.ForServices(machines, areAllSteps ? routes : null), stops];
        var ids = new Spellings(IdsIn(root));
        foreach (var (kind, rows) in TableKind.OfServices.Zip(owned))
        {
            var parts = ids.Respell(reader, rows, "service")
                .GroupBy(row => row.Text("service"))
                .Select(own => (own.First()["service"] as ScalarNode, Owned(kind, [.. own])));
            root = root.Attach(reader, [Place], kind.Name, "service", parts);
        }

        return root;
    }

    private static bool IsMachine(MapNode service) => service.Text("id") != StepsWithoutMachine.Service;

    private static MapNode WithDefaults(MapNode service, MapNode defaults) =>
        service with
        {
            Entries = [.. service.Entries, .. defaults.Entries.Where(entry => service[entry.Key.Text] is null)],
        };

    /// <summary>A kind of work that stands bare under "with" is a slip, which the check of the scenario explains.</summary>
    private static IEnumerable<ScalarNode> ServicesIn(List<MapNode> routes, List<MapNode> offers)
    {
        var (rows, kinds) = (routes.Concat(offers), offers.Select(offer => offer.Text("kind")).ToHashSet());
        var helpers = rows.SelectMany(row => DemandCell.ServicesIn(row["with"])).Where(id => !kinds.Contains(id.Text));
        return rows.Select(row => row["service"]).OfType<ScalarNode>().Concat(helpers);
    }

    private static MapNode Named(ScalarNode id, MapNode root, List<MapNode> routes)
    {
        if (id.Text != StepsWithoutMachine.Service)
            return MapNode.Of(id.At, ("id", id));

        // Each order may be in all such steps of its route at once. Orders that arrive later need units too.
        var steps = routes.Where(row => row.Text("service") == id.Text).CountBy(row => (row.Text("product"), row.Text("order")));
        var units = (long)root["orders"].Maps().Count() * steps.Max(route => route.Value);
        var hasArrivals = (root.Find(["disruptions", "urgent_orders"]) ?? root.Find(["disruptions", "arrivals"])) is not null;
        var capacity = hasArrivals ? ServiceValidator.MostUnits : Math.Clamp(units, 1, ServiceValidator.MostUnits);
        return MapNode.Of(id.At, ("id", id), ("capacity", RowNodes.Number(id.At, capacity)));
    }

    private List<MapNode> RowsOf(TableKind kind) => [.. tables[kind].SelectMany(reader.Rows)];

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
}
