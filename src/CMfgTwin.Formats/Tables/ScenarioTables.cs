namespace CMfgTwin.Formats;

/// <summary>Makes a scenario's document from the tables of a workbook or a folder, or from one flat sheet.</summary>
internal static class ScenarioTables
{
    /// <summary>The sheet that explains the others.</summary>
    public const string About = "about";

    public static MapNode Read(string path, ReadOptions options)
    {
        var reader = new TableReader(options);
        var tables = new TableFinder(reader, path, SheetFile.AllIn(path, options)).Bind();
        var root = SettingsTable.Read(reader, tables, MapNode.Of(new Location(path)), options.Settings);
        root = new TableAssembly(reader, tables).AddTo(root);
        reader.ThrowIfAny();
        return root;
    }
}
