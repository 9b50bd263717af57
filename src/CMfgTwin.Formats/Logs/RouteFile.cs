namespace CMfgTwin.Formats;

/// <summary>Reads the planned routes of a log's orders: a row for each step, in their order or with a sequence number.</summary>
internal sealed class RouteFile
{
    private const int MostErrors = 20;

    private static readonly string[] Needed = ["order", "step"];
    private static readonly string[] Figures = ["sequence", "start", "end", "release", "due", "quantity"];

    private readonly LogOptions options;
    private readonly LogTimes times;
    private readonly Sheet sheet;
    private readonly Row header;
    private readonly RouteColumns columns;
    private readonly Notation numbers;
    private readonly DateNotation dates;
    private readonly List<InputError> errors = [];
    private readonly ILookup<string, string> loggedSteps;
    private readonly Dictionary<string, string> stepNames = [];

    /// <param name="path">CSV, plain or gzip, or a workbook. A log may stand for the routes that it shows.</param>
    /// <param name="options">Those of the log.</param>
    /// <param name="log">It has been read.</param>
    public RouteFile(string path, LogOptions options, LogFile log)
    {
        (this.options, times) = (options, log.Times);
        loggedSteps = log.Steps.ToLookup(Notation.Folded);
        (sheet, header) = LogSheet.Open(path, options.Reading, RouteColumns.KeyOf);
        columns = new RouteColumns(sheet, header, options.Columns);
        var figures = sheet
            .Below(header)
            .SelectMany(row => Figures.Select(key => row[columns[key]]))
            .Where(cell => cell.Kind == CellKind.Text)
            .Select(cell => cell.Text);
        numbers = new Notation(options.Reading, sheet, figures);
        dates = new DateNotation(options.Reading, figures);
    }

    /// <exception cref="InputException">Names the cells that are wrong.</exception>
    public PlannedRoutes Read(CancellationToken cancellationToken)
    {
        var orders = new Dictionary<string, (PlannedRoute Terms, List<RouteRow> Steps)>();
        foreach (var row in sheet.Below(header).TakeWhile(_ => errors.Count < MostErrors))
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (!IsStep(row))
                continue;
            var id = row[columns["order"]].Text;
            var (terms, steps) = orders.TryGetValue(id, out var known) ? known : (new PlannedRoute([], row.Number), []);
            steps.Add(new RouteRow(StepOf(row), PlaceOf(row), InstantOf(row, "end"), row.Number));
            orders[id] = (WithTerms(terms, row), steps);
        }

