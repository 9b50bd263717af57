using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>The JSON documents of the commands, as printed and as stored.</summary>
internal static class ResultJson
{
    public static void WriteVersion(this Utf8JsonWriter json) => json.WriteNumber("version", ResultFiles.Version);

    public static void WriteHead(this Utf8JsonWriter json, Scenario scenario)
    {
        json.WriteVersion();
        json.WriteString("scenario", scenario.Name);
        ScenarioWriter.WriteUnits(json, scenario.Units);
        json.WriteIfGiven("start_date", Dates.Of(scenario)?.Iso(0));
        json.WriteNumber("seed", scenario.Study.Seed);
    }

    public static void WritePlanning(this Utf8JsonWriter json, Planning planning, StudyResult? study = null)
    {
        json.WriteHead(planning.Scenario);
        json.WriteObject("search", () =>
        {
            json.WriteString("solver", planning.Solver);
            json.WriteNumber("evaluations", planning.Front.Evaluations);
            json.WriteBoolean("exact", planning.Front.IsExact);
            json.WriteBoolean("proved_infeasible", planning.Front.IsProvedInfeasible);
            json.WriteBoolean("repeatable", planning.IsRepeatable);
            json.WriteMap("bounds", planning.Front.Bounds.ByName(), json.WriteNumber);
            json.WriteMap(
                "gaps",
                planning.Front.Bounds.Keys.Select(objective => (objective.Name(), planning.Front.GapOf(objective))),
                json.WriteNumberOrNull
            );
        });
        json.WriteMap("weights", planning.Weights.ByName(), json.WriteNumber);
        if (planning.Scenario.Preference.Ahp is { Count: > 0 } rows)
            json.WriteNumber("consistency_ratio", Math.Round(new PairwiseMatrix(rows).ConsistencyRatio, 10));
        if (planning.Robust is { } robust)
        {
            json.WriteObject("robust", () =>
            {
                json.WriteString("measure", robust.Measure.Name());
                json.WriteString("kpi", robust.Kpi.Name());
                json.WriteNumberOrNull("value", robust.Value);
                json.WriteNumberOrNull("nominal_plan_value", robust.NominalValue);
                json.WriteNumber("replications", robust.Replications);
            });
        }

        json.WriteIfGiven("note_on_modes", planning.NoteOnModes);
        json.WriteChanges(planning, study);
        json.WriteNumber("chosen", 0);
        json.WriteObjects("plans", planning.Plans, ranked => WritePlan(json, ranked));
    }

    public static void WriteReplication(this Utf8JsonWriter json, Planning planning, Example example)
    {
        var plan = planning.Chosen;
        json.WriteHead(plan.Problem.Scenario);
        json.WriteChanges(planning);
        json.WriteMap("planned", KpiSheet.Of(plan).ToDictionary(plan.Problem.Scenario).ByName(), json.WriteNumberOrNull);
        json.WriteExample(example, Dates.Of(plan.Problem.Scenario));
    }

    public static void WriteStudy(this Utf8JsonWriter json, Planning planning, StudyResult study)
    {
        json.WritePlanning(planning, study);
        json.WriteValues(
            "answer",
            new Answer(planning, study).Sentences().Select(sentence => $"{sentence.Lead} {sentence.Text}"),
            json.WriteStringValue
        );
        json.WriteResults(study, Dates.Of(planning.Scenario));
    }

    /// <summary>Tables that are about one scenario have its head.</summary>
    public static void WriteTableDocument(this Utf8JsonWriter json, IReadOnlyList<Table> tables, Scenario? scenario = null)
    {
        if (scenario is null)
            json.WriteVersion();
        else
            json.WriteHead(scenario);
        json.WriteTables(tables);
    }

    public static void WriteExample(this Utf8JsonWriter json, Example example, Dates? dates)
    {
        json.WriteString("label", example.Label);
        json.WriteString("policy", example.Policy);
        json.WriteNumber("replication", example.Replication.Number);
        json.WriteMap("kpis", example.Replication.Kpis.ByName(), json.WriteNumberOrNull);
        json.WriteTrace(example.Replication.Trace, dates);
    }

    private static void WritePlan(Utf8JsonWriter json, RankedPlan ranked)
    {
        var plan = ranked.Plan;
        json.WriteBoolean("feasible", plan.IsFeasible);
        json.WriteNumber("utility", ranked.Utility);
        json.WriteMap("objectives", plan.Objectives.ByName(), (name, value) =>
            json.WriteMap(name, [("low", value.Low), ("nominal", value.Nominal), ("high", value.High)], json.WriteNumber)
        );
        json.WriteObjects("breaches", plan.Breaches, breach =>
        {
            json.WriteString("key", breach.Key);
            json.WriteNumber("limit", breach.Limit);
            json.WriteNumber("value", breach.Value);
            json.WriteNumber("by", breach.By);
            json.WriteNumberOrNull("best_possible", breach.BestPossible);
        });
        json.WriteValues("declined", plan.Declined, json.WriteStringValue);
        json.WriteOperations("operations", plan.Operations, Dates.Of(plan.Problem.Scenario));
        json.WriteOperations("setups", plan.Setups, Dates.Of(plan.Problem.Scenario));
        json.WriteSupplies(plan.Supplies, Dates.Of(plan.Problem.Scenario));
    }
}
