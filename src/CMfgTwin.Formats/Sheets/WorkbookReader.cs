using System.Xml;

namespace CMfgTwin.Formats;

/// <summary>Reads the sheets of an .xlsx file. A sheet that is never opened is never unpacked.</summary>
internal sealed class WorkbookReader
{
    /// <summary>So many rows, columns or cells are named in a note.</summary>
    private const int MostNamed = 5;

    private readonly Workbook book;
    private readonly ReadOptions options;

    private WorkbookReader(string path, ReadOptions options) => (book, this.options) = (new Workbook(path), options);

    /// <summary>The sheets in their order. What is remarkable about one is noted when it is first opened.</summary>
    public static List<(string Name, Func<Sheet> Open)> Read(string path, ReadOptions options)
    {
        var reader = Guarded(path, () => new WorkbookReader(path, options));
        return reader.book.Sheets.ConvertAll<(string, Func<Sheet>)>(entry =>
        {
            var sheet = new Lazy<Sheet>(() => Guarded(path, () => reader.Open(entry)));
            return (entry.Name, () => sheet.Value);
        });
    }

    /// <summary>The first sheet whose header has the most known names. Nothing is noted about the others.</summary>
    public static Sheet BestSheet(string path, ReadOptions options, Func<string, string?> nameOf)
    {
        var notes = new List<string>();
        var sheets = Read(path, options with { Note = notes.Add }).Select(sheet => sheet.Open());
        var best = sheets.MaxBy(sheet => sheet.Header(nameOf).Known)
            ?? throw new Location(path).Exception("the workbook has no sheet.");
        notes.FindAll(note => note.StartsWith($"{best.Source}: ", StringComparison.Ordinal)).ForEach(options.Note);
        return best;
    }

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (IsDamage(exception))
        {
            throw new Location(path).Exception(
                $"this is not a workbook, or it is damaged or has a password. Save it again as .xlsx. ({exception.Message})"
            );
        }
    }

    private static bool IsDamage(Exception exception) =>
        exception is InvalidDataException or IOException or XmlException
        || exception is FormatException or OverflowException or ArgumentException;

    private Sheet Open(SheetEntry entry)
    {
        var source = $"{book.Package.Path}#{entry.Name}";
        void Note(string text) => options.Note($"{source}: {text}");

        var stored = WorksheetParser.Read(book, entry);
        if (entry.IsHidden)
            Note("the sheet is hidden, and is read all the same.");
        if (stored.OpenFormulas.Count > 0)
        {
            using var calculator = new Calculator(book);
            calculator.Calculate(stored);
            if (Listed(calculator.Unconfirmed) is { } cells)
                Note($"some formulas cannot be calculated, so their saved values count, which may be out of date: {cells}.");
        }

        FillMergedRows(stored);
        var rows = RowsOf(stored);
        if (Listed(stored.HiddenRows.Select(row => FormattableString.Invariant($"{row}"))) is { } hiddenRows)
            Note($"rows that are hidden or filtered out count like the others: {hiddenRows}. Delete those that should not.");
        var filled = rows.SelectMany(row => Enumerable.Range(1, row.Cells.Length).Where(column => !row[column - 1].IsEmpty));
        if (Listed(stored.HiddenColumns.Intersect(filled).Order().Select(Location.Letters)) is { } hiddenColumns)
            Note($"hidden columns count like the others: {hiddenColumns}.");
        return new Sheet(source, null, rows);
    }

    /// <summary>Null for none.</summary>
    private static string? Listed(IEnumerable<string> items)
    {
        var all = items.ToList();
        var rest = all.Count > MostNamed ? FormattableString.Invariant($" and {all.Count - MostNamed} more") : "";
        return all.Count == 0 ? null : string.Join(", ", all.Take(MostNamed)) + rest;
    }

    /// <summary>A value that is merged down holds for each of its rows that has anything else.</summary>
    private void FillMergedRows(Worksheet sheet)
    {
        foreach (var range in sheet.Merged.Where(range => sheet[range.Top, range.Left].Kind != StoredKind.Blank))
        {
            for (var row = range.Top + 1; row <= Math.Min(range.Bottom, sheet.LastRow); row++)
            {
                book.Package.CountCells(1);
                if (sheet.Rows.GetValueOrDefault(row)?.Any(value => !CellOf(value).IsEmpty) == true)
                    sheet[row, range.Left] = sheet[range.Top, range.Left];
            }
        }
    }

    /// <summary>It empties the stored sheet as it goes, so that the two are never both in memory.</summary>
    private List<Row> RowsOf(Worksheet sheet)
    {
        var rows = new List<Row>(sheet.Rows.Count);
        foreach (var number in sheet.Rows.Keys.Order())
        {
            var cells = Array.ConvertAll(sheet.Rows[number], CellOf);
            sheet.Rows.Remove(number);
            Array.Resize(ref cells, Array.FindLastIndex(cells, cell => !cell.IsEmpty) + 1);
            if (cells.Length > 0)
                rows.Add(new Row(number, cells));
        }

        return rows;
    }

    private Cell CellOf(StoredValue value) =>
        value.Kind switch
        {
            StoredKind.Number or StoredKind.Date => FormatOf(value).CellOf(value.Number, book.CountsFrom1904),
            StoredKind.Text => new Cell(value.Text.Replace("\r\n", "\n", StringComparison.Ordinal).Trim()),
            StoredKind.Truth => new Cell(value.Number == 0 ? "false" : "true"),
            StoredKind.Error => new Cell(value.Text, CellKind.Error),
            _ => Cell.Empty,
        };

    private NumberFormat FormatOf(StoredValue value)
    {
        var format = book.FormatOf(value.Style);
        if (value.Kind == StoredKind.Number || format.IsTemporal)
            return format;
        return value.Number >= 1 && double.IsInteger(value.Number) ? NumberFormat.Day : NumberFormat.Clock;
    }
}
