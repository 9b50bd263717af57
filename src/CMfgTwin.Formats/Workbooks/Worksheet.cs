namespace CMfgTwin.Formats;

internal enum StoredKind : byte
{
    Blank,
    Number,

    /// <summary>A number that the file gave as a date or a time, whatever its format.</summary>
    Date,
    Text,

    /// <summary>The number is its position among the shared strings, until those are loaded.</summary>
    SharedText,

    /// <summary>The number is 1 or 0.</summary>
    Truth,

    /// <summary>The text is Excel's, such as #N/A, or says why a formula has no value.</summary>
    Error,
}

/// <summary>A cell's value as the file has it.</summary>
internal readonly record struct StoredValue(StoredKind Kind, double Number = 0, string Text = "", int Style = 0)
{
    /// <summary>What scripts save for a formula, since they cannot calculate it.</summary>
    public bool IsPlaceholder => Kind == StoredKind.Blank || (Number == 0 && Text is "" or "0");
}

/// <summary>A formula that is shared is written for its first cell, and its references move with each other cell.</summary>
internal sealed record StoredFormula(string Text, int Row, int Column)
{
    /// <summary>Whether it works on whole arrays, and may fill several cells.</summary>
    public bool IsArray { get; init; }
}

/// <summary>The cells of a sheet as they are stored.</summary>
internal sealed class Worksheet(SheetEntry entry, WorkbookPackage package)
{
    public SheetEntry Entry => entry;

    /// <summary>By their numbers. Those without a value or a formula are absent.</summary>
    public Dictionary<int, StoredValue[]> Rows { get; } = [];

    public int LastRow { get; private set; }

    /// <summary>The formulas whose saved values are absent or not to be trusted, until they are calculated.</summary>
    public Dictionary<(int Row, int Column), StoredFormula> OpenFormulas { get; } = [];

    /// <summary>Whether the file itself says that the saved values of its formulas are not to be trusted.</summary>
    public bool WantsCalculating { get; set; }

    public List<CellRange> Merged { get; } = [];

    public List<int> HiddenRows { get; } = [];

    public HashSet<int> HiddenColumns { get; } = [];

    public StoredValue this[int row, int column]
    {
        get => Rows.TryGetValue(row, out var cells) && column <= cells.Length ? cells[column - 1] : default;
        set
        {
            var cells = Rows.GetValueOrDefault(row) ?? [];
            if (column > cells.Length)
            {
                package.CountCells(column - cells.Length);
                Array.Resize(ref cells, column);
                Add(row, cells);
            }

            cells[column - 1] = value;
        }
    }

    /// <summary>The cells must have been counted.</summary>
    public void Add(int row, StoredValue[] cells)
    {
        Rows[row] = cells;
        LastRow = Math.Max(LastRow, row);
    }
}
