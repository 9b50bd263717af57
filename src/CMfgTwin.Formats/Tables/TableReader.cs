namespace CMfgTwin.Formats;

/// <summary>Reads sheets into a map for each row, and collects what is wrong with them.</summary>
internal sealed class TableReader(ReadOptions options)
{
    public const int MostCellsOfSheet = 10_000_000;

    private const int MostErrors = 500;

    /// <summary>A note about many cells names the first, and so many of the others.</summary>
    private const int MostOtherCells = 5;

    private readonly List<InputError> errors = [];
    private readonly List<BoundTable> everyTable = [];
    private int cellsRead;

    public TimeFrame Frame { get; set; } = new(3600, null);

    /// <summary>A sheet's header, and the rows below it. A row of units has gone into the header.</summary>
    public static (Row Header, List<Row> Rows) Split(Sheet sheet, Row header)
    {
        var (rows, cells) = (new List<Row>(), 0L);
        foreach (var row in sheet.Below(header))
        {
            if ((cells += row.Cells.Length) > MostCellsOfSheet)
                throw sheet.At(row.Number).Exception($"the table has more than {MostCellsOfSheet} cells. Export fewer columns.");
            rows.Add(row);
        }

        return (UnitRow.FoldInto(header, rows), rows);
    }

    public void Reject(Location at, string message, string key = "")
    {
        errors.Add(at.Error(key, message));
        if (errors.Count >= MostErrors)
            ThrowIfAny();
    }

    public void Note(string message) => options.Note(message);

    /// <summary>Says how some cells were read. Returns whether there are any.</summary>
    public bool Note(IReadOnlyList<Location> cells, string message) => Tell(options.Note, cells, message);

