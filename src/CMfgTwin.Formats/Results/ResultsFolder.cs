using System.Globalization;
using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>The folder that a command leaves its results in. It touches only files that it names itself.</summary>
internal sealed class ResultsFolder
{
    private const int Version = 1;
    private const string Manifest = "run.json";
    private const string ResolvedScenario = "scenario.json";
    private const string Plans = "plans.json";
    private const string FrontTable = "front.csv";
    private const string PlanTable = "plan.csv";
    private const string TraceFile = "trace.json";
    private const string TraceTable = "trace.csv";
    private const string SummaryFile = "summary.json";
    private const string KpiTable = "kpis.csv";
    private const string OrderTable = "orders.csv";
    private const string RowTable = "replications.csv";
    private const string Spool = "points.lp";
    private const string TablesText = "tables.md";
    private const string TablesFile = "tables.json";

    private static readonly string[] TableNames = ["indicators", "references", "bests", "ranks", "tests", "runs", "curves", "findings"];

    private static readonly string[] OwnFiles = [Manifest, ResolvedScenario, Plans, FrontTable, PlanTable, TraceFile, TraceTable, SummaryFile, KpiTable, OrderTable, RowTable, Spool, TablesText, TablesFile, .. TableNames.Select(name => name + ".csv")];

    private ResultsFolder(string path) => Location = path;

    public string Location { get; }

    /// <summary>Where points wait for InfluxDB.</summary>
    public string SpoolPath => PathOf(Spool);

    /// <summary>Makes sure, before any work is done, that the folder can be written. Earlier results stay until there are new ones.</summary>
    public static ResultsFolder Open(string path, bool force)
    {
        var folder = new ResultsFolder(path);
        var option = new Location("--out " + path);
        if (!force && OwnFiles.FirstOrDefault(name => File.Exists(folder.PathOf(name))) is { } earlier)
            throw option.Exception($"the folder holds earlier results ({earlier}). Name another folder, or add --force to replace them.");
        try
        {
            Directory.CreateDirectory(path);
            new AtomicFile(folder.PathOf(Manifest)).Dispose();
            return folder;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw option.Exception(File.Exists(path) ? "this is a file. Name a folder." : $"the folder cannot be written. {exception.Message}");
        }
    }

    /// <summary>A folder under results/ that no other run has, even one that started in the same second.</summary>
    public static ResultsFolder OpenNew(string scenarioName, DateTimeOffset now)
    {
        var safeName = string.Concat(scenarioName.Take(40).Select(character => char.IsLetterOrDigit(character) || character == '_' ? character : '-')).Trim('-');
        var stem = Path.Combine("results", string.Create(CultureInfo.InvariantCulture, $"{(safeName.Length > 0 ? safeName : "run")}-{now:yyyyMMdd-HHmmss}"));
        for (var attempt = 1; ; attempt++)
        {
            var path = attempt == 1 ? stem : string.Create(CultureInfo.InvariantCulture, $"{stem}-{attempt}");
            if (!Directory.Exists(path) && TryClaim(path)) return new ResultsFolder(path);
        }
    }

    /// <summary>The same, for a folder that is to hold several results folders.</summary>
    public static string NewLocation(string name, DateTimeOffset now) => Open(OpenNew(name, now).Location, force: false).Location;

    /// <summary>The files of a folder that hold its scenario and its plans.</summary>
    public static (string Scenario, string Plans) FilesIn(string path) => (Path.Combine(path, ResolvedScenario), Path.Combine(path, Plans));

    /// <summary>Replaces earlier results with the scenario as it was resolved, the plans, and what is needed to run it all again.</summary>
    public void Begin(RunInfo run, Planning planning)
    {
        Begin(run, planning.Scenario.Study.Seed, replaced: [ResolvedScenario, Plans]);
        AtomicFile.Write(PathOf(ResolvedScenario), stream => ScenarioFile.Write(planning.Scenario, stream));
        WriteJson(Plans, json => json.WritePlanning(planning));
        ResultTables.WriteFront(PathOf(FrontTable), planning);
        ResultTables.WriteOperations(PathOf(PlanTable), planning.Chosen.Operations);
    }

    public ReplicationTable OpenRows(Study study) => new(PathOf(RowTable), study);

    public void Write(Planning planning, StudyResult study)
    {
        ResultTables.WriteKpis(PathOf(KpiTable), study);
        ResultTables.WriteOrders(PathOf(OrderTable), study);
        WriteJson(SummaryFile, json => json.WriteStudy(planning, study));
    }

    public void Write(Plan plan, Policy policy, Replication replication)
    {
        ResultTables.WriteOperations(PathOf(TraceTable), replication.Trace.Operations);
        WriteJson(TraceFile, json => json.WriteReplication(plan, policy, replication));
    }

    /// <summary>Replaces earlier results with the tables of a comparison or an experiment.</summary>
    public void Write(RunInfo run, long seed, IReadOnlyList<Table> tables)
    {
        Begin(run, seed, replaced: []);
        foreach (var table in tables) CsvTable.Write(PathOf(table.Name + ".csv"), table.Columns, table.Rows);
        WriteJson(TablesFile, json =>
        {
            json.WriteNumber("version", Version);
            json.WriteTables(tables);
        });
        AtomicFile.Write(PathOf(TablesText), stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true);
            TableFormat.WriteMarkdown(writer, tables);
        });
    }

    /// <summary>Creating a folder cannot fail because it is there, but creating a file can.</summary>
    private static bool TryClaim(string path)
    {
        var claim = Path.Combine(path, Manifest + AtomicFile.Suffix);
        try
        {
            Directory.CreateDirectory(path);
            new FileStream(claim, FileMode.CreateNew).Dispose();
            return !File.Exists(Path.Combine(path, Manifest));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return File.Exists(claim) ? false : throw new Location(path).Exception($"the folder cannot be written. {exception.Message} Name another with --out.");
        }
    }

    /// <summary>The files that are about to be replaced stay until then, since one of them may be the input.</summary>
    private void Begin(RunInfo run, long seed, string[] replaced)
    {
        foreach (var name in OwnFiles.Except([Manifest, .. replaced])) File.Delete(PathOf(name));
        WriteJson(Manifest, json =>
        {
            json.WriteNumber("version", Version);
            json.WriteString("run", run.Id);
            json.WriteString("command", run.Command);
            json.WriteString("program_version", RunInfo.ProgramVersion);
            json.WriteString("started", run.Started);
            json.WriteNumber("seed", seed);
            json.WriteString("solver", run.Solver);
            json.WriteNumberOrNull("evaluations", run.Budget.MaxEvaluations);
            json.WriteNumberOrNull("time_limit", run.Budget.TimeLimit?.TotalSeconds);
        });
    }

    private string PathOf(string name) => Path.Combine(Location, name);

    private void WriteJson(string name, Action<Utf8JsonWriter> write) => AtomicFile.Write(PathOf(name), stream => Json.Write(stream, write));
}
