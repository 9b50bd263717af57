using System.Text.Json;

namespace CMfgTwin.Formats;

internal enum PlanColumn
{
    Order,
    Step,
    Service,
    Start,
    End,
    StartDate,
    EndDate,
    Pass,
    Unit,
    Option,
    With,
    SetupWith,
    Batch,
    AsWritten,

    /// <summary>This and the next are for people to read. They come from the scenario.</summary>
    Product,
    Quantity,
}

/// <summary>Where a sheet with a plan has which column, and the errors in its cells.</summary>
internal sealed class PlanColumns
{
    private static readonly Dictionary<string, PlanColumn> ByHeading = new(Enum.GetValues<PlanColumn>().ToDictionary(NameOf))
    {
        ["job"] = PlanColumn.Order,
        ["operation"] = PlanColumn.Step,
        ["machine"] = PlanColumn.Service,
        ["resource"] = PlanColumn.Service,
        ["start_time"] = PlanColumn.Start,
        ["end_time"] = PlanColumn.End,
        ["finish"] = PlanColumn.End,
    };

    private readonly Dictionary<PlanColumn, int> positions = [];
    private readonly List<InputError> errors = [];
    private readonly Row header;

    /// <exception cref="InputException">A column is missing, or stands twice.</exception>
    public PlanColumns(Sheet sheet)
    {
        (Sheet, header) = (sheet, sheet.Header(Recognise).Row);
        foreach (var (position, cell) in header.Cells.Index().Where(entry => !entry.Item.IsEmpty))
        {
            if (!ByHeading.TryGetValue(Heading.Of(cell.Text).Name, out var column))
                Unused.Add(cell.Text);
            else if (!positions.TryAdd(column, position))
                errors.Add(sheet.At(header.Number, position).Error("", $"a second column of {NameOf(column)}. Rename one."));
        }

        PlanColumn[] needed = [PlanColumn.Order, PlanColumn.Step, PlanColumn.Service, Starts];
        if (needed.Where(column => !Has(column)).Select(NameOf).ToList() is { Count: > 0 } missing)
        {
            var message = $"no column {string.Join(" or ", missing)}. A plan needs order, step, service and start.";
            errors.Add(sheet.At(header.Number).Error("", message));
        }

        ThrowIfAny();
        bool IsStep(Row row) => !this[row, PlanColumn.Step].IsEmpty || !this[row, PlanColumn.Service].IsEmpty;
        Rows = [.. sheet.Below(header).Where(IsStep)];
        foreach (var row in Rows.Where(row => sheet.Overflows(row, header)))
        {
            var message = "this value has no heading. Give its column one, or quote a value that has the delimiter in it.";
            errors.Add(sheet.At(row.Number, Array.FindLastIndex(row.Cells, cell => !cell.IsEmpty)).Error("", message));
        }

        ThrowIfAny();
    }

    public Sheet Sheet { get; }

    /// <summary>Without those that name neither a step nor a service, such as a remark or a total.</summary>
    public List<Row> Rows { get; }

    /// <summary>The headings that mean nothing here.</summary>
    public List<string> Unused { get; } = [];

    /// <summary>The column of starts that a planner looks at: that with dates, if there are two.</summary>
    public PlanColumn Starts => Has(PlanColumn.StartDate) ? PlanColumn.StartDate : PlanColumn.Start;

    /// <summary>Empty where there is no such column.</summary>
    public Cell this[Row row, PlanColumn column] => row[positions.GetValueOrDefault(column, -1)];

    public static string NameOf(PlanColumn column) => JsonNamingPolicy.SnakeCaseLower.ConvertName(column.ToString());

    /// <summary>The name of the column that a heading means, or null.</summary>
    public static string? Recognise(string heading) =>
        ByHeading.TryGetValue(Heading.Of(heading).Name, out var column) ? NameOf(column) : null;

    public bool Has(PlanColumn column) => positions.ContainsKey(column);

    /// <summary>What its heading has in brackets.</summary>
    public string UnitOf(PlanColumn column) => Has(column) ? Heading.Of(this[header, column].Text).Unit : "";

    /// <summary>An error or a note on a cell, or on its row where there is no such column.</summary>
    public InputError About(Row row, PlanColumn column, string message) =>
        Sheet.At(row.Number, positions.GetValueOrDefault(column, -1)).Error("", message);

    public void Reject(Row row, PlanColumn column, string message) => errors.Add(About(row, column, message));

    /// <summary>Gives the default for a cell that is empty, and for one that cannot be read, whose error it keeps.</summary>
    public T? Read<T>(Row row, PlanColumn column, Func<Cell, T> read)
    {
        var cell = this[row, column];
        try
        {
            if (cell.Fault is { } fault)
                throw new FormatException(fault);
            return cell.IsEmpty ? default : read(cell);
        }
        catch (FormatException exception)
        {
            Reject(row, column, exception.Message);
            return default;
        }
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
            throw new InputException(errors.OrderBy(error => (error.Line, error.Column)));
    }
}
