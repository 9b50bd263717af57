namespace CMfgTwin.Formats;

/// <summary>Reads what this program's plan files hold beyond the operations: the utilities, and how the search went.</summary>
internal static class PlanningReader
{
    public static Planning Read(Fields keys, PlanFile file, Scenario scenario) =>
        keys["search"].Object(search => Read(keys, search, file, scenario));

    private static Planning Read(Fields keys, Fields search, PlanFile file, Scenario scenario)
    {
        var problem = Problem.From(scenario);
        var utilities = keys["plans"].Objects(plan => plan["utility"].Number() ?? 0);
        var ranked = utilities.Select((utility, position) => new RankedPlan(file.ToPlan(problem, position), utility)).ToList();
        var front = new Front(ranked.Select(entry => entry.Plan))
        {
            Evaluations = search["evaluations"].WholeNumber() ?? 0,
            IsExact = search["exact"].Flag() ?? false,
            LimitsRuledOut = search["proved_infeasible"].Flag() ?? false,
        };
        foreach (var (objective, bound) in GoalReader.ReadByObjective(search["bounds"]))
            front.Proved[objective] = bound;
        return new Planning(scenario, ranked, front)
        {
            Solver = search["solver"].Text(),
            IsRepeatable = search["repeatable"].Flag() ?? true,
            Robust = keys["robust"].Object(ReadRobustCheck),
            NoteOnModes = keys["note_on_modes"].Text(),
            Changes = ChangeFormat.Read(keys),
        };
    }

    private static RobustCheck? ReadRobustCheck(Fields keys)
    {
        if (keys["measure"].Word<RiskMeasure>("measure") is not { } measure)
            return null;
        var kpi = keys["kpi"].Word<Kpi>("KPI") ?? default;
        var replications = keys["replications"].WholeNumber() ?? 0;
        return new RobustCheck(measure, kpi, keys["value"].Number(), keys["nominal_plan_value"].Number(), replications);
    }
}
