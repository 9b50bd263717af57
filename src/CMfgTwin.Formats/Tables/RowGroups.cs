using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Gathers the rows of the tables in which a row is not simply an item of one list.</summary>
internal static class RowGroups
{
    public static List<MapNode> Products(IEnumerable<OwnedSteps> routes) =>
        [
            .. routes.Select(route =>
                MapNode.Of(route.Steps.At, ("id", route.Owner), ("attributes", route.Attributes), ("steps", route.Steps))
            ),
        ];

    public static List<MapNode> Calendars(TableReader reader, List<MapNode> rows)
    {
        MapNode Calendar(IEnumerable<MapNode> own)
        {
            var (at, id) = (own.First().At, own.First()["id"]);
            var shifts = own.Select(row => WithPlainDays(row.Only("days", "from", "to"))).Where(shift => shift.Entries.Count > 0);
            var closed = own.Select(row => row["closed"]).OfType<Node>().SelectMany(days => (days as ListNode)?.Items ?? [days]);
            var extra = own.Select(row => MapNode.Of(row.At, ("from", row["extra_from"]), ("to", row["extra_to"])));
            var zones = own.Select(row => row["time_zone"]).OfType<ScalarNode>().DistinctBy(zone => zone.Text).ToList();
            if (zones.Count > 1)
                reader.Reject(zones[1].At, $"the calendar has the zone {zones[0].Text} already. Give it one.", "time_zone");
            return MapNode.Of(
                at,
                ("id", id),
                ("time_zone", zones.FirstOrDefault()),
                ("extra", new ListNode(at, [.. extra.Where(hours => hours.Entries.Count > 0)])),
                ("shifts", new ListNode(at, [.. shifts])),
                ("closed", new ListNode(at, [.. closed]))
            );
        }

        return [.. rows.Select(row => WithDateAsExtra(reader, row)).GroupBy(row => row.Text("id")).Select(Calendar)];
    }

    private static MapNode WithPlainDays(MapNode shift)
    {
        static Node Plain(Node day) => day is ScalarNode name ? name with { Text = DayNames.Plain(name.Text) } : day;
        return shift["days"] is ListNode days ? shift.With("days", days with { Items = [.. days.Items.Select(Plain)] }) : shift;
    }

    /// <summary>A shift with a date holds on that day alone. One that ends before it begins ends on the next.</summary>
    private static MapNode WithDateAsExtra(TableReader reader, MapNode row)
    {
        if (row["date"] is not ScalarNode date)
            return row;
        var (from, to) = (DateNotation.TimeOfDay(row.Text("from") ?? ""), DateNotation.TimeOfDay(row.Text("to") ?? ""));
        var isDay = DateOnly.TryParseExact(
            date.Text,
            "yyyy-MM-dd",
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var day
        );
        if (!isDay || from is not { } start || to is not { } end)
        {
            reader.Reject(
                date.At,
                "a shift with a date needs a day, a start and an end. A day without work goes under closed.",
                "date"
            );
            return row;
        }

        if (row["days"] is { } days)
        {
            reader.Warn(
                [days.At],
                "the shift has a date, and holds on that day alone. For a weekly shift, leave the date empty."
            );
        }

        ScalarNode At(TimeSpan time) =>
            new(date.At, (day.ToDateTime(TimeOnly.MinValue) + time).ToString("s", CultureInfo.InvariantCulture));
        return row.Only("id", "time_zone", "closed")
            .With("extra_from", At(start))
            .With("extra_to", At(end > start ? end : end + TimeSpan.FromDays(1)));
    }

    public static MapNode Disruptions(TableReader reader, List<MapNode> rows, Location at)
    {
        var byList = rows.ToLookup(row =>
            Heading.Of(row.Text("type") ?? "").Name is var type
                ? EventShapes.Disruptions.Keys.Find(key => key.Name == type || key.Shape.Item?.Name == type)?.Name ?? ""
                : ""
        );
        foreach (var row in byList[""])
        {
            reader.Reject(
                (row["type"] ?? row).At,
                $"no such type of disruption. {TableKind.Disruptions.Columns[0].Meaning}",
                "type"
            );
        }

        return MapNode.Of(
            at,
            [
                .. byList
                    .Where(list => list.Key != "")
                    .Select(list =>
                        (list.Key, (Node?)new ListNode(list.First().At, [.. list.Select(row => row.With("type", null))]))
                    ),
            ]
        );
    }
}
