using System.Globalization;
using System.Xml;

namespace CMfgTwin.Formats;

/// <summary>Reads a worksheet's XML in one pass.</summary>
internal sealed class WorksheetParser
{
    private readonly Workbook book;
    private readonly XmlPart xml;
    private readonly Worksheet sheet;
    private readonly Dictionary<string, StoredFormula> sharedFormulas = [];
    private readonly List<(CellRange Range, StoredFormula Formula)> arrays = [];

    /// <summary>The row that is being read, up to its last value.</summary>
    private readonly List<StoredValue> cells = [];
    private int row;
    private int column;

    private WorksheetParser(Workbook book, SheetEntry entry, XmlPart xml)
    {
        (this.book, this.xml) = (book, xml);
        sheet = new Worksheet(entry, book.Package) { WantsCalculating = book.WantsCalculating };
    }

    public static Worksheet Read(Workbook book, SheetEntry entry)
    {
        using var xml = book.Package.Open(entry.Part);
        var parser = new WorksheetParser(book, entry, xml);
        while (xml.Next())
            parser.ReadElement();
        parser.FillInSharedStrings();
        parser.CloseTrustedFormulas();
        return parser.sheet;
    }

    private void ReadElement()
    {
        switch (xml.Name)
        {
            case "row" when xml.Depth == 2:
                ReadRow();
                break;
            case "col" when xml.Flag("hidden"):
                var first = Math.Clamp(xml.Whole("min") ?? 1, 1, CellRange.LastColumn);
                var count = Math.Clamp(xml.Whole("max") ?? first, first, CellRange.LastColumn) - first + 1;
                book.Package.CountCells(count);
                sheet.HiddenColumns.UnionWith(Enumerable.Range(first, count));
                break;
            case "mergeCell" when CellRange.Parse(xml["ref"]) is { } range && range.Bottom > range.Top:
                book.Package.CountCells(1);
                sheet.Merged.Add(range);
                break;
            case "sheetCalcPr":
                sheet.WantsCalculating |= xml.Flag("fullCalcOnLoad");
                break;
        }
    }

    /// <summary>A row or a cell without an address follows the one before it.</summary>
    private void ReadRow()
    {
        (row, column) = (xml.Whole("r") ?? row + 1, 0);
        var (depth, isHidden) = (xml.Depth, xml.Flag("hidden"));
        cells.Clear();
        while (xml.NextWithin(depth))
        {
            if (xml.Name == "c")
                ReadCell();
        }

        if (cells.Count == 0)
            return;
        if (isHidden)
            sheet.HiddenRows.Add(row);
        if (!sheet.Rows.ContainsKey(row))
        {
            book.Package.CountCells(cells.Count);
            sheet.Add(row, [.. cells]);
            return;
        }

        foreach (var (index, value) in cells.Index().Where(cell => cell.Item != default))
            sheet[row, index + 1] = value;
    }

    private void ReadCell()
    {
        var address = CellRange.Address(xml["r"]);
        column = address.Column > 0 ? address.Column : column + 1;
        if (address.Row > 0 && cells.Count == 0)
            row = address.Row;
        if (!CellRange.Of(row, column).IsOnSheet || (address.Row > 0 && address.Row != row))
            throw new InvalidDataException($"A cell of the sheet {sheet.Entry.Name} lies outside its row or the sheet.");

        var (depth, type, style) = (xml.Depth, xml["t"], xml.Whole("s") ?? 0);
        var (value, hasFormula) = (default(StoredValue), false);
        while (xml.NextWithin(depth))
        {
            switch (xml.Name)
            {
                case "v" when value.Kind == StoredKind.Blank:
                    value = ValueOf(xml.Text(), type);
                    break;
                case "is":
                    value = new StoredValue(StoredKind.Text, Text: xml.RichText());
                    break;
                case "f":
                    hasFormula = ReadFormula();
                    break;
            }
        }

        if (value.Kind == StoredKind.Blank && !hasFormula)
            return;
        while (cells.Count < column)
            cells.Add(default);
        cells[column - 1] = value with { Style = style, Text = value.Text ?? "" };
    }

