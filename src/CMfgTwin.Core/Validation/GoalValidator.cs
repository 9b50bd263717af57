namespace CMfgTwin.Core;

/// <summary>Checks a scenario's objectives, limits and preference.</summary>
internal static class GoalValidator
{
    /// <summary>Lets 0.14 pass for 1/7.</summary>
    private const double RoundedReciprocal = 0.025;

    public static void Check(Scenario scenario, Faults faults)
    {
        var root = KeyPath.Root;
        if (scenario.Objectives.All(objective => objective == Objective.Changes))
            faults.Add(root["objectives"], $"there is nothing to plan for. List at least one objective, such as makespan.");
        foreach (var (index, objective) in scenario.Objectives.Index())
        {
            if (scenario.Objectives.Take(index).Contains(objective))
                faults.Add(root["objectives"].At(index), $"{objective.Name()} is listed twice. Remove one.");
        }

        foreach (var (objective, limit) in scenario.Limits)
        {
            if (objective.MoreIsBetter())
                faults.Share(root["limits"][objective.Name()], limit);
            else
                faults.Amount(root["limits"][objective.Name()], limit, double.MaxValue);
        }

        if (scenario.LimitsAt == Level.Low)
            faults.Add(root["limits_at"], $"limits cannot be held at the low values. Choose from nominal, high.");
        CheckWeights(scenario, root["preference"]["weights"], faults);
        if (scenario.Preference.Ahp.Count > 0)
            CheckMatrix(scenario, root["preference"]["ahp"], faults);
        if (scenario.Preference.Alpha is not (>= 0 and <= 1))
            faults.Add(root["preference"]["alpha"], $"{scenario.Preference.Alpha} is not between 0 and 1.");
    }

    private static void CheckMatrix(Scenario scenario, KeyPath path, Faults faults)
    {
        var rows = scenario.Preference.Ahp;
        var names = scenario.Objectives.Select(Names.Name).ToList();
        if (scenario.Preference.Weights.Count > 0)
            faults.Add(path, $"there are both weights and a matrix. Keep one of the two.");
        if (rows.Count != names.Count || rows.Any(row => row.Count != names.Count))
        {
            faults.Add(
                path,
                $"the matrix needs a row and a column for each of the {names.Count} objectives, in their order: {string.Join(", ", names)}."
            );
            return;
        }

        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = 0; column < rows.Count; column++)
            {
                var cell = path.At(row).At(column);
                var value = rows[row][column];
                var mirror = rows[column][row];
                if (value is not (>= 1e-3 and <= 1e3))
                {
                    faults.Add(cell, $"{value} is no ratio of importance. Use a number from 1/9 to 9.");
                }
                else if (row == column && value != 1)
                {
                    faults.Add(cell, $"the matrix is not reciprocal: {names[row]} against itself is {value:0.###}. Write 1.");
                }
                else if (column < row && mirror > 0 && Math.Abs(value * mirror - 1) > RoundedReciprocal)
                {
                    faults.Add(
                        cell,
                        $"the matrix is not reciprocal: {names[column]} against {names[row]} is {mirror:0.###}, so this must be {(mirror >= 1 ? "1/" : "")}{Math.Max(mirror, 1 / mirror):0.###}, not {value:0.###}."
                    );
                }
            }
        }
    }

    private static void CheckWeights(Scenario scenario, KeyPath path, Faults faults)
    {
        var weights = scenario.Preference.Weights;
        foreach (var (objective, weight) in weights)
        {
            faults.Amount(path[objective.Name()], weight);
            if (objective != Objective.Changes && !scenario.Objectives.Contains(objective))
            {
                faults.Add(
                    path[objective.Name()],
                    $"{objective.Name()} is not among the objectives ({string.Join(", ", scenario.Objectives.Select(Names.Name))}). Add it to them, or remove its weight."
                );
            }
        }

        if (weights.Count > 0 && weights.Values.All(weight => weight == 0))
            faults.Add(path, $"all weights are 0. Give at least one objective a weight.");
    }
}
