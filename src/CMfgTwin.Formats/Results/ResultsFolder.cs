using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>The folder that a command leaves its results in. It touches only files that it names itself, and no other process can write it meanwhile.</summary>
internal sealed class ResultsFolder : IDisposable
{
    private readonly List<string> begun = [ResultFiles.Manifest];
    private readonly FileStream claim;

    /// <summary>The system lets go of the lock when the process ends, however it does.</summary>
    private ResultsFolder(string path)
    {
        Directory.CreateDirectory(Location = path);
        claim = new FileStream(
            PathOf(ResultFiles.Lock),
            FileMode.OpenOrCreate,
            FileAccess.Write,
            FileShare.None,
            0,
            FileOptions.DeleteOnClose
        );
    }

    public string Location { get; }

    /// <summary>Null for a command that cannot be resumed.</summary>
    public Ticket? Ticket { get; set; }

    /// <summary>Makes sure, before any work is done, that the folder can be written. Earlier results stay until there are new ones.</summary>
    public static ResultsFolder Open(string path, bool force)
    {
        var option = new Location("--out " + path);
        var folder = (ResultsFolder?)null;
        try
        {
            folder = new ResultsFolder(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw option.Exception(
                File.Exists(path) ? "this is a file. Name a folder."
                : exception is IOException && File.Exists(Path.Combine(path, ResultFiles.Lock))
                    ? "another process is writing this folder. Wait for it, or name another."
                : $"the folder cannot be written. {exception.Message}"
            );
        }

        if (force || ResultFiles.All.FirstOrDefault(name => File.Exists(folder.PathOf(name))) is not { } earlier)
            return folder;
        folder.Dispose();
        throw option.Exception(
            $"the folder holds earlier results ({earlier}). Name another folder, or add --force to replace them{(File.Exists(folder.PathOf(ResultFiles.Journal)) ? ", or --resume to go on with them" : "")}."
        );
    }

    /// <summary>A folder under results/ that no other run has, even one that started in the same second.</summary>
    public static ResultsFolder OpenNew(string scenarioName, DateTimeOffset now)
    {
        var safeName = string.Concat(
                scenarioName.Take(40).Select(character => char.IsLetterOrDigit(character) || character == '_' ? character : '-')
            )
            .Trim('-');
        var stem = Path.Combine(
            "results",
            string.Create(CultureInfo.InvariantCulture, $"{(safeName.Length > 0 ? safeName : "run")}-{now:yyyyMMdd-HHmmss}")
        );
        for (var attempt = 1; ; attempt++)
        {
            var path = attempt == 1 ? stem : string.Create(CultureInfo.InvariantCulture, $"{stem}-{attempt}");
            try
            {
                if (!Directory.Exists(path))
                    return Open(path, force: false);
            }
            catch (InputException) when (Directory.Exists(path))
            {
                // Another run has just taken it.
            }
        }
    }

    /// <summary>The same, for a folder that is to hold several results folders.</summary>
    public static string NewLocation(string name, DateTimeOffset now)
    {
        using var folder = OpenNew(name, now);
        return folder.Location;
    }

    public string PathOf(string name) => Path.Combine(Location, name);

    /// <summary>The path of a file that is written from before the plan is known, and so is not to go with the earlier results.</summary>
    public string Reserve(string name)
    {
        begun.Add(name);
        return PathOf(name);
    }

    /// <summary>Replaces earlier results with the scenario as it was resolved, the plans, and what is needed to run it all again.</summary>
    public void Begin(RunInfo run, Planning planning)
    {
        // Either may be the input, so they stay until they are replaced.
        begun.AddRange([ResultFiles.Scenario, ResultFiles.Plans]);
        Begin(run, planning.Scenario.Study.Seed);
        AtomicFile.Write(PathOf(ResultFiles.Scenario), stream => ScenarioFile.Write(planning.Scenario, stream));
        WriteJson(ResultFiles.Plans, json => json.WritePlanning(planning));
        CsvTable.Write(PathOf(ResultFiles.FrontTable), ResultTables.Front(planning));
        CsvTable.Write(PathOf(ResultFiles.PlanTable), ResultTables.EditablePlan(planning.Chosen, planning.Scenario));
        if (planning.Chosen.Supplies.Count > 0)
            CsvTable.Write(PathOf(ResultFiles.SupplyTable), new SupplyTables(planning.Chosen).ForPrograms());
        if (ChangeTables.Of(planning) is { } changes)
            CsvTable.Write(PathOf(ResultFiles.MoveTable), changes.MovesForPrograms());
    }

    /// <summary>Copies its results to a folder within it, in place of any that are there. Returns that folder.</summary>
    public string SetAside()
    {
        var aside = Directory.CreateDirectory(PathOf(ResultFiles.EarlierFolder)).FullName;
        foreach (var name in ResultFiles.All.Except([ResultFiles.Spool, ResultFiles.Journal]))
        {
            if (File.Exists(PathOf(name)))
                File.Copy(PathOf(name), Path.Combine(aside, name), overwrite: true);
            else
                File.Delete(Path.Combine(aside, name));
        }

        return PathOf(ResultFiles.EarlierFolder);
    }

    public ReplicationTable OpenRows(Study study, long most) => new(PathOf(ResultFiles.RowTable), study, most);

    public void Write(Planning planning, StudyResult study)
    {
        CsvTable.Write(PathOf(ResultFiles.KpiTable), ResultTables.Kpis(study));
        CsvTable.Write(PathOf(ResultFiles.OrderTable), ResultTables.Orders(study));
        WriteJson(ResultFiles.Summary, json => json.WriteStudy(planning, study));
    }

    public void Write(IReadOnlyList<Example> examples) =>
        WriteVersioned(ResultFiles.Examples, json =>
            json.WriteObjects("examples", examples, example => json.WriteExample(example, null))
        );

    public void Write(Planning planning, Example simulated)
    {
        CsvTable.Write(
            PathOf(ResultFiles.TraceTable),
            ResultTables.Operations(simulated.Replication.Trace.Operations, planning.Scenario)
        );
        WriteJson(ResultFiles.Trace, json => json.WriteReplication(planning, simulated));
    }

    /// <summary>The tables of a comparison, a sweep or an experiment.</summary>
    public void Write(IReadOnlyList<Table> tables, Scenario? scenario = null)
    {
        foreach (var table in tables)
            CsvTable.Write(PathOf(table.Name + ".csv"), table);
        WriteJson(ResultFiles.Tables, json => json.WriteTableDocument(tables, scenario));
        AtomicFile.WriteText(PathOf(ResultFiles.TablesText), writer => TableFormat.WriteMarkdown(writer, tables));
    }

    /// <summary>The scenarios that a shard has read, so that the merge needs none of their files.</summary>
    public void WriteInputs(IEnumerable<Scenario> scenarios) =>
        WriteVersioned(ResultFiles.Inputs, json => json.WriteScenarios(scenarios));

    /// <summary>Removes earlier results, and says what this run is.</summary>
    public void Begin(RunInfo run, long seed)
    {
        foreach (var name in ResultFiles.All.Except(begun))
            File.Delete(PathOf(name));
        WriteManifest(run, seed);
    }

    public void WriteManifest(RunInfo run, long seed) => WriteVersioned(ResultFiles.Manifest, json =>
        {
            json.WriteString("run", run.Id);
            json.WriteString("command", run.Command);
            json.WriteString("program_version", RunInfo.ProgramVersion);
            json.WriteString("started", run.Started);
            json.WriteNumber("seed", seed);
            json.WriteString("solver", run.Solver);
            json.WriteNumberOrNull("evaluations", run.Budget.MaxEvaluations);
            json.WriteNumberOrNull("time_limit", run.Budget.TimeLimit?.TotalSeconds);
            if (Ticket is { } ticket)
                json.WriteObject("job", () => ticket.Write(json));
        });

    public void Dispose() => claim.Dispose();

    private void WriteVersioned(string name, Action<Utf8JsonWriter> write) => WriteJson(name, json =>
        {
            json.WriteVersion();
            write(json);
        });

    private void WriteJson(string name, Action<Utf8JsonWriter> write) =>
        AtomicFile.Write(PathOf(name), stream => Json.Write(stream, write));
}
