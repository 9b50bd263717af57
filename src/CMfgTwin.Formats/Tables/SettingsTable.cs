namespace CMfgTwin.Formats;

/// <summary>The table of the keys that have no table of their own.</summary>
internal static class SettingsTable
{
    /// <summary>
    /// Adds what such tables say to a document, and tells the reader the units and the start for all other tables.
    /// </summary>
    public static MapNode Read(TableReader reader, List<BoundTable> tables, MapNode root, IEnumerable<string> settings)
    {
        reader.Frame = TimeFrame.Of(root, settings);
        foreach (var table in tables.Where(table => table.Kind == TableKind.Settings))
            root = Read(reader, table, root, settings);
        return root;
    }

    /// <summary>The units and the start go first, since other values are read by them.</summary>
    private static MapNode Read(TableReader reader, BoundTable table, MapNode root, IEnumerable<string> settings)
    {
        var keys = table.Columns.GetValueOrDefault("key")?.Index ?? -1;
        var values = table.Columns.GetValueOrDefault("value")?.Index ?? -1;
        if (keys < 0 || values < 0)
        {
            return table.Header.Cells.Length == 0
                ? root
                : throw table.Sheet.At(table.Header.Number).Exception("the settings need the columns key and value.");
        }

        var rows = table.Rows.Select(row =>
            (Row: row, Path: row[keys].Text.Split('.').Select(key => Heading.Of(key).Name).ToArray())
        );
        foreach (var (row, path) in rows.OrderBy(entry => entry.Path[0] is not ("units" or "start")))
        {
            var at = table.Sheet.At(row.Number, values);
            var shape = path.Aggregate((Shape?)ScenarioShapes.Scenario, (outer, key) => outer?[key]);
            if (row[keys].IsEmpty && !row[values].IsEmpty)
            {
                reader.Reject(table.Sheet.At(row.Number, keys), "the value has no key. Name what it sets, such as start.");
            }
            else if (path.Length > Node.DeepestNesting || root.Find(path) is not null || table.Sheet.Overflows(row, table.Header))
            {
                reader.Reject(
                    at,
                    root.Find(path) is null
                        ? "the row has more than a key and a value. Put a list in quotes."
                        : "the key stands twice. Remove one.",
                    row[keys].Text
                );
            }
            else if (reader.Read(reader.CellsOf(table), row[values], shape ?? Shapes.Text, "", at, row[keys].Text) is { } value)
            {
                root = root.WithAt(path, value);
                reader.Frame = TimeFrame.Of(root, settings);
            }
        }

        return root;
    }
}
