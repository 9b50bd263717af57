namespace CMfgTwin.Formats;

/// <summary>Reads the cells of a log's rows by their roles, and numbers the names in them.</summary>
internal sealed class LogRows
{
    /// <summary>A float cannot count more pieces with any sense.</summary>
    public const double LargestAmount = 1e9;

    private static readonly LogRole[] Instants = [LogRole.Start, LogRole.End, LogRole.Timestamp];

    private readonly Sheet sheet;
    private readonly LogColumns columns;
    private readonly LogOptions options;
    private readonly ProductionLog log;
    private readonly Notation numbers;
    private readonly DateNotation dates;
    private readonly LogNames services;
    private readonly LogNames steps;
    private readonly LogNames products;
    private readonly Dictionary<(string Activity, int Service), string> shortSteps = [];

    public LogRows(Sheet sheet, LogColumns columns, LogOptions options, ProductionLog log)
    {
        (this.sheet, this.columns, this.options, this.log) = (sheet, columns, options, log);
        (services, steps, products) = (new LogNames(log), new LogNames(log), new LogNames(log));
        LogRole[] figured = [.. Instants, LogRole.Day, LogRole.EndDay, LogRole.Quantity, LogRole.Pieces];
        var figures = sheet
            .Below(columns.Header)
            .SelectMany(row => figured.Select(role => CellOf(row, role)))
            .Where(cell => cell.Kind == CellKind.Text)
            .Select(cell => cell.Text);
        numbers = new Notation(options.Reading, sheet, figures);
        dates = new DateNotation(options.Reading, figures);
        var unit = Notation.SecondsIn(Heading.Of(CellOf(columns.Header, Instants.First(columns.Has)).Text).Unit);
        Times = new LogTimes(options, numbers, dates, unit);
    }

    public LogTimes Times { get; }

    public List<string> Services => services.All;

    public List<string> Steps => steps.All;

    public Cell CellOf(Row row, LogRole role) => row[columns[role]];

    public bool Lacks(Row row, LogRole role) => CellOf(row, role).IsEmpty;

    public ReportKind KindOf(Row row) => options.KindOf(CellOf(row, LogRole.Type).Text);

    /// <summary>Null for what cannot be read. What can be read in two ways is an error.</summary>
    public Stamp? StampOf(Row row, LogRole role)
    {
        try
        {
            return Times.Read(columns.Has(LogRole.Day) ? WithDay(row, role) : CellOf(row, role));
        }
        catch (FormatException exception)
        {
            RefuseDoubt(exception, row, role);
            return null;
        }
    }

    /// <summary>Its service is -1 if it names none. In a log without services, each step has one of its own name.</summary>
    public WorkReport ReportOf(Row row, ReportKind kind, double start, double end)
    {
        var serviceRole = columns.Has(LogRole.Service) ? LogRole.Service : LogRole.Step;
        var service = Lacks(row, serviceRole) ? -1 : services.NumberOf(CellOf(row, serviceRole).Text, end, row.Number);
        if (kind == ReportKind.Breakdown)
            return new WorkReport(-1, -1, service, start, end, 0, kind, row.Number);

        var order = log.Orders.NumberOf(CellOf(row, LogRole.Order).Text);
        var step = steps.NumberOf(StepOf(row, service), end, row.Number);
        var product = CellOf(row, LogRole.Product);
        return new WorkReport(order, step, service, start, end, AmountOf(row, LogRole.Quantity), kind, row.Number)
        {
            Pieces = AmountOf(row, LogRole.Pieces),
            Product = product.IsEmpty ? -1 : products.NumberOf(product.Text, end, row.Number),
        };
    }

    /// <summary>For a scan that names no service.</summary>
    public int ServiceNamedAfter(WorkReport scan) => services.NumberOf(steps[scan.Step], scan.End, scan.Line);

    /// <summary>Gives the log its names and its clock.</summary>
    public void Finish()
    {
        services.CopyTo(log.Services);
        steps.CopyTo(log.Steps);
        products.CopyTo(log.Products);
        log.Clock = Times.Finish(sheet);
    }

    private Cell WithDay(Row row, LogRole role)
    {
        var (day, time) = (CellOf(row, LogRole.Day), CellOf(row, role));
        if (role != LogRole.End)
            return DayColumns.Joined(day, time, dates);
        return Lacks(row, LogRole.EndDay)
            ? DayColumns.Joined(day, time, dates, notBefore: CellOf(row, LogRole.Start))
            : DayColumns.Joined(CellOf(row, LogRole.EndDay), time, dates);
    }

    /// <summary>An empty cell is 0. NaN without the column, and for what is no amount.</summary>
    private float AmountOf(Row row, LogRole role)
    {
        if (!columns.Has(role))
            return float.NaN;
        try
        {
            var amount = Lacks(row, role) ? 0 : numbers.Number(CellOf(row, role));
            return amount is >= 0 and < LargestAmount ? (float)amount : float.NaN;
        }
        catch (FormatException exception)
        {
            RefuseDoubt(exception, row, role);
            return float.NaN;
        }
    }

    private void RefuseDoubt(FormatException exception, Row row, LogRole role)
    {
        if (exception is AmbiguousValueException)
            throw sheet.At(row.Number, columns[role]).Exception(exception.Message);
    }

    /// <summary>"Turning - Machine 4" on "Machine 4" is the step "Turning", which other services may do too.</summary>
    private string StepOf(Row row, int service)
    {
        var activity = CellOf(row, LogRole.Step).Text;
        var dash = activity.LastIndexOf(" - ", StringComparison.Ordinal);
        if (dash <= 0 || service < 0 || !columns.Has(LogRole.Service))
            return activity;
        if (!shortSteps.TryGetValue((activity, service), out var step))
        {
            var namesService = services[service]
                .Split("- ", StringSplitOptions.TrimEntries)
                .Contains(activity[(dash + 3)..].Trim(), StringComparer.OrdinalIgnoreCase);
            step = shortSteps[(activity, service)] = namesService ? activity[..dash].Trim() : activity;
        }

        if (step.Length < activity.Length)
            log.Remark("renamed: its step's name ended in the service's", row.Number);
        return step;
    }
}
