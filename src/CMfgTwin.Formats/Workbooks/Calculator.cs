using System.Globalization;
using ClosedXML.Excel;

namespace CMfgTwin.Formats;

/// <summary>
/// Calculates the open formulas of a workbook, each after the cells that it refers to. ClosedXML does the arithmetic, and is
/// given only values and one formula at a time. So a formula that it cannot do spoils only the cells that depend on it.
/// </summary>
internal sealed class Calculator(Workbook book) : IDisposable
{
    /// <summary>Summed over the ranges of all formulas. A look-up goes through its range row by row.</summary>
    private const long MostRowsSearched = 500_000_000;

    /// <summary>The library's dates always count from 1900.</summary>
    private static readonly string[] DateFunctions =
    [
        .. "DATE DATEDIF DATEVALUE DAY DAYS360 EDATE EOMONTH ISOWEEKNUM MONTH NETWORKDAYS NOW TEXT TODAY VALUE".Split(' '),
        .. "WEEKDAY WEEKNUM WORKDAY YEAR YEARFRAC".Split(' '),
    ];

    private readonly XLWorkbook engine = new();
    private readonly Dictionary<SheetEntry, (Worksheet Stored, IXLWorksheet Values)> sheets = [];
    private readonly Dictionary<string, bool> knownFunctions = [];

    /// <summary>
    /// The ranges whose values the engine has, each with the cause if one of its cells could not be calculated.
    /// </summary>
    private readonly Dictionary<(SheetEntry, CellRange), string?> supplied = [];
    private readonly HashSet<Place> failed = [];
    private readonly HashSet<Place> copied = [];
    private readonly HashSet<Place> begun = [];
    private long rowsSearched;

    /// <summary>The cells that could not be calculated, and keep a saved value that the file does not vouch for.</summary>
    public List<string> Unconfirmed { get; } = [];

    public void Calculate(Worksheet sheet)
    {
        Adopt(sheet);

        // A chain of formulas may be as long as a sheet, so this keeps a stack of its own.
        var waiting = new Stack<IEnumerator<Place>>();
        waiting.Push(sheet.OpenFormulas.Keys.Order().Select(cell => new Place(sheet, cell.Row, cell.Column)).GetEnumerator());
        while (waiting.TryPeek(out var top))
        {
            if (!top.MoveNext())
                waiting.Pop().Dispose();
            else if (begun.Add(top.Current))
                waiting.Push(Work(top.Current).GetEnumerator());
        }
    }

    public void Dispose() => engine.Dispose();

    private Worksheet Adopt(Worksheet sheet)
    {
        sheets[sheet.Entry] = (sheet, engine.AddWorksheet(Formula.Alias(book, sheet.Entry)));
        return sheet;
    }

    /// <summary>Yields each open cell that must be calculated first, and then calculates its own.</summary>
    private IEnumerable<Place> Work(Place place)
    {
        var stored = place.Sheet.OpenFormulas[(place.Row, place.Column)];
        var formula = new Formula(book, place.Sheet.Entry, stored, place.Row, place.Column);
        var obstacle = formula.Obstacle ?? formula.Functions.Select(ObstacleIn).FirstOrDefault(found => found is not null);
        foreach (var (entry, range) in formula.References.TakeWhile(_ => obstacle is null))
        {
            var source = sheets.GetValueOrDefault(entry).Stored ?? Adopt(WorksheetParser.Read(book, entry));
            rowsSearched += Math.Max(0, Math.Min(range.Bottom, source.LastRow) - range.Top);
            if (rowsSearched > MostRowsSearched)
            {
                obstacle = "the workbook's formulas search too many rows";
            }
            else if (!supplied.TryGetValue((entry, range), out obstacle))
            {
                foreach (var open in PlacesIn(source, range).Where(cell => cell.IsOpen))
                    yield return open;
                obstacle = supplied[(entry, range)] = Supply(source, range);
            }
        }

        var value = obstacle is null ? Evaluate(formula, place) : null;

        // The library's error may be its own, where another program has found a value.
        if (value is { } result && (result.Kind != StoredKind.Error || place.Value.IsPlaceholder))
            place.Sheet[place.Row, place.Column] = result with { Style = place.Value.Style };
        else
            GiveUp(place, obstacle ?? "it is not understood");
        place.Sheet.OpenFormulas.Remove((place.Row, place.Column));
    }

