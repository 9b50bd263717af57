using System.Text;

namespace CMfgTwin.Formats;

/// <summary>Writes a scenario in the form that a path asks for.</summary>
internal static class ScenarioOutput
{
    /// <summary>The comment goes where the form has room for one.</summary>
    public static void Write(Scenario scenario, string path, bool force, string comment = "")
    {
        List<Table> Tables() => [.. new TableWriter(scenario).Tables(), TableWriter.About(comment)];

        if (Directory.Exists(path) || !Path.HasExtension(path))
        {
            WriteFolder(Tables(), path, force);
            return;
        }

        // A workbook without macros must not bear the name of one with them.
        OutputFile.Write(
            path,
            force,
            FileKinds.Of(path) switch
            {
                FileKind.Yaml => stream => ScenarioFile.WriteYaml(scenario, stream, comment),
                FileKind.Json => stream => ScenarioFile.Write(scenario, stream),
                FileKind.Workbook when path[^1] is 'x' or 'X' => stream => WorkbookWriter.Write(stream, Tables()),
                _ => throw new Location(path).Exception(
                    "a scenario is written as .yaml, .json or .xlsx, or as a folder of CSV files. No other form can hold all of it."
                ),
            }
        );
    }

    /// <summary>The small shop to start from. In YAML it has its own comments.</summary>
    public static void WriteStarter(string path, bool force)
    {
        const string Name = "starter";
        if (FileKinds.Of(path) == FileKind.Yaml)
        {
            OutputFile.Write(path, force, stream => stream.Write(Encoding.UTF8.GetBytes(ScenarioFile.TextOfShipped(Name))));
        }
        else
        {
            string[] comment =
            [
                "A small shop to start from. Its data are invented: change them to yours.",
                "The conventions under settings are rules that shops read in different ways. Each is false where it is left out.",
                .. ScenarioShapes.Conventions.Keys.Select(key => $"{key.Name}: {key.Meaning}"),
                "Add any of these tables and columns as you need them.",
            ];
            Write(ScenarioFile.Shipped(Name), path, force, string.Join('\n', comment));
        }
    }

    private static void WriteFolder(List<Table> tables, string path, bool force)
    {
        var folder = new Location(path);
        if (File.Exists(path) || File.Exists(Path.Combine(path, ResultFiles.Scenario)))
            throw folder.Exception("this is a file or a results folder. Name another folder.");
        var earlier = Directory.Exists(path)
            ? Directory
                .GetFiles(path)
                .Where(file =>
                    FileKinds.Of(file) == FileKind.Csv && TableKind.Named(Path.GetFileNameWithoutExtension(file)) is not null
                )
                .ToList()
            : [];
        if (earlier.Count > 0 && !force)
        {
            throw folder.Exception(
                $"the folder holds tables already ({Path.GetFileName(earlier[0])}). Name another, or add --force to replace them."
            );
        }

        foreach (var file in earlier.Where(file => !tables.Exists(table => Path.GetFileName(file) == table.Name + ".csv")))
            File.Delete(file);

        // Excel takes a CSV file for UTF-8 only by its mark.
        foreach (var table in tables)
        {
            OutputFile.Write(Path.Combine(path, table.Name + ".csv"), force, stream =>
                CsvTable.Write(stream, table, isMarked: true)
            );
        }
    }
}
