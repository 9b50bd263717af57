using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Takes a scenario apart into tables that read back as the same scenario.</summary>
internal sealed class TableWriter(Scenario scenario)
{
    private readonly Dates? dates = Dates.Of(scenario);

    /// <summary>Explains every table and column.</summary>
    public static Table About(string comment) =>
        new(
            ScenarioTables.About,
            "",
            ["table", "column", "meaning"],
            [
                .. comment.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => new object?[] { null, null, line }),
                .. TableKind.All.SelectMany(kind =>
                    kind.AllColumns.Where(key => key.Shape.FitsCell)
                        .Select(column => new object?[] { null, column.Heading, column.Meaning })
                        .Prepend([kind.Name, null, $"Each row: {kind.Meaning}"])
                ),
            ]
        );

    public List<Table> Tables()
    {
        var root = (MapNode)ScenarioFile.ToDocument(scenario);
        IEnumerable<MapNode> Steps(string owner, Node? list) =>
            from item in list.Maps()
            let attributes = owner == "product" ? item["attributes"] : null
            from row in RouteTable.RowsOf(item["steps"], MapNode.Of(item.At, (owner, item["id"]))).Index()
            select row.Item.With(TableKind.ProductAttributes, row.Index == 0 ? attributes : null);

        var rows = TableKind.Lists.ToDictionary(list => list.Kind, list => root.Find(list.Path).Maps());

        // An empty quantity would be read with a warning.
        rows[TableKind.Orders] = rows[TableKind.Orders]
            .Select(order => order.With("quantity", order["quantity"] ?? new ScalarNode(order.At, "1")));
        rows[TableKind.Routes] =
        [
            .. Steps("product", root["products"]),
            .. Steps("order", root["orders"]),
            .. Steps("order", root.Find(["disruptions", "urgent_orders"])),
        ];
        rows[TableKind.Calendars] = root["calendars"]
            .Maps()
            .SelectMany(calendar =>
                calendar["shifts"]
                    .Maps()
                    .Concat(((calendar["closed"] as ListNode)?.Items ?? []).Select(day => MapNode.Of(day.At, ("closed", day))))
                    .Concat(calendar["extra"].Maps().Select(ExtraRow))
                    .DefaultIfEmpty(calendar)
                    .Select(row => row.With(calendar.Only("id", "time_zone")))
            );
        rows[TableKind.Disruptions] = EventShapes.Disruptions.Keys.SelectMany(key =>
            root.Find(["disruptions", key.Name])
                .Maps()
                .Select(row => row.With("type", new ScalarNode(row.At, key.Shape.Item?.Name ?? "")))
        );
        foreach (var kind in TableKind.OfServices)
        {
            rows[kind] = root["services"]
                .Maps()
                .SelectMany(service =>
                    (
                        (service[kind.Name] as MapNode)?.Entries.Select(offer => ((MapNode)offer.Value).With("kind", offer.Key))
                        ?? service[kind.Name].Maps()
                    ).Select(row => row.With("service", service["id"]))
                );
        }

        rows[TableKind.Receipts] = root["materials"]
            .Maps()
            .SelectMany(material => material["receipts"].Maps(), (material, receipt) => receipt.With("material", material["id"]));

        // Logistics without any route or key still says that there is transport.
        var rest = TableKind
            .Lists.Aggregate(root, (node, list) => node.WithAt(list.Path, null))
            .With("products", null)
            .With("calendars", null)
            .With("disruptions", null);
        var settings = Settings(rest, ScenarioShapes.Scenario, "")
            .Concat(
                root["logistics"] is MapNode { Entries.Count: 0 }
                    ?
                    [
                        ["logistics", "{}"],
                    ]
                    : []
            );
        return
        [
            new Table(TableKind.Settings.Name, "", ["key", "value"], [.. settings]),
            .. TableKind.All.Skip(1).Select(kind => TableOf(kind, [.. rows[kind]])).Where(table => table.Columns.Length > 0),
        ];
    }

    private static MapNode ExtraRow(MapNode hours) =>
        MapNode.Of(hours.At, ("extra_from", hours["from"]), ("extra_to", hours["to"]));

    /// <summary>The dates of a calendar with a zone of its own keep their offsets, and so stay text.</summary>
    private static Shape ShapeIn(MapNode row, Key key) =>
        row["time_zone"] is not null && row.Text(key.Name)?.Contains('T', StringComparison.Ordinal) == true
            ? Shapes.Text
            : key.Shape;

    private IEnumerable<object?[]> Settings(MapNode map, Shape shape, string prefix) =>
        map.Entries.SelectMany(entry =>
            (shape[entry.Key.Text] ?? Shapes.Text) is var inner && entry.Value is MapNode nested && !inner.IsEstimate
                ? Settings(nested, inner, $"{prefix}{entry.Key.Text}.")
                :
                [
                    [prefix + entry.Key.Text, CellOf(entry.Value, inner)],
                ]
        );

    private Table TableOf(TableKind kind, List<MapNode> rows)
    {
        var keys = kind.Columns.Where(key => key.Shape.FitsCell).ToList();
        var cells = rows.ConvertAll(row =>
            keys.SelectMany<Key, object?>(key =>
                    !key.Shape.IsEstimate ? [CellOf(row[key.Name], ShapeIn(row, key))]
                    : row[key.Name] is ListNode { Items: var ends }
                        ?
                        [
                            ends.Count == 3 ? CellOf(ends[1], key.Shape) : null,
                            CellOf(ends[0], key.Shape),
                            CellOf(ends[^1], key.Shape),
                        ]
                    : [CellOf(row[key.Name], key.Shape), null, null]
                )
                .ToList()
        );
        var used = kind
            .AllColumns.Where(key => key.Shape.FitsCell)
            .Index()
            .Where(column => kind.Usual.Contains(column.Item.Name) || cells.Exists(row => row[column.Index] is not null))
            .ToList();
        return new Table(
            kind.Name,
            "",
            [.. used.Select(column => column.Item.Heading)],
            cells.ConvertAll(row => used.Select(column => row[column.Index]).ToArray())
        );
    }

    private object? CellOf(Node? node, Shape shape)
    {
        if (node is ListNode demands && shape == ServiceShapes.Demands)
            return DemandCell.Write(demands);
        if (node is MapNode uses && shape == Shapes.Amounts)
            return UsesCell.Write(uses);
        if (
            node is ListNode { Items.Count: > 0 } list
            && shape.Item?.Kind == ValueKind.Text
            && list.Items.All(item =>
                item is ScalarNode { Text: [not ('[' or '{'), ..] text } && !text.AsSpan().ContainsAny(",;，、")
            )
        )
        {
            return string.Join(", ", list.Items.Select(item => ((ScalarNode)item).Text));
        }

        if (node is not ScalarNode { Text: var written })
            return node is null ? null : YamlWriter.InLine(node);
        if (shape.Kind is ValueKind.Text or ValueKind.Flag or ValueKind.TimeOfDay or ValueKind.List)
            return written;
        if (!double.TryParse(written, CultureInfo.InvariantCulture, out var number))
            return DateCellOf(written, shape) ?? written;

        // A workbook keeps 15 digits, and a time must not look like one of its dates.
        return shape.Kind == ValueKind.Instant && Notation.MayBeSerial(number) ? $"{written} {scenario.Units.Time}"
            : Math.Abs(number) < 1e15
            && double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) == number
                ? number
            : written;
    }

    /// <summary>Null where only the full text reads back as the same instant.</summary>
    private object? DateCellOf(string iso, Shape shape)
    {
        var local = LocalDate(iso, shape);
        var endsDays = shape.DayEndsUnder is { } convention && scenario.Conventions.Holds(convention);
        if (!endsDays || local is not { TimeOfDay.Ticks: 0 } midnight)
            return local;

        // A workbook's midnight would be read as the end of the day that it begins. It is the end of the day before.
        // Under until, though, a day alone stops short of its midnight.
        return shape == Shapes.Until ? null : DateOnly.FromDateTime(midnight).AddDays(-1);
    }

    /// <summary>Null where the date needs its offset.</summary>
    private DateTime? LocalDate(string iso, Shape shape)
    {
        try
        {
            // A midnight is read back as a day alone.
            var date = Dates.Parse(iso, null);
            var local = date.TimeOfDay == TimeSpan.Zero ? iso[..10] : iso[..^6];
            return (
                shape.Kind == ValueKind.Date
                    ? Dates.Parse(local, scenario.TimeZone).EqualsExact(date)
                    : dates?.TimeOf(local) == dates?.TimeOf(date)
            )
                ? date.DateTime
                : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