        var routes = orders.ToDictionary(
            order => order.Key,
            order => order.Value.Terms with { Steps = InOrder(order.Value.Steps) }
        );
        if (errors.Count > 0)
            throw new InputException(errors.OrderBy(error => error.Line).Take(MostErrors));
        return routes.Count > 0
            ? new PlannedRoutes(sheet.Source, routes)
            : throw new Location(sheet.Source).Exception("there are no routes. Give a row for each step of each order.");
    }

    /// <summary>A log's rows that lack a name are passed over. Elsewhere a gap would leave a route without a step.</summary>
    private bool IsStep(Row row)
    {
        var kind = options.KindOf(row[columns["type"]].Text);
        var gap = Array.Find(Needed, key => row[columns[key]].IsEmpty);
        if (columns.IsLog)
            return kind == ReportKind.Production && gap is null && !sheet.Overflows(row, header);
        if (sheet.Overflows(row, header))
            errors.Add(sheet.At(row.Number).Error("", Sheet.OverflowMessage));
        else if (gap is not null)
            Reject(row.Number, gap, $"the cell is empty. Each row needs its {gap}.");
        else if (Array.Find(Needed, key => row[columns[key]].Fault is not null) is { } faulty)
            Reject(row.Number, faulty, row[columns[faulty]].Fault ?? "");
        else
            return true;
        return false;
    }

    /// <summary>The steps of an order are sorted by it.</summary>
    private double PlaceOf(Row row)
    {
        if (columns.Has("sequence") && row[columns["sequence"]].IsEmpty)
            Reject(row.Number, "sequence", "the cell is empty. Number all steps, or leave the column out.");
        if (columns.Has("sequence"))
            return ValueOf(row, "sequence", numbers.Number) ?? double.NaN;
        return InstantOf(row, "start");
    }

    /// <summary>NaN where a row gives none.</summary>
    private double InstantOf(Row row, string key)
    {
        if (row[columns[key]].IsEmpty || DateNotation.TimeOfDay(row[columns[key]].Text) is not null)
            return double.NaN;
        try
        {
            return times.Instant(row[columns[key]], numbers, dates);
        }
        catch (AmbiguousValueException exception)
        {
            throw sheet.At(row.Number, columns[key]).Exception(exception.Message);
        }
        catch (FormatException)
        {
            return double.NaN;
        }
    }

    /// <summary>Where an order's rows differ, it has the first release, the last due date and the largest quantity.</summary>
    private PlannedRoute WithTerms(PlannedRoute terms, Row row)
    {
        var product = row[columns["product"]].IsEmpty ? null : row[columns["product"]].Text;
        if (product is not null && terms.Product is not null && Notation.Folded(product) != Notation.Folded(terms.Product))
            Reject(row.Number, "product", $"an earlier row of this order has \"{terms.Product}\". An order has one product.");
        var quantity = ValueOf(row, "quantity", numbers.Number);
        if (quantity is <= 0 or >= LogRows.LargestAmount)
            Reject(row.Number, "quantity", $"\"{row[columns["quantity"]].Text}\" must be above 0 and below a billion.");
        return terms with
        {
            Release = Either(terms.Release, ValueOf(row, "release", cell => times.Instant(cell, numbers, dates)), Math.Min),
            Due = Either(terms.Due, ValueOf(row, "due", DueOf), Math.Max),
            Quantity = Either(terms.Quantity, quantity, Math.Max),
            Product = terms.Product ?? product,
        };
    }

    private static double? Either(double? one, double? other, Func<double, double, double> choose) =>
        one is { } first && other is { } second ? choose(first, second) : one ?? other;

    /// <summary>An order that is due on a day is on time until that day is over.</summary>
    private double DueOf(Cell cell)
    {
        var due = times.Instant(cell, numbers, dates);
        var isDay = dates.Read(cell.Text) is null ? !cell.Text.AsSpan().ContainsAny('.', ',') : !DateNotation.HasTime(cell.Text);
        if (!times.Clock.HasDates || !(isDay || cell.Kind is CellKind.Day or CellKind.DayShownWithTime))
            return due;
        var local = times.Clock.DateOf(due).DateTime;
        return local.TimeOfDay == TimeSpan.Zero ? times.Clock.SecondsOf(local.AddDays(1)) : due;
    }

    /// <summary>Null for an empty cell, for what stands for no date, and after an error.</summary>
    private double? ValueOf(Row row, string key, Func<Cell, double> read)
    {
        var cell = row[columns[key]];
        if (cell.IsEmpty || Dates.IsNoDate(cell.Text))
            return null;
        try
        {
            return cell.Fault is { } fault ? throw new FormatException(fault) : read(cell);
        }
        catch (FormatException exception)
        {
            Reject(row.Number, key, exception.Message);
            return null;
        }
    }

    /// <summary>Rows with the same number are one step, as on a choice of machines.</summary>
    private string[] InOrder(List<RouteRow> rows)
    {
        var sorted = rows.Exists(row => double.IsNaN(row.Place)) ? rows : [.. rows.OrderBy(row => row.Place)];
        if (!columns.Has("sequence"))
            return [.. (columns.IsLog ? RouteRow.Visits(sorted) : sorted).Select(row => row.Step)];

        var steps = new List<string> { sorted[0].Step };
        foreach (var (before, row) in sorted.Zip(sorted.Skip(1)))
        {
            if (row.Place != before.Place)
                steps.Add(row.Step);
            else if (!row.HasStepOf(before))
                Reject(row.Line, "sequence", $"\"{before.Step}\" on line {before.Line} has this number too. Give each its own.");
        }

        return [.. steps];
    }

    /// <summary>As the log spells it, if the log has it. One copy of a name serves all rows.</summary>
    private string StepOf(Row row)
    {
        var written = row[columns["step"]].Text;
        if (!stepNames.TryGetValue(written, out var name))
            name = stepNames[written] = loggedSteps[Notation.Folded(written)].FirstOrDefault(written);
        return name;
    }

    private void Reject(int line, string key, string message) => errors.Add(sheet.At(line, columns[key]).Error(key, message));
}
