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
);

/// <summary>What a shop has reported, and what became of the rows that are not taken as they stand.</summary>
internal sealed class ProductionLog
{
    private const int LinesNamed = 3;

    public List<WorkReport> Reports { get; } = [];

    public NameList Orders { get; } = new();

    public NameList Steps { get; } = new();

    public NameList Services { get; } = new();

    public NameList Products { get; } = new();

    /// <summary>By the order's number, where the log says.</summary>
    public Dictionary<int, int> ProductOf { get; } = [];

    /// <summary>Whether a row's quantity is what was made in it, and not the size of its order.</summary>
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
