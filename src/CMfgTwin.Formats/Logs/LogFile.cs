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
    private readonly DateNotation dates;
    private readonly Dictionary<(string Activity, int Service), (int Step, bool IsShortened)> steps = [];
    private readonly Dictionary<(LogRole, string Written), string> spellings = [];
    private readonly Dictionary<(LogRole, string Folded), string> firstSpellings = [];
    private Func<double, double>? secondsOfNumber;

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
        if (columns[(int)LogRole.Quantity] >= 0)
            columns[(int)LogRole.Pieces] = -1;
        var figures = sheet
            .Below(header)
            .SelectMany(row => columns[(int)LogRole.Start..(int)LogRole.Product].Select(column => row[column]))
            .Where(cell => cell.Kind == CellKind.Text)
            .Select(cell => cell.Text);
        numbers = new Notation(options.Reading, sheet, figures);
        dates = new DateNotation(options.Reading, figures);
    }

    public int RowCount { get; private set; }

    public IEnumerable<(LogRole Role, string Heading)> Columns =>
        Enum.GetValues<LogRole>().Where(role => columns[(int)role] >= 0).Select(role => (role, header[columns[(int)role]].Text));

    public ProductionLog Read(CancellationToken cancellationToken)
    {
        var log = new ProductionLog { CountsPieces = columns[(int)LogRole.Pieces] >= 0 };
        foreach (var row in Ahead(sheet.Below(header)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (++RowCount > MostRows)
                throw sheet.At(row.Number).Exception($"the log has more than {MostRows} rows. Fit on its last part.");
            if (Add(row, log) is { } reason)
                log.Remark("set aside: " + reason, row.Number);
        }

        return log;
    }

    /// <summary>A number is Excel's serial, Unix time, or a time in the scenario's unit, as the first one suggests. Null if it is no instant.</summary>
    public double? Seconds(Cell cell)
    {
        if (dates.Read(cell.Text) is var (local, offset))
            return (local - (offset ?? TimeSpan.Zero) - DateTime.UnixEpoch).TotalSeconds;
        if (cell.IsEmpty || cell.Kind == CellKind.Error || !(char.IsDigit(cell.Text[0]) && char.IsDigit(cell.Text[^1])))
            return null;
        var number = numbers.Number(cell);
        var unit = secondsOfNumber is null ? Notation.SecondsIn(Heading.Of(header[columns[(int)LogRole.Start]].Text).Unit) : null;
        secondsOfNumber ??=
            options.Reading.Serials == SerialReading.Dates
            || (options.Reading.Serials is null && unit is null && Notation.MayBeSerial(number))
                ? serial => Math.Round((serial - 25_569) * 86_400)
            : unit is null && number >= 1e9
                ? number >= 1e12 ? thousandths => thousandths / 1000
                    : seconds => seconds
            : time => time * (unit ?? options.Units.Seconds);
        return secondsOfNumber(number);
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
        if (FigureOf(row, LogRole.Start) is not { } start || FigureOf(row, LogRole.End) is not { } end)
        {
            return Lacks(row, LogRole.Start) || Lacks(row, LogRole.End)
                ? "no start or no end"
                : "its start or end cannot be read";
        }

        if (end <= start)
            return end < start ? "it ends before it starts" : "it lasts no time";
        if (end - start > 1e9)
            return "it lasts for decades";
        if (QuantityOf(row, kind, log.CountsPieces) is not { } quantity)
            return "it has no usable quantity";

        var service = log.Services.NumberOf(NameOf(row, LogRole.Service, log));
        var (order, step) = kind == ReportKind.Breakdown ? (-1, -1) : WorkOf(row, service, log);
        if (kind == ReportKind.Setup)
            log.Remark("taken as a set-up, by its type", row.Number);
        if (kind == ReportKind.Breakdown)
            log.Remark("taken as a breakdown, by its type", row.Number);
        log.Reports.Add(new WorkReport(order, step, service, start, end, (float)quantity, kind, row.Number));
        return null;
    }

    private Cell CellOf(Row row, LogRole role) => row[columns[(int)role]];

    private bool Lacks(Row row, LogRole role) => CellOf(row, role).IsEmpty;

    private string NameOf(Row row, LogRole role, ProductionLog log) => Usual(role, CellOf(row, role).Text, log, row.Number);

    private ReportKind KindOf(string type) =>
        IsAmong(options.BreakdownMarks, type) ? ReportKind.Breakdown
        : IsAmong(options.SetupMarks, type) ? ReportKind.Setup
        : ReportKind.Production;

    /// <summary>Null for what cannot be read. What can be read in two ways is an error.</summary>
    private double? FigureOf(Row row, LogRole role)
    {
        var cell = CellOf(row, role);
        try
        {
            return role <= LogRole.End ? Seconds(cell)
                : cell.IsEmpty || cell.Kind == CellKind.Error ? null
                : numbers.Number(cell);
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

    private double? QuantityOf(Row row, ReportKind kind, bool countsPieces)
    {
        var role = countsPieces ? LogRole.Pieces : LogRole.Quantity;
        var mayBeNone = countsPieces || kind == ReportKind.Setup;
        if (kind == ReportKind.Breakdown)
            return 0;
        if (columns[(int)role] < 0)
            return 1;
        var quantity = Lacks(row, role) && mayBeNone ? 0 : FigureOf(row, role);
        return quantity is > 0 and < 1e9 || (quantity == 0 && mayBeNone) ? quantity : null;
    }

    private (int Order, int Step) WorkOf(Row row, int service, ProductionLog log)
    {
        var order = log.Orders.NumberOf(CellOf(row, LogRole.Order).Text);
        var step = StepOf(NameOf(row, LogRole.Step, log), service, log, row.Number);
        if (!Lacks(row, LogRole.Product) && !log.ProductOf.ContainsKey(order))
            log.ProductOf[order] = log.Products.NumberOf(NameOf(row, LogRole.Product, log));
        return (order, step);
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
