namespace CMfgTwin.Formats;

/// <summary>The sheets that a scenario file names, as orders.csv or export.xlsx#Orders. A workbook is opened once.</summary>
internal sealed class SheetShelf(string folder)
{
    private readonly Dictionary<string, List<SheetFile>> workbooks = [];

    /// <param name="address">Relative to the scenario file.</param>
    /// <param name="usualName">The sheet to take where the address names none.</param>
    /// <param name="options">For its encoding, and for notes.</param>
    public SheetFile Find(ScalarNode address, string usualName, ReadOptions options)
    {
        var (file, name) = Split(address.Text.Trim());
        var path = Path.Combine(folder, file);
        if (FileKinds.Of(path) == FileKind.OtherSpreadsheet)
            throw address.At.Exception($"save {file} as .xlsx.");
        if (Directory.Exists(path))
            throw address.At.Exception($"{path} is a folder. Name a file in it.");
        if (FileKinds.Of(path) != FileKind.Workbook)
            return SheetFile.AllIn(path, options)[0];

        var sheets = workbooks.GetValueOrDefault(path) ?? (workbooks[path] = SheetFile.AllIn(path, options));
        var wanted = name ?? usualName;
        var names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        return sheets.Find(sheet => sheet.Name == wanted)
            ?? sheets.Find(sheet => Heading.Of(sheet.Name).Name == Heading.Of(wanted).Name)
            ?? (name is null && sheets is [var only] ? only : null)
            ?? throw address.At.Exception($"{path} has no sheet \"{wanted}\". Name one of {names} after a #.");
    }

    /// <summary>A # may also stand in the name of a file or a folder, so only one that follows a table's name counts.</summary>
    private static (string File, string? Sheet) Split(string address)
    {
        for (var mark = address.IndexOf('#', StringComparison.Ordinal); mark >= 0; mark = address.IndexOf('#', mark + 1))
        {
            if (FileKinds.Of(address[..mark]) != FileKind.Unknown)
                return (address[..mark], address[(mark + 1)..]);
        }

        return (address, null);
    }
}