    /// <summary>The same for what had to be assumed. The message says what follows from it.</summary>
    public bool Warn(IReadOnlyList<Location> cells, string message) => Tell(options.Warn, cells, message);

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
            throw new InputException(errors.Distinct());
    }

    /// <summary>All tables should be bound before any is read, since one's numbers and dates may settle another's.</summary>
    public BoundTable Bind(Sheet sheet, TableKind kind)
    {
        var matrix = kind.Name == TableKind.Setups.Name ? SetupMatrix.In(sheet) : null;
        var title = matrix is null ? null : TitleUnit.Above(sheet, matrix.Header);
        sheet = matrix?.AsTable(matrix.RowsAreAfter ?? false) ?? sheet;
        var (found, known) = sheet.Header(kind.NameOf);
        if (known == 0 && (found.Cells.Length > 0 || sheet.Delimiter is not null))
        {
            var names = string.Join(", ", kind.Columns.Select(column => column.Heading));
            throw sheet.At(found.Number).Exception($"no header was found. The columns of {kind.Name} are {names}.");
        }

        var (header, rows) = Split(sheet, found);
        return Bind(
            new BoundTable(sheet, kind, header, rows)
            {
                Title = title ?? TitleUnit.Above(sheet, header),
                MayBeTransposed = matrix is { RowsAreAfter: null },
            }
        );
    }

    /// <summary>Finds the columns that no mapping has named.</summary>
    public BoundTable Bind(BoundTable table)
    {
        new ColumnBinder(this, table).Bind();
        everyTable.Add(table);
        return table.Kind == TableKind.Settings ? table : TotalRows.LeaveOut(this, table);
    }

    public CellReader CellsOf(BoundTable table)
    {
        var source = table.Mapping?.Source;
        var own = options with
        {
            DecimalMark = source?.DecimalMark ?? options.DecimalMark,
            DateOrder = source?.DateOrder ?? options.DateOrder,
        };
        IEnumerable<string>[] witnesses = [table.Figures, everyTable.SelectMany(other => other.Figures)];
        return new CellReader(new Notation(own, table.Sheet, witnesses), new DateNotation(own, witnesses), own, Frame);
    }

    /// <summary>Null for an empty cell, for one that says that there is no date, and for one that cannot be read.</summary>
    public Node? Read(CellReader cells, Cell cell, Shape shape, string unit, Location at, string key)
    {
        if (cell.IsEmpty)
            return null;
        if (++cellsRead > Node.MostValues)
            throw at.Exception($"the tables have more than {Node.MostValues} values.");
        try
        {
            var value = cells.Read(cell, shape, unit, at);
            if (shape.Kind == ValueKind.Instant && !Frame.StatesStart && value is ScalarNode && value.Number() is null)
                RejectDateWithoutStart(at, key);
            return value;
        }
        catch (FormatException exception)
        {
            Reject(at, exception.Message, key);
            return null;
        }
    }

    public List<MapNode> Rows(BoundTable table)
    {
        var (cells, rows) = (CellsOf(table), new List<MapNode>());
        new UnitChecks(this, table).Check(everyTable);

        var keys = table.Kind.Columns.Where(key => table.Keys.Any(bound => UnitColumns.IsOrEndOf(bound, key.Name))).ToList();
        foreach (var row in table.Rows)
        {
            Node? Value(string name, Shape shape) =>
                table.Columns.TryGetValue(name, out var column)
                    ? Read(cells, row[column.Index], shape, UnitOf(column, row), table.At(row, column.Index), name)
                    : null;
            Node? ValueOf(Key key) =>
                key.Shape.IsEstimate ? Estimate(key.Name, name => Value(name, key.Shape)) : Value(key.Name, key.Shape);

            if (table.Sheet.Overflows(row, table.Header))
            {
                Reject(table.At(row, table.Header.Cells.Length), Sheet.OverflowMessage);
                continue;
            }

            var map = MapNode.Of(table.At(row), [.. keys.Select(key => (key.Name, ValueOf(key)))]);
            if (map.Entries.Count > 0)
                rows.Add(WithAttributes(map, table, row, cells));
        }

        options.Reading?.Invoke(new TableReading(table, [.. rows], Frame));
        return rows;
    }

    /// <summary>A mapping may give an attribute a column of its own. A number there may have a decimal comma.</summary>
    private MapNode WithAttributes(MapNode map, BoundTable table, Row row, CellReader cells)
    {
        foreach (var (name, column) in table.Mapping?.Attributes ?? [])
        {
            var isNumber =
                row[column].Text.Contains(',', StringComparison.Ordinal)
                && row[column].Text.Trim(',').All(",.0123456789".Contains);
            if (Read(cells, row[column], isNumber ? Shapes.Number : Shapes.Text, "", table.At(row, column), name) is { } value)
                map = map.WithAt(["attributes", name], value);
        }

        return map;
    }

    private static bool Tell(Action<string> hear, IReadOnlyList<Location> cells, string message)
    {
        if (cells.Count == 0)
            return false;
        var others = cells
            .Skip(1)
            .Select(cell => cell.NameBeside(cells[0]))
            .Distinct()
            .Except([cells[0].NameBeside(cells[0])])
            .ToList();
        var rest = others.Count == 0 ? "" : $" The same holds for {Answer.Join(others, MostOtherCells)}.";
        hear(cells[0].Error("", message + rest).ToString());
        return true;
    }

    /// <summary>Once is enough, since one line mends all.</summary>
    private void RejectDateWithoutStart(Location at, string key)
    {
        const string Message =
            "a date needs the date at which the scenario starts. Add --set start=2026-03-02T08:00 to the command; "
            + "or put start into the scenario file, or into a table settings with the columns key and value.";
        if (!errors.Exists(error => error.Message.EndsWith(Message, StringComparison.Ordinal)))
            Reject(at, Message, key);
    }

    private static string UnitOf(Column column, Row row) =>
        column.UnitIndex is { } units ? ColumnUnit.In(row[units]) : column.Unit;

    private Node? Estimate(string name, Func<string, Node?> valueOf)
    {
        var known = errors.Count;
        var low = valueOf(name + "_low");
        var likeliest = valueOf(name);
        var high = valueOf(name + "_high");
        if (low is not null && high is not null)
            return new ListNode((likeliest ?? low).At, likeliest is null ? [low, high] : [low, likeliest, high]);
        if ((low ?? high) is { } lone && errors.Count == known)
            Reject(lone.At, $"give both {name}_low and {name}_high, or neither.");
        return likeliest;
    }
}