    private static IEnumerable<Place> PlacesIn(Worksheet sheet, CellRange range)
    {
        for (var row = range.Top; row <= Math.Min(range.Bottom, sheet.LastRow); row++)
        {
            var width = sheet.Rows.GetValueOrDefault(row)?.Length ?? 0;
            for (var column = range.Left; column <= Math.Min(range.Right, width); column++)
                yield return new Place(sheet, row, column);
        }
    }

    /// <summary>Gives the engine a range's values. Returns why that cannot be done, if so.</summary>
    private string? Supply(Worksheet source, CellRange range)
    {
        foreach (var place in PlacesIn(source, range))
        {
            if (place.IsOpen)
                return "it depends on itself";
            if (failed.Contains(place))
                return $"it depends on {place.Name}, which cannot be calculated";
            if (place.Value.Kind != StoredKind.Blank && copied.Add(place))
                sheets[source.Entry].Values.Cell(place.Row, place.Column).Value = ForEngine(place.Value);
        }

        return null;
    }

    /// <summary>To the library an unknown function is the value #NAME?, which an IFERROR around it would hide.</summary>
    private string? ObstacleIn(string function)
    {
        if (book.CountsFrom1904 && DateFunctions.Contains(function))
            return $"{function} is not known for dates that count from 1904";
        if (!knownFunctions.TryGetValue(function, out var isKnown))
        {
            var trial = Attempt(() => engine.Evaluate($"{function}()"));
            isKnown = knownFunctions[function] = trial?.Equals(XLError.NameNotRecognized) != true;
        }

        return isKnown ? null : $"the function {function} is not known";
    }

    private StoredValue? Evaluate(Formula formula, Place place)
    {
        var address = CellRange.Of(place.Row, place.Column).ToString();
        if (Attempt(() => sheets[place.Sheet.Entry].Values.Evaluate(formula.Text, address)) is not { } value)
            return null;
        return value.Type switch
        {
            XLDataType.Blank => new StoredValue(StoredKind.Number),
            XLDataType.Text => new StoredValue(StoredKind.Text, Text: value.GetText()),
            XLDataType.Boolean => new StoredValue(StoredKind.Truth, value.GetBoolean() ? 1 : 0),
            XLDataType.Error => new StoredValue(StoredKind.Error, Text: value.ToString(CultureInfo.InvariantCulture)),
            _ => new StoredValue(StoredKind.Number, AsExcelKeepsIt(value.GetUnifiedNumber())),
        };
    }

    private static double AsExcelKeepsIt(double number) =>
        double.Parse(number.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>A value that some program has calculated is better than none. A 0 that a script has left is not.</summary>
    private void GiveUp(Place place, string obstacle)
    {
        var saved = place.Value;
        if (saved.Kind == StoredKind.Blank || (place.Sheet.WantsCalculating && saved.IsPlaceholder))
        {
            failed.Add(place);
            var why = $"no value: none is saved, and {obstacle}. A spreadsheet program saves one";
            place.Sheet[place.Row, place.Column] = new StoredValue(StoredKind.Error, Text: why);
        }
        else
        {
            Unconfirmed.Add(place.Name);
        }
    }

    private static XLCellValue? Attempt(Func<XLCellValue> evaluate)
    {
        try
        {
            return evaluate();
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // The library throws whatever its parser and its functions meet.
            return null;
        }
    }

    /// <summary>The library takes a first apostrophe for Excel's mark of text.</summary>
    private static XLCellValue ForEngine(StoredValue value) =>
        value.Kind switch
        {
            StoredKind.Text => value.Text.StartsWith('\'') ? "'" + value.Text : value.Text,
            StoredKind.Truth => value.Number != 0,
            StoredKind.Error => value.Text == "#N/A" ? XLError.NoValueAvailable : XLError.IncompatibleValue,
            _ => value.Number,
        };

    private readonly record struct Place(Worksheet Sheet, int Row, int Column)
    {
        public StoredValue Value => Sheet[Row, Column];

        public string Name => $"{Sheet.Entry.Name}!{CellRange.Of(Row, Column)}";

        public bool IsOpen => Sheet.OpenFormulas.ContainsKey((Row, Column));
    }
}
