namespace CMfgTwin.Formats;

/// <summary>Tells which sheet of a workbook, or which file of a folder, is which table.</summary>
internal sealed class TableFinder(TableReader reader, ReadOptions options)
{
    /// <summary>A sheet is opened only if it is used, and a CSV file's header is sought by the columns of its kind.</summary>
    private List<(string Name, Func<TableKind, Sheet> Open)> SheetsOf(string path)
    {
        if (!Directory.Exists(path))
        {
            return WorkbookReader
                .Read(path, options)
                .ConvertAll<(string, Func<TableKind, Sheet>)>(sheet => (sheet.Name, _ => sheet.Open()));
        }

        var files = Directory
            .GetFiles(path)
            .Where(file => FileKinds.Of(file) == FileKind.Csv && Path.GetFileName(file)[0] is not ('.' or '~'))
            .Order(StringComparer.Ordinal)
            .ToList();
        return files.ConvertAll<(string, Func<TableKind, Sheet>)>(file =>
            (Path.GetFileNameWithoutExtension(file), kind => CsvSheet.Open(file, options, kind.NameOf))
        );
    }

    /// <summary>A sheet with another usual name counts only where none has the table's own.</summary>
    public Dictionary<TableKind, BoundTable> Bind(string path)
    {
        var sheets = SheetsOf(path);
        var tables = new Dictionary<TableKind, BoundTable>();
        var named = sheets.Select(sheet => TableKind.Named(sheet.Name)).ToHashSet();
        var materialsLast = sheets.OrderBy(sheet => TableKind.Named(sheet.Name) is { IsOfMaterials: true });
        foreach (var (name, open) in materialsLast.Where(sheet => Heading.Of(sheet.Name).Name != ScenarioTables.About))
        {
            var kind = TableKind.Named(name) ?? (TableKind.AlsoNamed(name) is { } meant && !named.Contains(meant) ? meant : null);
            if (kind is null)
            {
                options.Note(
                    $"{path}: the table \"{name}\" is not used. {Suggestion.For(name, TableKind.All.Select(known => known.Name))}"
                );
            }
            else if (kind.IsOfMaterials && !HasUses(tables) && !HasOnlyColumnsOf(kind, open(kind)))
            {
                options.Note($"{path}: the table \"{name}\" is not used, since the routes have no column uses.");
            }
            else if (!tables.TryAdd(kind, reader.Bind(open(kind), kind)))
            {
                throw new Location(path).Exception($"there are two tables of {kind.Name}. Remove one.");
            }
        }

        return tables.Keys.Any(kind => kind.Name == "orders")
            ? tables
            : throw new Location(path).Exception(
                "there is no table of orders. A scenario needs sheets or CSV files named orders, routes and services; cmfgtwin init writes an example."
            );
    }

    private static bool HasUses(Dictionary<TableKind, BoundTable> tables) =>
        tables.TryGetValue(TableKind.Routes, out var routes) && routes.Columns.ContainsKey("uses");

    private static bool HasOnlyColumnsOf(TableKind kind, Sheet sheet) =>
        sheet.Header(kind.ColumnOf).Row.Cells.All(cell => cell.IsEmpty || kind.ColumnOf(cell.Text) is not null);
}
