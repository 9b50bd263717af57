namespace CMfgTwin.Formats;

/// <summary>Reads the planned routes of a log's orders: a row for each step, in their order or with a sequence number.</summary>
internal sealed class RouteFile
{
    private const int MostErrors = 20;

    private static readonly HeadingRanks Usual = new("planned_routes");

    /// <summary>Each takes the best of the columns that those before it have left.</summary>
    private static readonly string[] Keys =
        "order step sequence type service start end lifecycle release due quantity product".Split(' ');

    private static readonly string[] Figures = ["sequence", "start", "end", "release", "due", "quantity"];

    private readonly LogOptions options;
    private readonly LogTimes times;
    private readonly Sheet sheet;
    private readonly Row header;
    private readonly Dictionary<string, int> columns = [];
    private readonly Notation numbers;
    private readonly DateNotation dates;
    private readonly List<InputError> errors = [];
    private readonly Dictionary<string, string> sharedNames = [];

    /// <summary>Whether its rows are reports of work, of which a step may have several.</summary>
    private readonly bool isLog;

    /// <param name="path">CSV, plain or gzip, or a workbook. A log may stand for the routes that it shows.</param>
    /// <param name="options">Those of the log.</param>
    /// <param name="times">Of the log, which has been read.</param>
    public RouteFile(string path, LogOptions options, LogTimes times)
    {
        (this.options, this.times) = (options, times);
        (sheet, header) = LogSheet.Open(path, options.Reading, Usual.KeyOf);
        foreach (var key in Keys)
        {
            // Outside a log, "Finish" is a due date.
            var isWanted = key != "end" || (Has("service") && Has("start") && !Has("sequence"));
            columns[key] = isWanted ? ColumnOf(key) : -1;
        }

        isLog = Has("end") || Has("lifecycle");
        if (isLog)
            columns["quantity"] = columns["product"] = -1;
        else
            columns["start"] = -1;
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
            steps.Add(new RouteRow(Shared(row[columns["step"]].Text), PlaceOf(row), InstantOf(row, "end"), row.Number));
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

    private bool Has(string key) => columns[key] >= 0;

    /// <summary>A heading that was named for the log counts here too.</summary>
    private int ColumnOf(string key)
    {
        var name = Names.Find<LogRole>(key) is { } role ? options.Columns.GetValueOrDefault(role, "") : "";
        var best = Enumerable
            .Range(0, header.Cells.Length)
            .Where(column => !columns.ContainsValue(column))
            .GroupBy(column =>
                LogColumns.IsCalled(header[column].Text, name) ? int.MinValue : Usual.RankOf(header[column].Text, key)
            )
            .Where(rank => rank.Key != -1)
            .MinBy(rank => rank.Key)
            ?.ToList();
        if (best is null && key is "order" or "step")
        {
            var headings = string.Join(", ", header.Cells.Take(40).Select(cell => cell.Text));
            throw sheet
                .At(header.Number)
                .Exception($"no column gives the {key}. Call it \"{key}\". The headings are: {headings}.");
        }

        // "Start date" and "Start time" leave it to the order of the rows.
        if (best is not [var first, var second, ..])
            return best?[0] ?? -1;
        if (key is "start")
            return -1;
        return key is "end" or "service" or "type"
            ? first
            : throw sheet
                .At(header.Number, second)
                .Exception(
                    $"the {key} may be \"{header[first].Text}\" or \"{header[second].Text}\". Call the right one \"{key}\"."
                );
    }

    /// <summary>A log's rows that lack a name are passed over. Elsewhere a gap would leave a route without a step.</summary>
    private bool IsStep(Row row)
    {
        var kind = options.KindOf(row[columns["type"]].Text);
        var gap = Array.Find(Keys[..2], key => row[columns[key]].IsEmpty);
        if (isLog || kind == ReportKind.Breakdown)
            return kind == ReportKind.Production && gap is null && !sheet.Overflows(row, header);
        if (sheet.Overflows(row, header))
            errors.Add(sheet.At(row.Number).Error("", Sheet.OverflowMessage));
        else if (gap is not null)
            Reject(row.Number, gap, $"the cell is empty. Each row needs its {gap}.");
        else if (Array.Find(Keys[..2], key => row[columns[key]].Fault is not null) is { } faulty)
            Reject(row.Number, faulty, row[columns[faulty]].Fault ?? "");
        else
            return kind == ReportKind.Production;
        return false;
    }

    /// <summary>The steps of an order are sorted by it.</summary>
    private double PlaceOf(Row row)
    {
        if (Has("sequence") && row[columns["sequence"]].IsEmpty)
            Reject(row.Number, "sequence", "the cell is empty. Number all steps, or leave the column out.");
        if (Has("sequence"))
            return ValueOf(row, "sequence", numbers.Number) ?? double.NaN;
        return InstantOf(row, "start");
    }

    /// <summary>NaN where a row gives none.</summary>
    private double InstantOf(Row row, string key)
    {
        if (!Has(key) || DateNotation.TimeOfDay(row[columns[key]].Text) is not null)
            return double.NaN;
        try
        {
            return times.Instant(row[columns[key]], numbers, dates);
        }
        catch (FormatException exception) when (exception is not AmbiguousValueException)
        {
            return double.NaN;
        }
        catch (AmbiguousValueException exception)
        {
            throw sheet.At(row.Number, columns[key]).Exception(exception.Message);
        }
    }

    /// <summary>Where an order's rows differ, it has the first release, the last due date and the largest quantity.</summary>
    private PlannedRoute WithTerms(PlannedRoute terms, Row row)
    {
        var product = row[columns["product"]].IsEmpty ? null : Shared(row[columns["product"]].Text);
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
        if (!Has("sequence"))
            return [.. (isLog ? RouteRow.Visits(sorted) : sorted).Select(row => row.Step)];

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

    /// <summary>One copy of a name serves all rows.</summary>
    private string Shared(string name) => sharedNames.TryAdd(name, name) ? name : sharedNames[name];

    private void Reject(int line, string key, string message) => errors.Add(sheet.At(line, columns[key]).Error(key, message));
}
