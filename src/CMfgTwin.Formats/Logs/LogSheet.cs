namespace CMfgTwin.Formats;

/// <summary>Opens a log, or a file that goes with one, whichever form it has.</summary>
internal static class LogSheet
{
    /// <summary>In megabytes, and unpacked.</summary>
    private const int LargestFile = 4096;

    /// <param name="path">CSV or XES, plain or gzip, or a workbook.</param>
    /// <param name="options">The user's word.</param>
    /// <param name="nameOf">Knows the headings.</param>
    public static (Sheet Sheet, Row Header) Open(string path, ReadOptions options, Func<string, string?> nameOf)
    {
        if (FileKinds.Of(path) == FileKind.OtherSpreadsheet)
            throw new Location(path).Exception("save the workbook as .xlsx.");
        if (FileKinds.Of(path) == FileKind.Workbook)
            return WithHeader(WorkbookReader.BestSheet(path, options, nameOf), nameOf);
        var file = new FileContent(path, LargestFile);
        return XesFile.Recognises(file)
            ? XesSheet.Open(file, options)
            : WithHeader(CsvSheet.Open(file, options, nameOf), nameOf);
    }

    /// <summary>
    /// Where hardly a heading is known, the header is the first of the top rows with the most different values.
    /// </summary>
    private static (Sheet, Row) WithHeader(Sheet sheet, Func<string, string?> nameOf)
    {
        var (header, known) = sheet.Header(nameOf);
        if (header.Cells.Length == 0 && !sheet.Rows.Any())
            throw new Location(sheet.Source).Exception("the file is empty.");
        if (known > 1)
            return (sheet, header);
        var top = sheet.Rows.Take(Sheet.MostTitleRows).DefaultIfEmpty(header);
        return (sheet, top.MaxBy(row => row.Cells.Where(cell => !cell.IsEmpty).Distinct().Count()));
    }
}
