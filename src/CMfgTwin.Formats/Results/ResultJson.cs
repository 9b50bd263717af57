using System.Text.Json;

namespace CMfgTwin.Formats;

/// <summary>The JSON documents of the commands, as printed and as stored.</summary>
internal static class ResultJson
{
    public static void WriteHead(this Utf8JsonWriter json, Scenario scenario)
    {
        json.WriteNumber("version", PlanFile.Version);
        json.WriteString("scenario", scenario.Name);
        ScenarioWriter.WriteUnits(json, scenario.Units);
        json.WriteNumber("seed", scenario.Study.Seed);
    }

    public static void WritePlanning(this Utf8JsonWriter json, Planning planning)
    {
        json.WriteHead(planning.Scenario);
        json.WriteObject("search", () =>
        {
            json.WriteString("solver", planning.Solver);
            json.WriteNumber("evaluations", planning.Front.Evaluations);
            json.WriteBoolean("exact", planning.Front.IsExact);
            json.WriteBoolean("proved_infeasible", planning.Front.IsProvedInfeasible);
            json.WriteBoolean("repeatable", planning.IsRepeatable);
        });
        json.WriteMap("weights", planning.Weights.ByName(), json.WriteNumber);
        if (planning.Scenario.Preference.Ahp is { Count: > 0 } rows) json.WriteNumber("consistency_ratio", Math.Round(new PairwiseMatrix(rows).ConsistencyRatio, 10));
        json.WriteNumber("chosen", 0);
        json.WriteObjects("plans", planning.Plans, ranked => WritePlan(json, ranked));
    }

    public static void WriteReplication(this Utf8JsonWriter json, Plan plan, Policy policy, Replication replication)
    {
        json.WriteHead(plan.Problem.Scenario);
        json.WriteString("policy", policy.Name);
        json.WriteNumber("replication", replication.Number);
        json.WriteMap("kpis", replication.Kpis.ByName(), json.WriteNumberOrNull);
        json.WriteMap("planned", KpiSheet.Of(plan).ToDictionary(plan.Problem.Scenario).ByName(), json.WriteNumberOrNull);
        json.WriteTrace(replication.Trace);
    }

    public static void WriteStudy(this Utf8JsonWriter json, Planning planning, StudyResult study)
    {
        json.WritePlanning(planning);
        json.WriteBoolean("complete", study.IsComplete);
        json.WriteObjects("results", study.Results, result =>
        {
            json.WriteNumber("plan", 0);
            json.WriteString("policy", result.Policy);
            json.WriteNumber("replications", result.Replications);
            json.WriteMap("planned", result.Planned.ByName(), json.WriteNumberOrNull);
            json.WriteMap("kpis", result.Kpis.ByName(), json.WriteStatistic);
            json.WriteObjects("orders", result.Orders, order => WriteOrder(json, order));
        });
    }

    /// <summary>A statistic's parts under the names that JSON and CSV share.</summary>
    public static (string Key, double? Value)[] Parts(this Statistic statistic) =>
    [
        ("n", statistic.N), ("mean", statistic.Mean), ("sd", statistic.Sd), ("ci_low", statistic.CiLow), ("ci_high", statistic.CiHigh),
        ("min", statistic.Min), ("p50", statistic.P50), ("p90", statistic.P90), ("p95", statistic.P95), ("max", statistic.Max),
    ];

    public static (string Key, double? Value)[] Parts(this Chance? chance) =>
        [("n", chance?.N ?? 0), ("mean", chance?.Mean), ("ci_low", chance?.CiLow), ("ci_high", chance?.CiHigh)];

    private static void WriteStatistic(this Utf8JsonWriter json, string key, Statistic statistic) => json.WriteMap(key, statistic.Parts(), json.WriteNumberOrNull);

    private static void WritePlan(Utf8JsonWriter json, RankedPlan ranked)
    {
        var plan = ranked.Plan;
        json.WriteBoolean("feasible", plan.IsFeasible);
        json.WriteNumber("utility", ranked.Utility);
        json.WriteMap("objectives", plan.Objectives.ByName(), (name, value) =>
            json.WriteMap(name, [("low", value.Low), ("nominal", value.Nominal), ("high", value.High)], json.WriteNumber));
        json.WriteObjects("breaches", plan.Breaches, breach =>
        {
            json.WriteString("key", breach.Key);
            json.WriteNumber("limit", breach.Limit);
            json.WriteNumber("value", breach.Value);
            json.WriteNumber("by", breach.By);
            json.WriteNumberOrNull("best_possible", breach.BestPossible);
        });
        json.WriteValues("declined", plan.Declined, json.WriteStringValue);
        json.WriteOperations("operations", plan.Operations);
    }

    private static void WriteOrder(Utf8JsonWriter json, OrderResult order)
    {
        json.WriteString("id", order.Id);
        json.WriteBoolean("urgent", order.IsUrgent);
        json.WriteNumberOrNull("due", order.Due);
        json.WriteNumberOrNull("planned", order.PlannedCompletion);
        json.WriteMap("on_time", order.OnTime.Parts(), json.WriteNumberOrNull);
        json.WriteStatistic("completion", order.Completion);
    }
}
