namespace CMfgTwin.Formats;

/// <summary>A CSV file, or a sheet of a workbook. It is opened only if it is used.</summary>
/// <param name="Name">That of the sheet, or of the file without its extension.</param>
/// <param name="Address">As a scenario file names it, such as export/orders.csv or export.xlsx#Orders.</param>
/// <param name="Open">Takes what tells known headings, by which a CSV file's delimiter is found.</param>
internal sealed record SheetFile(string Name, string Address, Func<Func<string, string?>, Sheet> Open)
{
    /// <summary>Those of a folder, of a workbook, or the one of a CSV file. A folder's workbooks are not among them.</summary>
    public static List<SheetFile> AllIn(string path, ReadOptions options)
    {
        SheetFile Csv(string file) =>
            new(Path.GetFileNameWithoutExtension(file), file, nameOf => CsvSheet.Open(file, options, nameOf));

        if (Directory.Exists(path))
            return [.. FilesIn(path, FileKind.Csv).Select(Csv)];
        if (FileKinds.Of(path) != FileKind.Workbook)
            return [Csv(path)];
        return
        [
            .. WorkbookReader
                .Read(path, options)
                .Select(sheet => new SheetFile(sheet.Name, $"{path}#{sheet.Name}", _ => sheet.Open())),
        ];
    }

    /// <summary>Without hidden files, and those by which a spreadsheet locks an open one.</summary>
    public static IEnumerable<string> FilesIn(string folder, FileKind kind) =>
        Directory
            .GetFiles(folder)
            .Where(file => FileKinds.Of(file) == kind && Path.GetFileName(file)[0] is not ('.' or '~'))
            .Order(StringComparer.Ordinal);

    /// <summary>The keys that its header has as a table of some kind.</summary>
    public HashSet<string> KeysAs(TableKind kind) =>
        [.. Open(kind.NameOf).Header(kind.NameOf).Row.Cells.Select(cell => kind.NameOf(cell.Text)).OfType<string>()];
}
