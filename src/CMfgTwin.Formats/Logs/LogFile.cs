namespace CMfgTwin.Formats;

/// <summary>Reads a production log, in one pass unless a date or a number is in doubt. A row that cannot be used is set aside with its reason.</summary>
internal sealed class LogFile
{
    private const int LargestFile = 4096;
    private const int MostRows = 20_000_000;
    private const int RowsAhead = 1000;

    private readonly LogOptions options;
    private readonly Sheet sheet;
    private readonly Row header;
    private readonly int[] columns;
    private readonly Notation numbers;
    private readonly Dictionary<(string Activity, int Service), (int Step, bool IsShortened)> steps = [];
    private readonly Dictionary<(LogRole, string Written), string> spellings = [];
    private readonly Dictionary<(LogRole, string Folded), string> firstSpellings = [];

    public LogFile(string path, LogOptions options)
    {
        var finder = new LogColumns(options.Columns);
        this.options = options;
        sheet =
            FileKinds.Of(path) == FileKind.Workbook
                ? WorkbookReader.BestSheet(path, options.Reading, finder.RoleOf)
                : CsvSheet.Open(path, options.Reading, finder.RoleOf, LargestFile);
        header = sheet.Header(finder.RoleOf).Row;
        columns = finder.Find(sheet, header);
        var figures = sheet
            .Below(header)
            .SelectMany(row => columns[(int)LogRole.Start..(int)LogRole.Product].Select(column => row[column]))
            .Where(cell => cell.Kind == CellKind.Text)
            .Select(cell => cell.Text);
        numbers = new Notation(options.Reading, sheet, figures);
        var unit = Notation.SecondsIn(Heading.Of(header[columns[(int)LogRole.Start]].Text).Unit);
        Times = new LogTimes(options, numbers, new DateNotation(options.Reading, figures), unit);
    }

    public LogTimes Times { get; }

    public int RowCount { get; private set; }

    public IEnumerable<(LogRole Role, string Heading)> Columns =>
        Enum.GetValues<LogRole>().Where(role => columns[(int)role] >= 0).Select(role => (role, header[columns[(int)role]].Text));

