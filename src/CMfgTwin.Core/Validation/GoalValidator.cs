namespace CMfgTwin.Core;

/// <summary>Checks a scenario's objectives, limits and preference.</summary>
internal static class GoalValidator
{
    public static void Check(Scenario scenario, Faults faults)
    {
        var root = KeyPath.Root;
        if (scenario.Objectives.All(objective => objective == Objective.Changes))
            faults.Add(root["objectives"], $"there is nothing to plan for. List at least one objective, such as makespan.");
        foreach (var (index, objective) in scenario.Objectives.Index())
            if (scenario.Objectives.Take(index).Contains(objective)) faults.Add(root["objectives"].At(index), $"{objective.Name()} is listed twice. Remove one.");

        foreach (var (objective, limit) in scenario.Limits)
        {
            if (objective.MoreIsBetter()) faults.Share(root["limits"][objective.Name()], limit);
            else faults.Amount(root["limits"][objective.Name()], limit, double.MaxValue);
        }

        if (scenario.LimitsAt == Level.Low) faults.Add(root["limits_at"], $"limits cannot be held at the low values. Choose from nominal, high.");
        CheckWeights(scenario, root["preference"]["weights"], faults);
    }

    private static void CheckWeights(Scenario scenario, KeyPath path, Faults faults)
    {
        var weights = scenario.Preference.Weights;
        foreach (var (objective, weight) in weights)
        {
            faults.Amount(path[objective.Name()], weight);
            if (objective != Objective.Changes && !scenario.Objectives.Contains(objective))
                faults.Add(path[objective.Name()], $"{objective.Name()} is not among the objectives ({string.Join(", ", scenario.Objectives.Select(Names.Name))}). Add it to them, or remove its weight.");
        }

        if (weights.Count > 0 && weights.Values.All(weight => weight == 0)) faults.Add(path, $"all weights are 0. Give at least one objective a weight.");
    }
}
