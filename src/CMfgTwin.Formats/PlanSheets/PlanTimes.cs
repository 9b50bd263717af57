namespace CMfgTwin.Formats;

/// <summary>A row of a plan, with its step as it was written, if that is known.</summary>
internal readonly record struct PlanRow(Row Row, WrittenStep? Written);

/// <summary>A start or an end, and the column that it is taken from.</summary>
internal sealed record SheetTime(TimeReading Reading, PlanColumn Column);

/// <summary>
/// Reads the starts and ends of a plan. plan.csv has each twice, as a number and as a date. Of two that differ, the one that was
/// edited counts; where nothing tells which that is, they are refused.
/// </summary>
internal sealed class PlanTimes
{
    private readonly PlanColumns columns;
    private readonly List<PlanRow> rows;
    private readonly Scenario scenario;
    private readonly PlanClock? writtenClock;
    private readonly TimeCells cells;

    public PlanTimes(PlanColumns columns, List<PlanRow> rows, Scenario scenario, ReadOptions options)
    {
        (this.columns, this.rows, this.scenario) = (columns, rows, scenario);
        writtenClock = rows.Find(row => row.Written is not null).Written?.Clock;
        cells = CellsUnder(options);
        if (rows.Exists(row => TimeCells.Columns.Any(column => IsAmbiguous(row, column))))
            cells = BestFitting(options) ?? cells;
        if (writtenClock is null)
            cells.NumberClock = ClockOfNumbers();
    }

    /// <summary>Null if it cannot be read, which is then noted as an error.</summary>
    public SheetTime? Start(PlanRow row)
    {
        if (columns[row.Row, PlanColumn.Start].IsEmpty && columns[row.Row, PlanColumn.StartDate].IsEmpty)
            columns.Reject(row.Row, columns.Starts, "the start is missing. It gives the step its turn on its service.");
        return Read(row, PlanColumn.Start, PlanColumn.StartDate);
    }

    public SheetTime? End(PlanRow row) => Read(row, PlanColumn.End, PlanColumn.EndDate);

    private SheetTime? Read(PlanRow row, PlanColumn numbers, PlanColumn dates)
    {
        SheetTime? In(PlanColumn column) =>
            columns.Read(row.Row, column, cell => new SheetTime(cells.Read(cell, column, row.Written), column));

        var (number, date) = (In(numbers), In(dates));
        if (number is null || date is null)
            return number ?? date;
        if (number.Reading.IsAsWritten != date.Reading.IsAsWritten)
            return number.Reading.IsAsWritten ? date : number;
        if (!number.Reading.Fits(date.Reading))
        {
            var other = $"{PlanColumns.NameOf(numbers)} {columns[row.Row, numbers].Text}";
            columns.Reject(row.Row, dates, $"this is another time than the row's {other}. Clear the one that is out of date.");
        }

        return number with { Column = dates };
    }

    private TimeCells CellsUnder(ReadOptions options) => new(columns, scenario, writtenClock, options);

    private bool IsAmbiguous(PlanRow row, PlanColumn column) => Try(cells, row, column).Fault is AmbiguousValueException;

    private (TimeReading? Reading, FormatException? Fault) Try(TimeCells reader, PlanRow row, PlanColumn column)
    {
        try
        {
            var cell = columns[row.Row, column];
            return (cell.IsEmpty ? null : reader.Read(cell, column, row.Written), null);
        }
        catch (FormatException fault)
        {
            return (null, fault);
        }
    }

    /// <summary>
    /// The notation under which the most cells show what was written, or what their neighbours say. That settles whether
    /// 03/02/2026 is in March, and whether 1,125 is a thousand. Null if nothing fits.
    /// </summary>
    private TimeCells? BestFitting(ReadOptions options)
    {
        int Fit(TimeCells reader, PlanRow row, PlanColumn numbers, PlanColumn dates)
        {
            var (number, date) = (Try(reader, row, numbers).Reading, Try(reader, row, dates).Reading);
            var agree = number is not null && date is not null && number.Fits(date);
            bool[] signs = [agree, number is { IsAsWritten: true }, date is { IsAsWritten: true }];
            return signs.Count(sign => sign);
        }

        int Score(ReadOptions tried)
        {
            const int RowsTried = 200;
            var reader = CellsUnder(tried);
            var sample = rows.Take(RowsTried);
            return sample.Sum(row => Fit(reader, row, PlanColumn.Start, PlanColumn.StartDate))
                + sample.Sum(row => Fit(reader, row, PlanColumn.End, PlanColumn.EndDate));
        }

        // A choice is made only if it fits better than every other.
        ReadOptions Best(ReadOptions open, IEnumerable<ReadOptions> choices) =>
            choices.GroupBy(Score).MaxBy(group => group.Key)?.ToList() is [var only] ? only : open;
        var settled = options;
        if (options.DateOrder is null)
            settled = Best(settled, Enum.GetValues<DateOrder>().Select(order => settled with { DateOrder = order }));
        if (options.DecimalMark is null)
            settled = Best(settled, Enum.GetValues<DecimalMark>().Select(mark => settled with { DecimalMark = mark }));
        return settled == options ? null : CellsUnder(settled);
    }

    /// <summary>Without a note of what was written, the dates beside the numbers tell what those count from.</summary>
    private PlanClock ClockOfNumbers()
    {
        var clock = cells.NumberClock;
        double? Gap(PlanRow row, PlanColumn numbers, PlanColumn dates) =>
            Try(cells, row, dates).Reading?.Time - Try(cells, row, numbers).Reading?.Time;
        var gaps = rows.SelectMany(row =>
                new[] { Gap(row, PlanColumn.Start, PlanColumn.StartDate), Gap(row, PlanColumn.End, PlanColumn.EndDate) }
            )
            .OfType<double>()
            .Select(gap => gap * clock.SecondsPerUnit)
            .ToList();

        // A date is up to half a second late by rounding, and up to a minute early where its seconds are cut off.
        var minutes = gaps.CountBy(seconds => Math.Ceiling((seconds - 0.501) / 60));
        var usual = minutes.OrderByDescending(gap => gap.Value).ThenBy(gap => Math.Abs(gap.Key)).FirstOrDefault();
        const double MostMinutes = 100 * 365 * 24 * 60.0;
        var isAgreed = 2 * usual.Value > gaps.Count && usual.Value > 1 && Math.Abs(usual.Key) < MostMinutes;
        return isAgreed ? clock with { Start = clock.Start?.AddMinutes(usual.Key) } : clock;
    }
}
