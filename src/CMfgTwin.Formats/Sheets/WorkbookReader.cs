using System.Globalization;
using System.IO.Compression;
using ClosedXML.Excel;

namespace CMfgTwin.Formats;

/// <summary>Reads the sheets of an .xlsx file.</summary>
internal static class WorkbookReader
{
    private const int MostUnpackedMegabytes = 24;
    private const int MostCells = 5_000_000;

    /// <summary>Excel's number for its built-in format m/d/yy h:mm.</summary>
    private const int DateWithTimeFormat = 22;

    /// <summary>The sheets in their order. What is remarkable about one is noted when it is first opened.</summary>
    public static List<(string Name, Func<Sheet> Open)> Read(string path, ReadOptions options)
    {
        using var stream = TextFile.Open(path, TextFile.LargestInput);
        try
        {
            RefuseLarge(stream, path);
            using var workbook = new XLWorkbook(stream);
            return [.. workbook.Worksheets.Select(sheet => (sheet.Name, Opener(sheet, path, options)))];
        }
        catch (Exception exception) when (exception is not (InputException or OutOfMemoryException))
        {
            // The library throws whatever its parsers meet.
            throw new Location(path).Exception(
                $"this is not a workbook, or it is damaged or has a password. Save it again as .xlsx. ({exception.Message.Split('\n')[0].Trim()})"
            );
        }
    }

    private static Func<Sheet> Opener(IXLWorksheet worksheet, string path, ReadOptions options)
    {
        var sheet = new Sheet($"{path}#{worksheet.Name}", null, RowsOf(worksheet, path));
        var isHidden = worksheet.Visibility != XLWorksheetVisibility.Visible;
        var opened = new Lazy<Sheet>(() =>
        {
            if (isHidden)
                options.Note($"{sheet.Source}: the sheet is hidden, and is read all the same.");
            return sheet;
        });
        return () => opened.Value;
    }

    /// <summary>The sizes that an archive states may be false, so they are counted.</summary>
    private static void RefuseLarge(Stream stream, string path)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
        var (size, buffer) = (0L, new byte[1 << 16]);
        foreach (var entry in archive.Entries)
        {
            using var part = entry.Open();
            for (int read; (read = part.Read(buffer)) > 0;)
            {
                if ((size += read) > MostUnpackedMegabytes << 20)
                {
                    throw new Location(path).Exception(
                        $"the workbook unpacks to more than {MostUnpackedMegabytes} MB. Remove what is not needed, or save its sheets as CSV."
                    );
                }
            }
        }

        stream.Position = 0;
    }

    private static List<Row> RowsOf(IXLWorksheet sheet, string path)
    {
        var (rows, size) = (new SortedDictionary<int, List<Cell>>(), 0);
        void Put(int row, int column, Cell cell)
        {
            var cells = rows.GetValueOrDefault(row) ?? (rows[row] = []);
            if ((size += Math.Max(1, column - cells.Count)) > MostCells)
                throw new Location(path).Exception($"the sheet {sheet.Name} spans more than {MostCells} cells.");
            while (cells.Count < column)
                cells.Add(Cell.Empty);
            cells[column - 1] = cell;
        }

        foreach (var cell in sheet.CellsUsed(XLCellsUsedOptions.Contents))
        {
            if (CellOf(cell) is { IsEmpty: false } value)
                Put(cell.Address.RowNumber, cell.Address.ColumnNumber, value);
        }

        // A value that is merged down holds for each of its rows.
        foreach (var range in sheet.MergedRanges.Select(range => range.RangeAddress))
        {
            var top = range.FirstAddress.RowNumber;
            var column = range.FirstAddress.ColumnNumber;
            for (
                var row = top + 1;
                row <= range.LastAddress.RowNumber && rows.ContainsKey(row) && rows.GetValueOrDefault(top)?.Count >= column;
                row++
            )
            {
                Put(row, column, rows[top][column - 1]);
            }
        }

        return [.. rows.Select(row => new Row(row.Key, [.. row.Value]))];
    }

    private static Cell DateCell(DateTime date, IXLNumberFormat format)
    {
        var text = date.ToString("s", CultureInfo.InvariantCulture);
        if (date.TimeOfDay != TimeSpan.Zero)
            return new Cell(text);
        var showsTime =
            format.NumberFormatId == DateWithTimeFormat || format.Format.Contains("h:m", StringComparison.OrdinalIgnoreCase);
        return new Cell(text, showsTime ? CellKind.DayShownWithTime : CellKind.Day);
    }

    private static Cell CellOf(IXLCell cell)
    {
        XLCellValue value;
        try
        {
            value = cell.HasFormula && cell.CachedValue.IsBlank ? cell.Value : cell.CachedValue;
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            return new Cell($"={cell.FormulaA1}, which has no saved value", CellKind.Error);
        }

        return value.Type switch
        {
            XLDataType.Number
                when cell.Style.NumberFormat.Format is { Length: > 1 } format
                    && format.All(digit => digit == '0')
                    && double.IsInteger(value.GetNumber()) => new Cell(
                value.GetNumber().ToString(format, CultureInfo.InvariantCulture),
                CellKind.Number
            ),
            XLDataType.Number => new Cell(value.GetNumber().ToString(CultureInfo.InvariantCulture), CellKind.Number),
            XLDataType.DateTime when value.GetUnifiedNumber() is >= 366 and < 2_958_465 => DateCell(
                Notation.DateOfSerial(value.GetUnifiedNumber()),
                cell.Style.NumberFormat
            ),
            XLDataType.DateTime or XLDataType.TimeSpan when Math.Round(value.GetUnifiedNumber() * 86_400, 3) is var seconds =>
                new Cell(
                    FormattableString.Invariant(
                        $"{Math.Floor(seconds / 3600)}:{Math.Floor(seconds / 60) % 60:00}:{seconds % 60:00.###}"
                    )
                ),
            XLDataType.Boolean => new Cell(value.GetBoolean() ? "true" : "false"),
            XLDataType.Error => new Cell(value.ToString(CultureInfo.InvariantCulture), CellKind.Error),
            _ => new Cell(value.ToString(CultureInfo.InvariantCulture).Trim()),
        };
    }
}
