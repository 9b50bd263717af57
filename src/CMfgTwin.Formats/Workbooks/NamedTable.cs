namespace CMfgTwin.Formats;

/// <summary>A range that is formatted as a table, so that formulas can name its columns.</summary>
/// <param name="Name">As formulas call it.</param>
/// <param name="Sheet">The one that it is on.</param>
/// <param name="Body">Without its header and its totals.</param>
/// <param name="Columns">Their headings.</param>
internal sealed record NamedTable(string Name, SheetEntry Sheet, CellRange Body, List<string> Columns)
{
    public static IEnumerable<NamedTable> AllOn(SheetEntry sheet, WorkbookPackage package)
    {
        foreach (var link in package.RelationshipsOf(sheet.Part).Where(link => link.Kind == "table"))
        {
            using var xml = package.Open(link.Part);
            if (!xml.Next() || CellRange.Parse(xml["ref"]) is not { } whole)
                continue;
            var body = whole with
            {
                Top = whole.Top + (xml.Whole("headerRowCount") ?? 1),
                Bottom = whole.Bottom - (xml.Whole("totalsRowCount") ?? 0),
            };
            var table = new NamedTable(xml["displayName"] ?? "", sheet, body, []);
            while (xml.Next())
            {
                package.CountCells(1);
                if (xml.Name == "tableColumn")
                    table.Columns.Add(XmlPart.Unescaped(xml["name"] ?? ""));
            }

            yield return table;
        }
    }

    /// <summary>Its number on the sheet, or 0 if there is none of that heading.</summary>
    public int ColumnNamed(string heading)
    {
        var position = Columns.FindIndex(column => column.Equals(heading, StringComparison.OrdinalIgnoreCase));
        return position < 0 ? 0 : Body.Left + position;
    }
}
