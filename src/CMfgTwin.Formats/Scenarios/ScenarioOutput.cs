namespace CMfgTwin.Formats;

/// <summary>Writes a scenario in the form that a path asks for.</summary>
internal static class ScenarioOutput
{
    /// <summary>The comment goes where the form has room for one.</summary>
    public static void Write(Scenario scenario, string path, bool force, string comment = "")
    {
        switch (Directory.Exists(path) ? "" : Path.GetExtension(path).ToUpperInvariant())
        {
            case ".YAML" or ".YML":
                OutputFile.Write(path, force, stream => ScenarioFile.WriteYaml(scenario, stream, comment));
                break;
            case ".JSON":
                OutputFile.Write(path, force, stream => ScenarioFile.Write(scenario, stream));
                break;
            case ".XLSX":
                OutputFile.Write(path, force, stream => WorkbookWriter.Write(stream, [.. new TableWriter(scenario).Tables(), TableWriter.About(comment)]));
                break;
            case "":
                WriteFolder([.. new TableWriter(scenario).Tables(), TableWriter.About(comment)], path, force);
                break;
            default:
                throw new Location(path).Exception("a scenario is written as .yaml, .json or .xlsx, or as a folder of CSV files. No other form can hold all of it.");
        }
    }

    private static void WriteFolder(List<Table> tables, string path, bool force)
    {
        var folder = new Location(path);
        if (File.Exists(path) || File.Exists(Path.Combine(path, ResultFiles.Scenario))) throw folder.Exception("this is a file or a results folder. Name another folder.");
        var earlier = Directory.Exists(path) ? Directory.GetFiles(path).Where(file => ScenarioTables.IsCsv(file) && TableKind.Named(Path.GetFileNameWithoutExtension(file)) is not null).ToList() : [];
        if (earlier.Count > 0 && !force) throw folder.Exception($"the folder holds tables already ({Path.GetFileName(earlier[0])}). Name another, or add --force to replace them.");

        foreach (var file in earlier.Where(file => !tables.Exists(table => Path.GetFileName(file) == table.Name + ".csv"))) File.Delete(file);

        // Excel takes a CSV file for UTF-8 only by its mark.
        foreach (var table in tables) OutputFile.Write(Path.Combine(path, table.Name + ".csv"), force, stream => CsvTable.Write(stream, table, isMarked: true));
    }
}
