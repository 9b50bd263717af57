namespace CMfgTwin.Formats;

internal enum CellKind : byte
{
    /// <summary>As someone typed it. All cells of a CSV file are.</summary>
    Text,

    /// <summary>With a decimal point and no grouping.</summary>
    Number,

    /// <summary>A workbook's date that holds no time of day, and shows none.</summary>
    Day,

    /// <summary>The same in a format that shows 00:00. A day that is typed into a column of dates with times looks so.</summary>
    DayShownWithTime,

    /// <summary>A formula that gives no value. The text says why.</summary>
    Error,
}

/// <summary>A workbook's dates come as ISO text, and its times as h:mm:ss.</summary>
internal readonly record struct Cell(string Text, CellKind Kind = CellKind.Text)
{
    public static Cell Empty { get; } = new("");

    public bool IsEmpty => Text.Length == 0;

    /// <summary>Why it cannot be read, if its formula gives no value. Otherwise null.</summary>
    public string? Fault => Kind == CellKind.Error ? $"its formula gives {Text}. Mend it, or type the value." : null;
}

internal readonly record struct Row(int Number, Cell[] Cells)
{
    public Cell this[int column] => (uint)column < Cells.Length ? Cells[column] : Cell.Empty;

    /// <summary>A copy whose empty cells in some columns are those of another row.</summary>
    public Row FilledFrom(Row other, IEnumerable<int> columns)
    {
        var cells = new Cell[Math.Max(Cells.Length, other.Cells.Length)];
        for (var column = 0; column < cells.Length; column++)
            cells[column] = this[column];
        foreach (var column in columns.Where(column => column < cells.Length && cells[column].IsEmpty))
            cells[column] = other[column];
        return new Row(Number, cells);
    }
}

/// <summary>The rows of a CSV file or a worksheet that are not blank, trimmed. They can be gone through more than once.</summary>
/// <param name="Source">Its name in errors.</param>
/// <param name="Delimiter">Null in a workbook.</param>
/// <param name="Rows">Read as they are asked for.</param>
internal sealed record Sheet(string Source, char? Delimiter, IEnumerable<Row> Rows)
{
    /// <summary>So many rows may stand above a header.</summary>
    public const int MostTitleRows = 30;

    public const string OverflowMessage =
        "the row has more values than the header has columns. Put a value that holds the delimiter in quotes.";

    /// <summary>For a sheet that is made from others: where its cell of a row and a column has come from.</summary>
    public Func<int, int, Location>? Origin { get; init; }

    public Location At(int row, int column = -1) => Origin?.Invoke(row, column) ?? new(Source, row, column + 1) { IsCell = true };

    /// <summary>The first of the top rows that has the most known names, and how many.</summary>
    public (Row Row, int Known) Header(Func<string, string?> nameOf) =>
        Rows.Take(MostTitleRows)
            .Select(row =>
                (row, row.Cells.Select(cell => cell.IsEmpty ? null : nameOf(cell.Text)).OfType<string>().Distinct().Count())
            )
            .DefaultIfEmpty((new Row(1, []), 0))
            .MaxBy(entry => entry.Item2);

    /// <summary>Those below the header, without its repetitions.</summary>
    public IEnumerable<Row> Below(Row header) =>
        Rows.Where(row =>
            row.Number > header.Number && (header.Cells.Length < 2 || !row.Cells.AsSpan().SequenceEqual(header.Cells))
        );

    /// <summary>Whether a CSV row has values beyond its header, as when a delimiter stands in a value.</summary>
    public bool Overflows(Row row, Row header) =>
        Delimiter is not null
        && row.Cells.Length > header.Cells.Length
        && row.Cells.Skip(header.Cells.Length).Any(cell => !cell.IsEmpty);
}