    /// <summary>Returns false for an element that holds none.</summary>
    private bool ReadFormula()
    {
        var (type, group, range) = (xml["t"], xml["si"] ?? "", xml["ref"]);
        var formula = new StoredFormula(xml.Text(), row, column) { IsArray = type is "array" or "dataTable" };
        if (type is null or "normal" && formula.Text.Length == 0)
            return false;
        if (type == "shared" && formula.Text.Length > 0)
            sharedFormulas[group] = formula;
        else if (type == "shared")
            formula = sharedFormulas.GetValueOrDefault(group, formula);
        else if (formula.IsArray && CellRange.Parse(range) is { } filled)
            arrays.Add((filled, formula));
        sheet.OpenFormulas[(row, column)] = formula;
        return true;
    }

    private StoredValue ValueOf(string text, string? type)
    {
        if (type is "str" or "inlineStr")
            return new StoredValue(StoredKind.Text, Text: XmlPart.Unescaped(text));
        text = text.Trim();
        if (text.Length == 0)
            return default;
        return type switch
        {
            "s" => new StoredValue(StoredKind.SharedText, int.Parse(text, CultureInfo.InvariantCulture)),
            "b" => new StoredValue(StoredKind.Truth, text is "1" or "true" or "TRUE" ? 1 : 0),
            "e" => new StoredValue(StoredKind.Error, Text: text),
            "d" => DateOf(text),
            _ => NumberOf(text),
        };
    }

    /// <summary>Some programs put text where a number belongs.</summary>
    private static StoredValue NumberOf(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? new StoredValue(StoredKind.Number, number)
            : new StoredValue(StoredKind.Text, Text: text);

    /// <summary>
    /// ISO 8601: a date, a time or a duration. A Z is passed over, as spreadsheets show the time that is written.
    /// </summary>
    private StoredValue DateOf(string text)
    {
        var local = text.TrimStart('T').TrimEnd('Z');
        if (local.StartsWith('P'))
            return new StoredValue(StoredKind.Date, XmlConvert.ToTimeSpan(local).TotalDays);

        // A date with an offset stays text, so that the offset counts.
        const DateTimeStyles KeepZone = DateTimeStyles.RoundtripKind | DateTimeStyles.NoCurrentDateDefault;
        var isDate = DateTime.TryParse(local, CultureInfo.InvariantCulture, KeepZone, out var date);
        if (!isDate || date.Kind != DateTimeKind.Unspecified)
            return new StoredValue(StoredKind.Text, Text: text);
        var isTimeAlone = !local.Contains('-', StringComparison.Ordinal);
        return new StoredValue(
            StoredKind.Date,
            isTimeAlone ? date.TimeOfDay.TotalDays : NumberFormat.NumberOf(date, book.CountsFrom1904)
        );
    }

    private void FillInSharedStrings()
    {
        var shared = sheet.Rows.Values.SelectMany(values => values).Where(value => value.Kind == StoredKind.SharedText);
        book.Strings.Load(shared.Select(value => (int)value.Number));
        foreach (var values in sheet.Rows.Values)
        {
            foreach (ref var value in values.AsSpan())
            {
                if (value.Kind == StoredKind.SharedText)
                    value = new StoredValue(StoredKind.Text, Text: book.Strings[(int)value.Number]);
            }
        }
    }

    /// <summary>
    /// Saved values count, unless the file disowns them or they are all 0, which is how some scripts leave them.
    /// </summary>
    private void CloseTrustedFormulas()
    {
        var formulas = sheet.OpenFormulas;
        var isTrusted = !sheet.WantsCalculating && formulas.Keys.Any(cell => !sheet[cell.Row, cell.Column].IsPlaceholder);
        foreach (var cell in formulas.Keys.Where(cell => isTrusted && sheet[cell.Row, cell.Column].Kind != StoredKind.Blank))
            formulas.Remove(cell);

        // An array's formula stands in its first cell alone.
        foreach (var (range, formula) in arrays.Where(array => formulas.ContainsKey((array.Formula.Row, array.Formula.Column))))
        {
            book.Package.CountCells((range.Bottom - range.Top + 1L) * (range.Right - range.Left + 1));
            for (var filled = range.Top; filled <= range.Bottom; filled++)
            {
                foreach (var across in Enumerable.Range(range.Left, range.Right - range.Left + 1))
                    formulas[(filled, across)] = formula;
            }
        }
    }
}