    public ProductionLog Read(CancellationToken cancellationToken)
    {
        var log = new ProductionLog { CountsPieces = columns[(int)LogRole.Pieces] >= 0 && columns[(int)LogRole.Quantity] < 0 };
        foreach (var row in Ahead(sheet.Below(header)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (++RowCount > MostRows)
                throw sheet.At(row.Number).Exception($"the log has more than {MostRows} rows. Fit on its last part.");
            if (Add(row, log) is { } reason)
                log.Remark("set aside: " + reason, row.Number);
        }

        log.Clock = Times.Finish(sheet);
        return log;
    }

    /// <summary>The next rows are split into cells on another thread.</summary>
    private static IEnumerable<Row> Ahead(IEnumerable<Row> rows)
    {
        using var batches = rows.Chunk(RowsAhead).GetEnumerator();
        var next = Task.Run(batches.MoveNext);
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                var batch = batches.Current;
                next = Task.Run(batches.MoveNext);
                foreach (var row in batch)
                    yield return row;
            }
        }
        finally
        {
            Task.WaitAny(next);
        }
    }

    private static bool IsAmong(string[] marks, string type) =>
        type.Length > 0 && marks.Contains(type, StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns why the row cannot be used, if it cannot.</summary>
    private string? Add(Row row, ProductionLog log)
    {
        var kind = KindOf(CellOf(row, LogRole.Type).Text);
        var lacksWork = kind != ReportKind.Breakdown && (Lacks(row, LogRole.Order) || Lacks(row, LogRole.Step));
        if (sheet.Overflows(row, header))
            return "more values than columns";
        if (Lacks(row, LogRole.Service) || lacksWork)
            return "no order, step or service";
        var (first, last) = (StampOf(row, LogRole.Start), StampOf(row, LogRole.End));
        if (last is not { } end || (first is null && !Lacks(row, LogRole.Start)))
            return Lacks(row, LogRole.Start) || Lacks(row, LogRole.End) ? "no start or no end" : "its start or end cannot be read";

        var start = (first ?? end).Seconds;
        end = Times.NotBefore(end, start);
        if (end.Seconds < start)
            return "it ends before it starts";
        if (end.Seconds - start > 1e9)
            return "it lasts for decades";

        var hasUsableAmount = HasUsableAmount(row, kind, log.CountsPieces);
        if (end.Seconds == start)
        {
            if (kind == ReportKind.Production)
                log.Scans.Add(ReportOf(row, kind, start, end, log));
            return first is null ? "no start or no end" : "it lasts no time";
        }

        if (!hasUsableAmount)
            return "it has no usable quantity";
        log.Reports.Add(ReportOf(row, kind, start, end, log));
        if (kind == ReportKind.Setup)
            log.Remark("taken as a set-up, by its type", row.Number);
        if (kind == ReportKind.Breakdown)
            log.Remark("taken as a breakdown, by its type", row.Number);
        return null;
    }

    private WorkReport ReportOf(Row row, ReportKind kind, double start, Stamp end, ProductionLog log)
    {
        Times.Ended(end, row.Number);
        var service = log.Services.NumberOf(NameOf(row, LogRole.Service, log));
        if (kind == ReportKind.Breakdown)
            return new WorkReport(-1, -1, service, start, end.Seconds, 0, kind, row.Number);

        var order = log.Orders.NumberOf(CellOf(row, LogRole.Order).Text);
        var step = StepOf(NameOf(row, LogRole.Step, log), service, log, row.Number);
        var product = Lacks(row, LogRole.Product) ? -1 : log.Products.NumberOf(NameOf(row, LogRole.Product, log));
        if (product >= 0)
            log.ProductOf.TryAdd(order, product);
        return new WorkReport(order, step, service, start, end.Seconds, AmountOf(row, LogRole.Quantity), kind, row.Number)
        {
            Pieces = AmountOf(row, LogRole.Pieces),
            Product = product,
        };
    }

    private Cell CellOf(Row row, LogRole role) => row[columns[(int)role]];

    private bool Lacks(Row row, LogRole role) => CellOf(row, role).IsEmpty;

    private string NameOf(Row row, LogRole role, ProductionLog log) => Usual(role, CellOf(row, role).Text, log, row.Number);

    private ReportKind KindOf(string type) =>
        IsAmong(options.BreakdownMarks, type) ? ReportKind.Breakdown
        : IsAmong(options.SetupMarks, type) ? ReportKind.Setup
        : ReportKind.Production;

    private Stamp? StampOf(Row row, LogRole role) => Parsed(row, role, Times.Read);

    /// <summary>Null for what cannot be read. What can be read in two ways is an error.</summary>
    private T? Parsed<T>(Row row, LogRole role, Func<Cell, T?> read)
        where T : struct
    {
        try
        {
            return read(CellOf(row, role));
        }
        catch (AmbiguousValueException exception)
        {
            throw sheet.At(row.Number, columns[(int)role]).Exception(exception.Message);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <summary>An empty cell is 0. NaN without the column, and for what is no amount.</summary>
    private float AmountOf(Row row, LogRole role)
    {
        if (columns[(int)role] < 0)
            return float.NaN;
        var amount = Lacks(row, role) ? 0 : Parsed<double>(row, role, cell => numbers.Number(cell));
        return amount is >= 0 and < 1e9 ? (float)amount : float.NaN;
    }

    private bool HasUsableAmount(Row row, ReportKind kind, bool countsPieces)
    {
        var role = countsPieces ? LogRole.Pieces : LogRole.Quantity;
        if (kind == ReportKind.Breakdown || columns[(int)role] < 0)
            return true;
        var amount = AmountOf(row, role);
        return amount > 0 || (amount == 0 && (countsPieces || kind == ReportKind.Setup));
    }

    /// <summary>A name as it was first spelt.</summary>
    private string Usual(LogRole role, string written, ProductionLog log, int line)
    {
        if (!spellings.TryGetValue((role, written), out var name))
        {
            name = spellings[(role, written)] = firstSpellings.TryAdd((role, Notation.Folded(written)), written)
                ? written
                : firstSpellings[(role, Notation.Folded(written))];
        }

        if (name != written)
            log.Remark("renamed: a name differed only in case or spacing", line);
        return name;
    }

    /// <summary>"Turning - Machine 4" on "Machine 4" is the step "Turning", which other services may do too.</summary>
    private int StepOf(string activity, int service, ProductionLog log, int line)
    {
        if (!steps.TryGetValue((activity, service), out var known))
        {
            var dash = activity.LastIndexOf(" - ", StringComparison.Ordinal);
            var namesService =
                dash > 0
                && log.Services[service]
                    .Split("- ", StringSplitOptions.TrimEntries)
                    .Contains(activity[(dash + 3)..].Trim(), StringComparer.OrdinalIgnoreCase);
            steps[(activity, service)] = known = (
                log.Steps.NumberOf(namesService ? activity[..dash].Trim() : activity),
                namesService
            );
        }

        if (known.IsShortened)
            log.Remark("renamed: its step's name ended in the service's", line);
        return known.Step;
    }
}
