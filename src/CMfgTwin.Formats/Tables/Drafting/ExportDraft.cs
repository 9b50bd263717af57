namespace CMfgTwin.Formats;

/// <summary>A sheet whose columns the routes need, and the headings by which its rows match theirs.</summary>
internal sealed record DraftJoin(SheetDraft Sheet, List<string> On, List<string> Keys);

/// <summary>Works out which sheets of an export hold the orders, the routes and the rest, and how they are joined.</summary>
internal sealed class ExportDraft
{
    private static readonly string[] Times = ["time", "time_low", "rate", "lot_time"];
    private static readonly string[] Identifiers = ["order", "product", "step", "sequence", "service"];

    private readonly List<SheetFile> others;

    /// <exception cref="InputException">It has no sheet that could be the routes.</exception>
    public ExportDraft(string path, ReadOptions options)
    {
        others = SheetFile.AllIn(path, options);
        if (Directory.Exists(path))
            others.AddRange(SheetFile.FilesIn(path, FileKind.Workbook).SelectMany(book => SheetFile.AllIn(book, options)));
        others.RemoveAll(sheet => Heading.Of(sheet.Name).Name == ScenarioTables.About || !CanBeRead(sheet));

        var named = new TableFinder(new TableReader(options), path, [.. others]).Find();
        others.RemoveAll(named.ContainsValue);
        var routes = named.GetValueOrDefault(TableKind.Routes) ?? named.GetValueOrDefault(TableKind.Operations);
        Routes = Take(routes, TableKind.Routes, ScoreAsRoutes)
            ?? TakeFlatOrders(named)
            ?? throw new Location(path).Exception(
                "no table seems to hold the steps of products or orders. Write the mapping by hand; docs/exports.md shows how."
            );
        Orders = Take(named.GetValueOrDefault(TableKind.Orders), TableKind.Orders, ScoreAsOrders);
        if (Orders is null)
            Routes = SheetDraft.Of(Routes.File, TableKind.Operations);
        else
            LinkOrders(Orders);

        Further =
        [
            .. named
                .Where(each => each.Value != Routes.File && each.Value != Orders?.File)
                .Select(each => (each.Key, each.Value)),
        ];
        FindSetups();
        FindJoins();
    }

    /// <summary>Null where the routes are a flat sheet.</summary>
    public SheetDraft? Orders { get; }

    public SheetDraft Routes { get; }

    public List<DraftJoin> Joins { get; } = [];

    public List<(TableKind Kind, SheetFile Sheet)> Further { get; }

    /// <summary>The sheets that nothing was found for.</summary>
    public IReadOnlyList<SheetFile> Unused => others;

    /// <summary>Why some sheets could not be opened.</summary>
    public List<string> Unreadable { get; } = [];

    /// <summary>The sheet that gives a key of the routes, be it by a join.</summary>
    public SheetDraft? SourceOf(string key) =>
        Routes.Table.Has(key) ? Routes : Joins.Find(join => join.Keys.Contains(key))?.Sheet;

    /// <summary>A sheet that orders the steps is the route itself. One with machines alone may only be joined to it.</summary>
    private static int ScoreAsRoutes(SheetDraft sheet)
    {
        if (!sheet.HasAny("product", "order") || !sheet.HasAny("step", "sequence", "service"))
            return 0;
        return (sheet.HasAny("sequence") ? 4 : 0) + (sheet.HasAny("service") ? 2 : 0) + (sheet.HasAny(Times) ? 1 : 0);
    }

    private static int ScoreAsOrders(SheetDraft sheet) =>
        sheet.HasAny("quantity", "due") && sheet.HasAny("id", "product") ? sheet.Table.Columns.Count : 0;

    private bool CanBeRead(SheetFile sheet)
    {
        try
        {
            return sheet.Open(_ => null).Rows.Any();
        }
        catch (InputException exception) when (others.Count > 1)
        {
            Unreadable.Add(exception.Errors[0].ToString());
            return false;
        }
    }

    private SheetDraft? Take(SheetFile? named, TableKind kind, Func<SheetDraft, int> score)
    {
        if (named is not null)
            return SheetDraft.Of(named, kind);
        var best = others.Select(sheet => SheetDraft.Of(sheet, kind)).Where(sheet => score(sheet) > 0).MaxBy(score);
        others.RemoveAll(sheet => sheet == best?.File);
        return best;
    }

