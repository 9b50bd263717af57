using System.Globalization;
using ClosedXML.Excel;

namespace CMfgTwin.Formats;

/// <summary>Writes tables as the sheets of an .xlsx file. Text is never written as a formula.</summary>
internal static class WorkbookWriter
{
    private const int LongestName = 31;
    private const int LongestText = 32_767;
    private const int MostRows = 1_048_575;

    /// <summary>The action, if any, gets each sheet once it is filled, to format it further.</summary>
    public static void Write(Stream stream, IEnumerable<Table> tables, Action<Table, IXLWorksheet>? layOut = null)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            if (
                table.Rows.Count > MostRows
                || table.Rows.Any(row => row.Any(value => value is string { Length: >= LongestText }))
            )
            {
                throw new InputException(
                    table.Name,
                    $"this does not fit a worksheet, which has {MostRows} rows and {LongestText} characters in a cell. Use CSV."
                );
            }

            var sheet = workbook.AddWorksheet(FreeName(workbook, table.Name));
            if (table.IsHidden)
                sheet.Hide();
            foreach (var (row, values) in table.Rows.Prepend([.. table.Columns]).Index())
            {
                foreach (var (column, value) in values.Index().Where(entry => entry.Item is not null))
                    Fill(sheet.Cell(row + 1, column + 1), value);
            }

            foreach (var (column, name) in table.Columns.Index())
            {
                sheet.Column(column + 1).Width =
                    2
                    + table
                        .Rows.Take(200)
                        .Select(row =>
                            row.ElementAtOrDefault(column) switch
                            {
                                string text => Math.Min(80, text.Length + text.Count(IsWide)),
                                DateTime or DateOnly => 16,
                                _ => 8,
                            }
                        )
                        .Append(name.Length + 1)
                        .Max();
            }

            sheet.Row(1).Style.Font.Bold = true;
            sheet.SheetView.FreezeRows(1);
            layOut?.Invoke(table, sheet);
        }

        workbook.SaveAs(stream);
    }

    /// <summary>The names that the sheets of these tables get.</summary>
    public static List<string> SheetNames(IEnumerable<Table> tables)
    {
        using var workbook = new XLWorkbook();
        return [.. tables.Select(table => workbook.AddWorksheet(FreeName(workbook, table.Name)).Name)];
    }

    /// <summary>Chinese, Japanese and Korean letters take the room of two. Their blocks of Unicode begin here.</summary>
    private static bool IsWide(char letter) => letter >= '\u2e80';

    private static string FreeName(XLWorkbook workbook, string wanted)
    {
        var stem = string.Concat(
            wanted.Select(character =>
                char.IsControl(character)
                || char.IsSurrogate(character)
                || @":\/?*[]'".Contains(character, StringComparison.Ordinal)
                    ? '_'
                    : character
            )
        );
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => number == 1 ? "" : FormattableString.Invariant($" {number}"))
            .Select(suffix => stem[..Math.Min(stem.Length, LongestName - suffix.Length)] + suffix)
            .First(name => !workbook.Worksheets.Contains(name) && !name.Equals("History", StringComparison.OrdinalIgnoreCase));
    }

    private static void Fill(IXLCell cell, object? value)
    {
        // The library takes a first apostrophe for Excel's mark of text.
        cell.Value = value switch
        {
            string text => text.StartsWith('\'') ? "'" + text : text,
            bool truth => truth,
            DateTime date => date,
            DateOnly day => day.ToDateTime(TimeOnly.MinValue),
            _ => TableFormat.NumberIn(value) is { } number && double.IsFinite(number)
                ? number
                : Convert.ToString(value, CultureInfo.InvariantCulture),
        };
        if (value is DateTime { Second: var second })
            cell.Style.DateFormat.Format = second == 0 ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd hh:mm:ss";
        if (value is DateOnly)
            cell.Style.DateFormat.Format = "yyyy-mm-dd";
        if (value is Share)
            cell.Style.NumberFormat.Format = "0.0%";
    }
}
