namespace CMfgTwin.Formats;

/// <summary>Opens and binds the tables that a scenario file lists under "tables".</summary>
internal sealed class MappedTables(TableReader reader, SheetShelf shelf, ReadOptions options, List<TableSource> sources)
{
    /// <param name="root">The document, which may have orders and routes of its own.</param>
    public List<BoundTable> Bind(MapNode root)
    {
        var tables = new List<BoundTable>();
        foreach (var source in sources)
        {
            if (source.File is { } file)
                tables.Add(Bind(source, file, KindOf(source, file, root)));
        }

        reader.ThrowIfAny();
        return tables;
    }

    /// <summary>Where orders or routes are all that there is, each row must hold both.</summary>
    private TableKind KindOf(TableSource source, SourceFile file, MapNode root)
    {
        bool Lacks(TableKind kind, string key) => root[key] is null && !sources.Exists(other => other.Kind == kind);
        if (source.Kind == TableKind.Routes && Lacks(TableKind.Orders, "orders"))
            return TableKind.Operations;
        if (source.Kind != TableKind.Orders || !Lacks(TableKind.Routes, "products"))
            return source.Kind;
        var namesMachines = source.Columns.Any(column => TableKind.Operations.NameOf(column.Key.Text) == "service");
        return namesMachines || TableGuess.IsFlat(Find(source, file)) ? TableKind.Operations : source.Kind;
    }

    private SheetFile Find(TableSource source, SourceFile file) =>
        shelf.Find(
            file.Address,
            source.Kind.Name,
            options with
            {
                Encoding = file.Encoding ?? source.File?.Encoding ?? options.Encoding,
            }
        );

    private BoundTable Bind(TableSource source, SourceFile file, TableKind kind)
    {
        var nameOf = HeaderFinder(source, kind);
        var sheet = Find(source, file).Open(nameOf);
        var matrix = kind == TableKind.Setups && source.Columns.Count == 0 ? SetupMatrix.In(sheet) : null;
        var rowsAreAfter = source.Rows is { } rows ? rows == MatrixRows.To : matrix?.RowsAreAfter;
        if (matrix is null && source.Rows is not null)
        {
            reader.Reject(
                source.At,
                $"rows is for a matrix of set-ups, whose top row names what its rows name. {sheet.Source} is none."
            );
        }

        var title = TitleUnit.Above(sheet, matrix?.Header ?? sheet.Header(nameOf).Row);
        sheet = matrix?.AsTable(rowsAreAfter ?? false) ?? sheet;

        var grid = new RowGrid(sheet, sheet.Header(nameOf).Row);
        var steps = Shape(grid, source, file, nameOf);
        var sharing = sources.FindAll(other => other != source && other.File?.Address.Text == file.Address.Text);
        var mapping = new TableMapping(source) { HasRepeats = kind == TableKind.Services || sharing.Count > 0 };
        mapping.Ignored.UnionWith(steps.Repeated);
        mapping.Repeated.UnionWith(steps.Repeated);
        mapping.Quiet.UnionWith(steps.Used.Concat(ColumnsOfOthers(grid, sharing)));
        mapping.Unmatched.UnionWith(
            grid.Lines.Index().Where(line => line.Item.Numbers.Contains(null)).Select(line => line.Index + 1)
        );

        var columns = new StatedColumns(reader, grid, kind, mapping).Find();
        var table = grid.ToTable(kind) with
        {
            Mapping = mapping,
            Title = title,
            MayBeTransposed = matrix is not null && rowsAreAfter is null,
        };
        foreach (var (key, column) in columns)
            table.Columns[key] = column;
        reader.ThrowIfAny();
        return reader.Bind(table);
    }

    /// <summary>
    /// A condition on the file's own columns comes before the joins, so that those count only the rows that matter.
    /// </summary>
    private GridSteps Shape(RowGrid grid, TableSource source, SourceFile file, Func<string, string?> nameOf)
    {
        var steps = new GridSteps(reader, grid);
        foreach (var heading in source.FilledDown)
            steps.FillDown(heading);
        var conditions = file.Where.ToLookup(condition => grid.ColumnsOf(condition.Heading.Text).Count > 0);
        foreach (var condition in conditions[true])
            steps.Keep(condition);
        foreach (var join in source.Joins)
        {
            var sheet = Find(source, join.File).Open(nameOf);
            var other = new RowGrid(sheet, sheet.Header(nameOf).Row);
            var own = new GridSteps(reader, other);
            foreach (var condition in join.File.Where)
                own.Keep(condition);
            steps.Used.UnionWith(own.Used.Select(column => grid.Headings.Count + column));
            steps.Join(other, join);
        }

        foreach (var condition in conditions[false])
            steps.Keep(condition);
        return steps;
    }

    /// <summary>A header is known by the headings that the mapping names, and by those that we know.</summary>
    private static Func<string, string?> HeaderFinder(TableSource source, TableKind kind)
    {
        var joined = source.Joins.SelectMany(join => join.On).SelectMany(pair => new[] { pair.Ours, pair.Theirs });
        var stated = source.Columns.Select(column => column.Value).Concat(joined).Select(heading => heading.Text).ToList();
        return heading => stated.Find(text => text == heading || RowGrid.IsMeantBy(heading, text)) ?? kind.NameOf(heading);
    }

    /// <summary>Those that other entries read from the same file.</summary>
    private static IEnumerable<int> ColumnsOfOthers(RowGrid grid, List<TableSource> others)
    {
        var stated = others.SelectMany(other => other.Columns).SelectMany(column => grid.ColumnsOf(column.Value.Text));
        var known = grid
            .Headings.Index()
            .Where(heading => others.Exists(other => other.Kind.NameOf(heading.Item.Text) is not null));
        return stated.Concat(known.Select(heading => heading.Index));
    }
}