    /// <summary>A sheet that is called orders may hold the steps too, under headings that only a draft guesses.</summary>
    private static SheetDraft? TakeFlatOrders(Dictionary<TableKind, SheetFile> named)
    {
        if (!named.TryGetValue(TableKind.Orders, out var file))
            return null;
        var sheet = SheetDraft.Of(file, TableKind.Routes);
        if (ScoreAsRoutes(sheet) == 0)
            return null;

        named.Remove(TableKind.Orders);
        return sheet;
    }

    private void LinkOrders(SheetDraft orders)
    {
        if (Routes.Table.Has("product"))
            orders.GuessByValues("product", Routes.ValuesOf("product"), "its values are the products of the routes.");
        if (Routes.Table.Has("order"))
            orders.GuessByValues("id", Routes.ValuesOf("order"), "its values are the orders of the routes.");

        // Some systems call a step a work order.
        var namesNoOrder = Routes.Table.Has("product") && !Routes.ValuesOf("order").Overlaps(orders.ValuesOf("id"));
        if (namesNoOrder && Routes.Table.Columns.Remove("order", out var column) && !Routes.Table.Has("step"))
            Routes.Guess("step", column.Index, "it names none of the orders, so it may name the steps.");
        var unique = orders.Table.Unused.Where(column => orders.ValuesOf(column).Count == orders.Table.Rows.Count);
        if (!orders.Table.Has("id") && unique.Any())
            orders.Guess("id", unique.First(), "it is the first column whose values all differ.");
    }

    private void FindSetups()
    {
        foreach (var file in others.ToList())
        {
            var sheet = SheetDraft.Of(file, TableKind.Setups);
            var listsChanges = sheet.HasAny("from") && sheet.HasAny("to") && sheet.HasAny("time");
            if (!listsChanges && SetupMatrix.In(sheet.Table.Sheet) is null)
                continue;
            Further.Add((TableKind.Setups, file));
            others.Remove(file);
        }

        foreach (var (_, file) in Further.Where(each => each.Kind == TableKind.Setups && !Routes.Table.Has("family")))
        {
            var matrix = SetupMatrix.In(file.Open(_ => null));
            var labels = matrix?.Header.Cells.Select(cell => Spellings.Loose(cell.Text)).ToHashSet();
            labels ??= SheetDraft.Of(file, TableKind.Setups).ValuesOf("from");
            if (!labels.Overlaps(Identifiers.SelectMany(Routes.ValuesOf)))
                Routes.GuessByValues("family", labels, "its values are those of the set-ups.");
        }
    }

    /// <summary>The sheet with the machines comes first, since others may match by them.</summary>
    private void FindJoins()
    {
        var sheets = others.ConvertAll(file => SheetDraft.Of(file, TableKind.Routes));
        foreach (var sheet in sheets.OrderBy(sheet => !sheet.HasAny("service")))
        {
            var shared = Identifiers.Select(key => SourceOf(key)?.Table.HeadingOf(key)).OfType<string>().Distinct();
            var on = shared.Where(heading => sheet.ColumnLike(heading) is not null).ToList();
            var columns = on.Select(sheet.ColumnLike).OfType<int>().ToList();
            bool IsNew(Key key) =>
                SourceOf(key.Name) is null
                && !columns.Contains(sheet.Table.Columns[key.Name].Index)
                && (key.Shape.Kind != ValueKind.Text || key.Name is "service" or "family")
                && !(Times.Contains(key.Name) && Times.Any(time => SourceOf(time) is not null));
            var keys = sheet.Table.Keys.Where(IsNew).Select(key => key.Name).ToList();

            // Only a choice of machines may make several rows of one. Those belong to a step, not to a whole product.
            var matches = sheet.Table.Rows.Select(row => string.Join('\n', columns.Select(column => row[column].Text)));
            var isOneToOne = matches.Distinct().Count() == sheet.Table.Rows.Count;
            var isByStep = on.Contains(Routes.Table.HeadingOf("step")) || on.Contains(Routes.Table.HeadingOf("sequence"));
            if (on.Count > 0 && keys.Count > 0 && (isOneToOne || (keys.Contains("service") && isByStep)))
            {
                Joins.Add(new DraftJoin(sheet, on, keys));
                others.Remove(sheet.File);
            }
        }
    }
}
