namespace CMfgTwin.Studies;

internal enum ReportKind : byte
{
    Production,
    Setup,
    Breakdown,
}

/// <summary>A row of a production log. Names are numbers into the log's lists, and times are seconds.</summary>
internal readonly record struct WorkReport(
    int Order,
    int Step,
    int Service,
    double Start,
    double End,
    float Quantity,
    ReportKind Kind,
    int Line
)
{
    /// <summary>What was made in the row. Like the quantity, it is NaN where the log does not say.</summary>
    public float Pieces { get; init; } = float.NaN;

    /// <summary>-1 for none.</summary>
    public int Product { get; init; } = -1;

    /// <summary>Tells apart the times that its order came to its step.</summary>
    public int Visit { get; init; }

    /// <summary>The quantity, or else the pieces, or else 1.</summary>
    public float Amount => float.IsNaN(Quantity) ? (float.IsNaN(Pieces) ? 1 : Pieces) : Quantity;
}

/// <summary>What a shop has reported, and what became of the rows that are not taken as they stand.</summary>
internal sealed class ProductionLog
{
    private const int LinesNamed = 3;

    public List<WorkReport> Reports { get; } = [];

    /// <summary>Rows that tell only when a step was done, as a scan at packing does. They start when they end.</summary>
    public List<WorkReport> Scans { get; } = [];

    public LogClock Clock { get; set; } = new();

    public NameList Orders { get; } = new();

    public NameList Steps { get; } = new();

    public NameList Services { get; } = new();

    public NameList Products { get; } = new();

    /// <summary>By the order's number, where the log says.</summary>
    public Dictionary<int, int> ProductOf { get; } = [];

    /// <summary>Whether the rows have the pieces that were made in them, and not the size of their order.</summary>
    public bool CountsPieces { get; set; }

    /// <summary>For each remark, how many rows it is about, and the first of them.</summary>
    public OrderedDictionary<string, (int Rows, SortedSet<int> Lines)> Remarks { get; } = [];

    public void Remark(string what, int line)
    {
        var (rows, lines) = Remarks.TryGetValue(what, out var known) ? known : (0, []);
        if ((lines.Count < LinesNamed || line < lines.Max) && lines.Add(line) && lines.Count > LinesNamed)
            lines.Remove(lines.Max);
        Remarks[what] = (rows + 1, lines);
    }
}
