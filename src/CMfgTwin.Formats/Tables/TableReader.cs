namespace CMfgTwin.Formats;

/// <summary>Reads sheets into a map for each row, and collects what is wrong with them.</summary>
internal sealed class TableReader(ReadOptions options)
{
    private const int MostErrors = 500;
    private const int MostCells = 1_000_000;

    private readonly List<InputError> errors = [];
    private readonly List<IEnumerable<string>> everyTable = [];
    private int cellsRead;

    public TimeFrame Frame { get; set; } = new(3600, null);

    public void Reject(Location at, string message, string key = "")
    {
        errors.Add(at.Error(key, message));
        if (errors.Count >= MostErrors)
            ThrowIfAny();
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
            throw new InputException(errors);
    }

    /// <summary>All tables should be bound before any is read, since one's numbers and dates may settle another's.</summary>
    public BoundTable Bind(Sheet sheet, TableKind kind)
    {
        var table = new ColumnBinder(this, options).Bind(sheet, kind);
        everyTable.Add(table.Figures);
        return table;
    }

    public CellReader CellsOf(BoundTable table)
    {
        IEnumerable<string>[] witnesses = [table.Figures, everyTable.SelectMany(figures => figures)];
        return new CellReader(
            new Notation(options, table.Sheet, witnesses),
            new DateNotation(options, witnesses),
            options,
            Frame
        );
    }

    /// <summary>Null for an empty cell, and for one that cannot be read.</summary>
    public Node? Read(CellReader cells, Cell cell, Shape shape, string unit, Location at, string key)
    {
        if (
            cell.IsEmpty
            || (shape.Kind == ValueKind.Instant && cell.Text.ToUpperInvariant() is "-" or "–" or "N/A" or "NA" or "NULL")
        )
        {
            return null;
        }

        if (++cellsRead > MostCells)
            throw at.Exception($"the tables have more than {MostCells} values.");
        try
        {
            return cells.Read(cell, shape, unit, at);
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
        var units = table.Columns.ToDictionary(column => column.Key, column => Heading.Of(table.Header[column.Value].Text).Unit);
        foreach (var key in table.Kind.AllColumns.Where(key => units.TryGetValue(key.Name, out var unit) && !Fits(unit, key)))
        {
            var wanted = RateColumns.Has(key.Name) ? "pieces per the scenario's time unit" : "a plain unit of time";
            Reject(
                table.Sheet.At(table.Header.Number, table.Columns[key.Name]),
                $"the unit \"{units[key.Name]}\" cannot be used here. {key.Meaning} Convert the values, and write the heading with {wanted} or none.",
                key.Name
            );
        }

        foreach (var row in table.Sheet.Below(table.Header))
        {
            Node? Value(string name, Shape shape) =>
                table.Columns.TryGetValue(name, out var index)
                    ? Read(cells, row[index], shape, units[name], table.Sheet.At(row.Number, index), name)
                    : null;
            Node? ValueOf(Key key) =>
                key.Shape.IsEstimate ? Estimate(key.Name, name => Value(name, key.Shape)) : Value(key.Name, key.Shape);

            if (table.Sheet.Overflows(row, table.Header))
            {
                Reject(
                    table.Sheet.At(row.Number, table.Header.Cells.Length),
                    "the row has more values than the header has columns. Put a value that holds the delimiter in quotes."
                );
                continue;
            }

            var map = MapNode.Of(table.Sheet.At(row.Number), [.. table.Kind.Columns.Select(key => (key.Name, ValueOf(key)))]);
            if (map.Entries.Count > 0)
                rows.Add(map);
        }

        return rows;
    }

    /// <summary>A rate, or a unit that is not known, would be read as something else.</summary>
    private bool Fits(string unit, Key key) =>
        unit.Length == 0
        || key.Shape.Kind switch
        {
            ValueKind.Duration or ValueKind.TimeEstimate => Notation.SecondsIn(unit) is not null,
            ValueKind.RateEstimate => RateColumns.IsPiecesPer(unit, Frame.SecondsPerUnit),
            ValueKind.Number
            or ValueKind.CostEstimate when unit.Replace("per ", "/", StringComparison.Ordinal).Split('/') is [_, .., var per] =>
                key.Name == "late_cost" && Notation.SecondsIn(per.Trim()) == Frame.SecondsPerUnit,
            ValueKind.Number or ValueKind.CostEstimate => !unit.Any(char.IsAsciiDigit)
                || unit.Contains('-', StringComparison.Ordinal),
            _ => true,
        };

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
