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
        var root = MapNode.Of(new Location(path));
        foreach (var settings in tables.Where(table => table.Kind == TableKind.Settings))
            root = SettingsTable.Read(reader, settings, root);

        reader.Frame = TimeFrame.Of(root, options.Settings);
        root = new TableAssembly(reader, tables).AddTo(root);
        reader.ThrowIfAny();
        return root;
    }
}
