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
                ? WorkbookReader.Read(path).Select(each => each.Sheet).MaxBy(each => each.Header(finder.RoleOf).Known)
                    ?? throw new Location(path).Exception("the workbook has no sheet.")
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
        Cell Of(LogRole role) => row[columns[(int)role]];
        double? Figure(LogRole role)
        {
            try
            {
                return role <= LogRole.End ? Seconds(Of(role))
                    : Of(role).IsEmpty || Of(role).Kind == CellKind.Error ? null
                    : numbers.Number(Of(role));
            }
            catch (FormatException exception)
            {
                return exception is AmbiguousValueException
                    ? throw sheet.At(row.Number, columns[(int)role]).Exception(exception.Message)
                    : null;
            }
        }

        var kind =
            IsAmong(options.BreakdownMarks, Of(LogRole.Type).Text) ? ReportKind.Breakdown
            : IsAmong(options.SetupMarks, Of(LogRole.Type).Text) ? ReportKind.Setup
            : ReportKind.Production;
        if (sheet.Overflows(row, header))
            return "more values than columns";
        if (
            Of(LogRole.Service).IsEmpty
            || (kind != ReportKind.Breakdown && (Of(LogRole.Order).IsEmpty || Of(LogRole.Step).IsEmpty))
        )
        {
            return "no order, step or service";
        }

        if (Figure(LogRole.Start) is not { } start || Figure(LogRole.End) is not { } end)
        {
            return Of(LogRole.Start).IsEmpty || Of(LogRole.End).IsEmpty
                ? "no start or no end"
                : "its start or end cannot be read";
        }

        if (end <= start || end - start > 1e9)
        {
            return end < start ? "it ends before it starts"
                : end == start ? "it lasts no time"
                : "it lasts for decades";
        }

        var amount = log.CountsPieces ? LogRole.Pieces : LogRole.Quantity;
        var quantity =
            kind == ReportKind.Breakdown ? 0
            : columns[(int)amount] < 0 ? 1
            : Of(amount).IsEmpty && (log.CountsPieces || kind == ReportKind.Setup) ? 0
            : Figure(amount);
        if (quantity is not (>= 0 and < 1e9) || (quantity == 0 && kind == ReportKind.Production && !log.CountsPieces))
            return "it has no usable quantity";

        var service = log.Services.NumberOf(Usual(LogRole.Service, Of(LogRole.Service).Text, log, row.Number));
        var (order, step) =
            kind == ReportKind.Breakdown
                ? (-1, -1)
                : (
                    log.Orders.NumberOf(Of(LogRole.Order).Text),
                    StepOf(Usual(LogRole.Step, Of(LogRole.Step).Text, log, row.Number), service, log, row.Number)
                );
        if (order >= 0 && !Of(LogRole.Product).IsEmpty && !log.ProductOf.ContainsKey(order))
            log.ProductOf[order] = log.Products.NumberOf(Usual(LogRole.Product, Of(LogRole.Product).Text, log, row.Number));
        if (kind != ReportKind.Production)
        {
            log.Remark(
                kind == ReportKind.Setup ? "taken as a set-up, by its type" : "taken as a breakdown, by its type",
                row.Number
            );
        }

        log.Reports.Add(new WorkReport(order, step, service, start, end, (float)quantity, kind, row.Number));
        return null;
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
