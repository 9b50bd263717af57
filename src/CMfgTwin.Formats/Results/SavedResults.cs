using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>Reads a results folder back.</summary>
internal sealed class SavedResults
{
    public SavedResults(string location)
    {
        Location = location;
        if (!Has(ResultFiles.Manifest))
        {
            throw new Location(location).Exception(
                Directory.Exists(location)
                    ? $"there are no results here: {ResultFiles.Manifest} is missing."
                    : "there is no such folder. Name a results folder."
            );
        }

        Run = Read(ResultFiles.Manifest, keys =>
        {
            var started = keys["started"].Required("2026-03-02T08:00:00Z");
            if (
                !DateTimeOffset.TryParse(
                    started.Text(),
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out var time
                ) && started.IsGiven
            )
            {
                started.Reject("this is not a date.");
            }

            return new RunInfo(keys["command"].Text() ?? "", time, keys["solver"].Text() ?? "", Budget.Default)
            {
                Id = keys["run"].Required("20260302-080000-1a2b").Text() ?? "",
            };
        });
    }

    public string Location { get; }

    public RunInfo Run { get; }

    public string PathOf(string name) => Path.Combine(Location, name);

    public bool Has(string name) => File.Exists(PathOf(name));

    /// <summary>Null in a folder that was not written to be resumed.</summary>
    public Ticket? Ticket => Read(ResultFiles.Manifest, keys => keys["job"].IsGiven ? keys["job"].Object(Ticket.Read) : null);

    public string ProgramVersion => Read(ResultFiles.Manifest, keys => keys["program_version"].Text() ?? "");

    public RunResults ReadAll() =>
        new(Run, ReadPlanning(ScenarioFile.Read(PathOf(ResultFiles.Scenario))))
        {
            Study = Has(ResultFiles.Summary) ? Read(ResultFiles.Summary, StudyFormat.Read) : null,
            Examples =
                Has(ResultFiles.Examples) ? Read(ResultFiles.Examples, keys => keys["examples"].Objects(ReadExample))
                : Has(ResultFiles.Trace) ? [Read(ResultFiles.Trace, ReadExample)]
                : [],
        };

    public Planning ReadPlanning(Scenario scenario)
    {
        var file = PlanFile.Read(PathOf(ResultFiles.Plans));
        return Read(ResultFiles.Plans, keys => PlanningReader.Read(keys, file, scenario));
    }

    public List<Scenario> ReadInputs() => Read(ResultFiles.Inputs, WorkFormat.ReadScenarios);

    public List<Table> ReadTables() => Read(ResultFiles.Tables, TableFormat.Read);

    private static Example ReadExample(Fields keys) =>
        new(
            keys["label"].Text() ?? "",
            keys["policy"].Text() ?? "",
            new Replication(
                keys["replication"].WholeNumber() ?? 0,
                StudyFormat.ByKpi(keys["kpis"], value => value.Number()),
                TraceFormat.Read(keys) with
                {
                    Operations = keys["operations"].List(OperationFormat.Read),
                }
            )
        );

    private T Read<T>(string name, Func<Fields, T> read)
    {
        var errors = new ErrorList(Document.Parse(TextFile.Read(PathOf(name)), PathOf(name)));
        var result = errors.Root.Object(keys =>
        {
            FormatVersion.Check(keys["version"], ResultFiles.Version);
            return read(keys);
        });
        errors.ThrowIfAny();
        return result;
    }
}
