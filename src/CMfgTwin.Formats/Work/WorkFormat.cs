using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CMfgTwin.Solvers;

namespace CMfgTwin.Formats;

/// <summary>A study's or a comparison's work as data, from which any process of the same engine can run its chunks.</summary>
internal static class WorkFormat
{
    private const int Version = 1;

    /// <summary>Tells one document from any other.</summary>
    public static Guid IdOf(ReadOnlySpan<byte> document) => new(SHA256.HashData(document).AsSpan(0, 16));

    public static byte[] Write(IWorkload work) =>
        Json.ToBytes(json =>
        {
            json.WriteNumber("version", Version);
            json.WriteString("engine", RunInfo.EngineVersion);
            if (work is StudyWork study)
                json.WriteObject("study", () => WriteStudy(json, study));
            else if (work is Comparison comparison)
                json.WriteObject("comparison", () => WriteComparison(json, comparison));
        });

    /// <exception cref="InputException">The document is not valid, or is for another engine.</exception>
    public static IWorkload Read(byte[] document, string source)
    {
        var errors = new ErrorList(JsonTree.Parse(Encoding.UTF8.GetString(document), source));
        var work = errors.Root.Object<IWorkload>(keys =>
        {
            FormatVersion.Check(keys["version"], Version);
            if (keys["engine"].Text() != RunInfo.EngineVersion)
            {
                throw new InputException(
                    source,
                    $"this is work for engine {keys["engine"].Text()}, and this is {RunInfo.EngineVersion}."
                );
            }

            return keys["study"].IsGiven
                ? keys["study"].Object(ReadStudy)
                : keys["comparison"].Required("{...}").Object(ReadComparison);
        });
        errors.ThrowIfAny();
        return work;
    }

    public static void WriteScenarios(this Utf8JsonWriter json, IEnumerable<Scenario> scenarios) =>
        json.WriteObjects("scenarios", scenarios, scenario => ScenarioWriter.Write(json, scenario));

    public static List<Scenario> ReadScenarios(Fields keys) =>
        keys["scenarios"].List(item => ScenarioFile.FromDocument(item.Node ?? MapNode.Of(default), "scenario", []));

    private static void WriteStudy(Utf8JsonWriter json, StudyWork study)
    {
        var plans = study.Candidates.Select(candidate => candidate.Plan).Distinct().ToList();
        var problems = plans.Select(plan => plan.Problem).Distinct().ToList();
        json.WriteNumber("seed", study.Seed);
        json.WriteBoolean("rows", study.KeepsRows);
        json.WriteBoolean("causes", study.TracesCauses);
        json.WriteScenarios(problems.Select(problem => problem.Scenario));
        json.WriteObjects("plans", plans, plan =>
        {
            json.WriteNumber("scenario", problems.IndexOf(plan.Problem));
            json.WriteOperations("operations", plan.Operations, null);
        });
        json.WriteObjects("candidates", study.Candidates, candidate =>
        {
            json.WriteNumber("plan", plans.IndexOf(candidate.Plan));
            json.WriteString("policy", candidate.Policy.Name);
            json.WriteIfGiven("solver", candidate.Policy.Solver?.Name);
        });
    }

    private static StudyWork ReadStudy(Fields keys)
    {
        var problems = ReadScenarios(keys).ConvertAll(Problem.From);
        var plans = keys["plans"]
            .Objects(plan => Plan.From(Pick(plan["scenario"], problems), plan["operations"].List(OperationFormat.Read)));
        var candidates = keys["candidates"]
            .Objects(candidate => new StudyCandidate(
                0,
                Pick(candidate["plan"], plans),
                Policy.Named(
                    candidate["policy"].Text() ?? "",
                    SolverCatalog.Create(candidate["solver"].Text() ?? SolverCatalog.Names[0])
                )
            ));
        return candidates.Count > 0
            ? new StudyWork(candidates, keys["seed"].WholeNumber() ?? 0, keys["rows"].Flag() ?? false)
            {
                TracesCauses = keys["causes"].Flag() ?? true,
            }
            : throw new InputException("candidates", "there are none.");
    }

    private static void WriteComparison(Utf8JsonWriter json, Comparison comparison)
    {
        json.WriteScenarios(comparison.Contests.Select(contest => contest.Problem.Scenario));
        json.WriteValues("replans", comparison.Contests, contest => json.WriteBooleanValue(contest.Problem.IsReplan));
        json.WriteValues("solvers", comparison.Solvers.Select(solver => solver.Name), json.WriteStringValue);
        json.WriteNumber("seeds", comparison.Seeds);
        json.WriteNumber("seed", comparison.FirstSeed);
        json.WriteIfGiven("evaluations", comparison.Budget.MaxEvaluations);
        json.WriteIfGiven("time_limit", comparison.Budget.TimeLimit?.TotalSeconds);
    }

    private static Comparison ReadComparison(Fields keys) =>
        new(
            [
                .. ReadScenarios(keys)
                    .Zip(keys["replans"].List(flag => flag.Flag() ?? false), (scenario, isReplan) =>
                        isReplan ? Contest.AtFirstDisruption(scenario) : Contest.Of(scenario)
                    ),
            ],
            keys["solvers"].List(name => SolverCatalog.Create(name.Text() ?? ""))
        )
        {
            Seeds = keys["seeds"].Count() ?? 0,
            FirstSeed = keys["seed"].WholeNumber() ?? 0,
            Budget = new Budget
            {
                MaxEvaluations = keys["evaluations"].WholeNumber(),
                TimeLimit = keys["time_limit"].Number() is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            },
        };

    private static T Pick<T>(Field position, List<T> items) =>
        items.ElementAtOrDefault(position.Count() ?? -1)
        ?? throw new InputException(position.Path.ToString(), "there is none at this position.");
}
