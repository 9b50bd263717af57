namespace CMfgTwin.Formats;

/// <summary>How a column came to be taken for its key.</summary>
internal enum Naming
{
    /// <summary>By the key's own name, or one that the first release knew.</summary>
    Own,

    /// <summary>By one of the <see cref="UsualWords"/>.</summary>
    Usual,

    /// <summary>By a mapping.</summary>
    Stated,
}

/// <summary>Where a key's values stand, from 0, and the unit that their heading names.</summary>
internal sealed record Column(int Index, string Unit, Naming Naming)
{
    /// <summary>The column that gives each row's unit, if there is one.</summary>
    public int? UnitIndex { get; init; }
}

/// <summary>A sheet, the rows of it that count, and where its known columns stand.</summary>
internal sealed record BoundTable(Sheet Sheet, TableKind Kind, Row Header, IReadOnlyList<Row> Rows)
{
    /// <summary>By key.</summary>
    public Dictionary<string, Column> Columns { get; } = [];

    /// <summary>Null unless a scenario file lists it under "tables".</summary>
    public TableMapping? Mapping { get; init; }

    public TitleUnit? Title { get; init; }

    /// <summary>The rows that do not count, such as totals and closed orders.</summary>
    public IReadOnlyList<Row> LeftOut { get; init; } = [];

    /// <summary>For services: whether routes may name others, which then exist too.</summary>
    public bool MayBePartial { get; init; }

    /// <summary>For a matrix of set-ups: whether nothing has said which way its changes go.</summary>
    public bool MayBeTransposed { get; init; }

    public IEnumerable<Key> Keys => Kind.AllColumns.Where(key => Has(key.Name));

    /// <summary>The columns that a key may still take.</summary>
    public IEnumerable<int> Unused => Unread.Where(index => Mapping?.Ignored.Contains(index) != true);

    /// <summary>The columns that have a heading, and give no key, unit or attribute.</summary>
    public IEnumerable<int> Unread =>
        Enumerable
            .Range(0, Header.Cells.Length)
            .Where(index => !Header[index].IsEmpty && Mapping?.Attributes.ContainsValue(index) != true)
            .Where(index => !Columns.Values.Any(column => column.Index == index || column.UnitIndex == index));

    /// <summary>The typed text of all cells that hold numbers or dates.</summary>
    public IEnumerable<string> Figures
    {
        get
        {
            var withFigures = Keys.Where(key => key.Shape is not ({ Kind: ValueKind.Text } or { Item.Kind: not ValueKind.Date }));
            var indexes = withFigures.Select(key => Columns[key.Name].Index).ToList();
            return Rows.SelectMany(row => indexes.Select(index => row[index]))
                .Where(cell => cell is { IsEmpty: false, Kind: CellKind.Text })
                .Select(cell => cell.Text);
        }
    }

    public bool Has(string key) => Columns.ContainsKey(key);

    /// <summary>Empty where the table has no such column.</summary>
    public Cell CellOf(Row row, string key) => Columns.TryGetValue(key, out var column) ? row[column.Index] : Cell.Empty;

    public string HeadingOf(string key) => CellOf(Header, key).Text;

    public bool IsStated(string key) => Columns.GetValueOrDefault(key)?.Naming == Naming.Stated;

    public Location At(Row row, int column = -1) => Sheet.At(row.Number, column);

    public Location At(Row row, string key) => At(row, Columns.GetValueOrDefault(key)?.Index ?? -1);

    /// <summary>Rows that were read from it, each once where it is known to repeat them.</summary>
    public List<MapNode> WithoutRepeats(IEnumerable<MapNode> read) =>
        [.. Mapping is { HasRepeats: true } ? read.DistinctBy(YamlWriter.InLine) : read];

    public BoundTable Without(Func<Row, bool> isLeftOut)
    {
        var rows = Rows.ToLookup(isLeftOut);
        return this with { Rows = [.. rows[false]], LeftOut = [.. LeftOut, .. rows[true]] };
    }
}
