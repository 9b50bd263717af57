namespace CMfgTwin.Formats;

/// <summary>Tells which sheet of a workbook, or which file of a folder, is which table.</summary>
internal sealed class TableFinder(TableReader reader, string path, List<SheetFile> sheets)
{
    private readonly Dictionary<TableKind, SheetFile> found = [];
    private readonly HashSet<TableKind> guessed = [];

    private IEnumerable<SheetFile> Others =>
        sheets.Where(sheet => !found.ContainsValue(sheet) && Heading.Of(sheet.Name).Name != ScenarioTables.About);

    /// <summary>
    /// Our own names go first, then the usual ones.
    /// A header counts only where orders or routes are still missing.
    /// </summary>
    public Dictionary<TableKind, SheetFile> Find()
    {
        Take(sheet => TableKind.Named(sheet.Name));
        Take(sheet => TableKind.AlsoNamed(sheet.Name));
        Take(TableGuess.ByName, isGuess: true);
        if (!found.ContainsKey(TableKind.Orders) || !found.ContainsKey(TableKind.Routes))
            Take(TableGuess.ByHeader, isGuess: true);

        var lone = found.Where(each => each.Key == TableKind.Orders || each.Key == TableKind.Routes).ToList();
        if (lone is [var (kind, sheet)] && TableGuess.IsFlat(sheet))
        {
            found.Remove(kind);
            found[TableKind.Operations] = sheet;
        }

        return found;
    }

    public List<BoundTable> Bind()
    {
        Find();
        if (!found.ContainsKey(TableKind.Orders) && !found.ContainsKey(TableKind.Operations))
            throw new Location(path).Exception(FileKinds.Of(path) == FileKind.Csv && File.Exists(path) ? NoFlatSheet : NoOrders);
        foreach (var sheet in Others)
        {
            var fix = Suggestion.For(sheet.Name, TableKind.All.Select(kind => kind.Name));
            const string Both = "Its orders are not planned. To read several tables of orders, list them in a mapping.";
            if (TableGuess.SoundsLikeOrders(sheet))
                reader.Warn([new Location(path)], $"the table \"{sheet.Name}\" is not used. {Both}");
            else
                reader.Note($"{path}: the table \"{sheet.Name}\" is not used. {fix}");
        }

        var tables = new List<BoundTable>();
        foreach (var (kind, sheet) in found.OrderBy(each => each.Key.IsOfMaterials))
        {
            var hasUses = tables.Exists(table => table.Has("uses"));
            if (kind.IsOfMaterials && !hasUses && !HasOnlyColumnsOf(kind, sheet.Open(kind.NameOf)))
            {
                reader.Note($"{path}: the table \"{sheet.Name}\" is not used, since the routes have no column uses.");
                continue;
            }

            if (guessed.Contains(kind))
                reader.Note($"{path}: the table \"{sheet.Name}\" is read as {kind.Name}.");
            tables.Add(reader.Bind(sheet.Open(kind.NameOf), kind) with { MayBePartial = guessed.Contains(kind) });
        }

        return tables;
    }

    private string NoFlatSheet =>
        "one table is no scenario, unless it has known headings for an order, a machine and a time. "
        + $"For other headings, draft a mapping: cmfgtwin init shop.yaml --from \"{path}\". "
        + "Name the folder that holds it and the others; or, for a production log, use cmfgtwin fit.";

    private string NoOrders =>
        "there is no table of orders. A scenario needs sheets or CSV files named orders and routes. "
        + $"For an export with other names, draft a mapping: cmfgtwin init shop.yaml --from \"{path}\"";

    private static bool HasOnlyColumnsOf(TableKind kind, Sheet sheet) =>
        sheet.Header(kind.ColumnOf).Row.Cells.All(cell => cell.IsEmpty || kind.ColumnOf(cell.Text) is not null);

    /// <summary>Gives sheets to the tables that have none yet.</summary>
    private void Take(Func<SheetFile, TableKind?> kindOf, bool isGuess = false)
    {
        foreach (var rivals in Others.GroupBy(sheet => isGuess ? Guess(kindOf, sheet) : kindOf(sheet)).ToList())
        {
            if (rivals.Key is not { } kind || found.ContainsKey(kind))
                continue;
            if (rivals.Count() == 1)
            {
                found[kind] = rivals.First();
                if (isGuess)
                    guessed.Add(kind);
                continue;
            }

            var cause = $"there are two tables of {kind.Name}: {Answer.Join(rivals.Select(sheet => sheet.Name))}.";
            if (!isGuess || kind == TableKind.Orders || kind == TableKind.Routes)
                throw new Location(path).Exception($"{cause} Remove one, or list both in a mapping.");
            reader.Warn([new Location(path)], $"{cause} None is read. Name the right one {kind.Name}.");
        }
    }

    /// <summary>A file that cannot be read stands in nobody's way, unless it is all that there is.</summary>
    private TableKind? Guess(Func<SheetFile, TableKind?> kindOf, SheetFile sheet)
    {
        try
        {
            return kindOf(sheet);
        }
        catch (InputException) when (found.ContainsKey(TableKind.Orders))
        {
            return null;
        }
    }
}
