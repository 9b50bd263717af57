namespace CMfgTwin.Formats;

/// <summary>Reads a production log as a stream. A row that cannot be used is set aside with its reason.</summary>
internal sealed class LogFile
{
    private const int MostRows = 20_000_000;
    private const int RowsAhead = 1000;

    /// <summary>In seconds, some thirty years.</summary>
    private const double LongestRow = 1e9;

    private const string NoName = "no order, step or service";
    private const string NoTime = "no start or no end";
    private const string NoLength = "it lasts no time";
    private const string NoAmount = "it has no usable quantity";
    private const string UnreadableTime = "its start or end cannot be read";

    private readonly ProductionLog log;
    private readonly Sheet sheet;
    private readonly LogColumns columns;
    private readonly LogRows rows;

    public LogFile(string path, LogOptions options)
    {
        log = new ProductionLog { Source = path };
        (sheet, var header) = LogSheet.Open(path, options.Reading, LogColumns.Recogniser(options.Columns));
        var named = options.Columns.ToDictionary();
        if (IsXes(header))
            named.TryAdd(LogRole.Order, XesSheet.TraceName);
        columns = new LogColumns(sheet, header, named);
        rows = new LogRows(sheet, columns, options, log);
        log.CountsPieces = columns.Has(LogRole.Pieces) && !columns.Has(LogRole.Quantity);
    }

    public LogTimes Times => rows.Times;

    public List<string> Services => rows.Services;

    public List<string> Steps => rows.Steps;

    public int RowCount { get; private set; }

    public IEnumerable<(LogRole Role, string Heading)> Columns => columns.Found;

    /// <summary>It can be called once.</summary>
    public ProductionLog Read(CancellationToken cancellationToken)
    {
        var events = new EventPairs(log, Add);
        var isByTrace = IsXes(columns.Header) && columns.Header[columns[LogRole.Order]].Text == XesSheet.TraceName;
        var trace = "";
        foreach (var row in Ahead(sheet.Below(columns.Header)))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (++RowCount > MostRows)
                throw sheet.At(row.Number).Exception($"the log has more than {MostRows} rows. Fit on its last part.");
            if (isByTrace && rows.CellOf(row, LogRole.Order).Text != trace)
            {
                events.Pair();
                trace = rows.CellOf(row, LogRole.Order).Text;
            }

            if (Take(row, events) is { } reason)
                log.Remark("set aside: " + reason, row.Number);
        }

        events.Pair();
        if (columns.AreEvents && log.Reports.Count == 0 && log.Remarks.ContainsKey("set aside: " + NoTime))
        {
            throw new Location(sheet.Source).Exception(
                "the events say when steps ended, but not when they started, so work cannot be told from waiting. "
                    + "Export the start events too, or name the column of the starts with --column start=NAME."
            );
        }

        rows.Finish();
        log.FreeScratchMemory();
        return log;
    }

    /// <summary>Its header is made of its keys, and stands on no line.</summary>
    private static bool IsXes(Row header) => header.Number == 0;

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

    /// <summary>Returns why the row cannot be used, if that shows at once.</summary>
    private string? Take(Row row, EventPairs events)
    {
        var kind = rows.KindOf(row);
        if (sheet.Overflows(row, columns.Header))
            return "more values than columns";
        if (kind != ReportKind.Breakdown && (rows.Lacks(row, LogRole.Order) || rows.Lacks(row, LogRole.Step)))
            return NoName;

        var transition = EventPairs.TransitionOf(rows.CellOf(row, LogRole.Lifecycle).Text);
        if (transition == Transition.Other)
            return "the event is neither a start nor an end";
        var hasOwnStart = transition == Transition.End && !rows.Lacks(row, LogRole.Start);
        var hasOwnEnd = !columns.AreEvents || (transition == Transition.End && !rows.Lacks(row, LogRole.End));
        var endRole = hasOwnEnd ? LogRole.End : LogRole.Timestamp;
        if (rows.Lacks(row, endRole))
            return NoTime;
        var start = hasOwnStart ? rows.StampOf(row, LogRole.Start)?.Seconds : double.NaN;
        if (start is not { } from || rows.StampOf(row, endRole) is not { } end)
            return UnreadableTime;

        var report = rows.ReportOf(row, kind, from, Times.NotBefore(end, from).Seconds);
        if (columns.AreEvents)
            events.Add(report, end.Offset, hasOwnStart ? Transition.Whole : transition, rows.CellOf(row, LogRole.Instance).Text);
        else
            Add(report, end.Offset);
        return null;
    }

    /// <summary>A row without a start has NaN there.</summary>
    private void Add(WorkReport row, TimeSpan? offset)
    {
        // Work whose time cannot be learnt from was done all the same, and may have finished its order.
        var fault = FaultOf(row);
        var isScan = row.Kind == ReportKind.Production && fault is NoTime or NoLength or NoName or NoAmount;
        if (fault is not null)
            log.Remark("set aside: " + fault, row.Line);
        if (fault is not null && !isScan)
            return;

        Times.Ended(row.End, offset, row.Line);
        if (isScan)
            log.Scans.Add(row with { Start = row.End, Service = row.Service < 0 ? rows.ServiceNamedAfter(row) : row.Service });
        else
            log.Reports.Add(row);
        if (row is { Kind: ReportKind.Production, Quantity: 0 } && !isScan)
            log.Remark("taken as work, though it has no quantity", row.Line);
        if (row.Kind == ReportKind.Setup)
            log.Remark("taken as a set-up, by its type", row.Line);
        if (row.Kind == ReportKind.Breakdown)
            log.Remark("taken as a breakdown, by its type", row.Line);
    }

    /// <summary>Why it gives no time to learn from, if it gives none.</summary>
    private string? FaultOf(WorkReport row)
    {
        if (double.IsNaN(row.Start))
            return NoTime;
        if (row.End <= row.Start)
            return row.End < row.Start ? "it ends before it starts" : NoLength;
        if (row.Service < 0)
            return NoName;
        if (row.End - row.Start > LongestRow)
            return "it lasts for decades";
        return row.Kind == ReportKind.Breakdown || HasUsableAmount(row) ? null : NoAmount;
    }

    private bool HasUsableAmount(WorkReport row)
    {
        if (columns.Has(LogRole.Quantity))
            return row.Quantity >= 0;
        return !columns.Has(LogRole.Pieces) || row.Pieces >= 0;
    }
}
