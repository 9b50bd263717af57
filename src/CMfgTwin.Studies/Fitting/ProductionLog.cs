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
}

/// <summary>What a shop has reported, and what became of the rows that are not taken as they stand.</summary>
internal sealed class ProductionLog
{
    private const int LinesNamed = 3;

    /// <summary>With fewer rows, a whole fit takes less than 250 MB as it is.</summary>
    private const int ManyRows = 250_000;

    /// <summary>Its file, for messages.</summary>
    public string? Source { get; init; }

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

    /// <summary>By order and then by time. Breakdowns, which have no order, come first.</summary>
    public static int InOrder(WorkReport a, WorkReport b)
    {
        if (a.Order != b.Order)
            return a.Order - b.Order;
        return (a.Start, a.End, a.Step, a.Service, a.Line).CompareTo((b.Start, b.End, b.Step, b.Service, b.Line));
    }

    /// <summary>
    /// A copy with the rows that had ended by an instant, sorted by <see cref="InOrder"/> and without duplicates.
    /// Names are numbered anew, so it is the log that a file without the later rows gives.
    /// </summary>
    public ProductionLog Until(double instant)
    {
        var cut = new ProductionLog { Source = Source, Clock = Clock.Until(instant), CountsPieces = CountsPieces };
        foreach (var (what, (rows, lines)) in Remarks)
            cut.Remarks[what] = (rows, [.. lines]);

        var (order, step) = (Orders.Into(cut.Orders), Steps.Into(cut.Steps));
        var (service, product) = (Services.Into(cut.Services), Products.Into(cut.Products));
        WorkReport Renumbered(WorkReport row) =>
            row with
            {
                Order = order(row.Order),
                Step = step(row.Step),
                Service = service(row.Service),
                Product = product(row.Product),
            };

        cut.Reports.Capacity = Reports.Count(row => row.End <= instant);
        cut.Reports.AddRange(Reports.Where(row => row.End <= instant).Select(Renumbered));
        cut.Scans.AddRange(Scans.Where(row => row.End <= instant).Select(Renumbered));
        foreach (var row in cut.Reports.Concat(cut.Scans).Where(row => row.Product >= 0))
            cut.ProductOf.TryAdd(row.Order, row.Product);
        cut.Reports.Sort(InOrder);
        cut.RemoveDuplicates();
        return cut;
    }

    /// <summary>For when a copy has taken their place.</summary>
    public void DropRows()
    {
        foreach (var rows in new[] { Reports, Scans })
        {
            rows.Clear();
            rows.TrimExcess();
        }
    }

    /// <summary>
    /// Each pass over a large log leaves about as much garbage as the log holds.
    /// The collector would let that of several passes pile up, so it is called between them.
    /// </summary>
    public void FreeScratchMemory()
    {
        if (Reports.Count >= ManyRows)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>An error that is about the log as a whole.</summary>
    public InputException Fault(string message) => new([new InputError("", message) { Source = Source }]);

    public void Remark(string what, int line)
    {
        var (rows, lines) = Remarks.TryGetValue(what, out var known) ? known : (0, []);
        if ((lines.Count < LinesNamed || line < lines.Max) && lines.Add(line) && lines.Count > LinesNamed)
            lines.Remove(lines.Max);
        Remarks[what] = (rows + 1, lines);
    }

    private void RemoveDuplicates()
    {
        var kept = 0;
        for (var index = 0; index < Reports.Count; index++)
        {
            var row = Reports[index];
            if (kept > 0 && (row with { Line = 0 }).Equals(Reports[kept - 1] with { Line = 0 }))
                Remark("set aside: a duplicate in step, service and times", row.Line);
            else
                Reports[kept++] = row;
        }

        Reports.RemoveRange(kept, Reports.Count - kept);
    }
}
