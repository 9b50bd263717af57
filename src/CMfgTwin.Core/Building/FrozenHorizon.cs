namespace CMfgTwin.Core;

/// <summary>Finds the steps that a re-plan must leave alone, because they are about to start.</summary>
internal static class FrozenHorizon
{
    /// <summary>A step is frozen only if all before it are, in its order and in its lanes.</summary>
    public static Problem Apply(Problem problem)
    {
        var until = problem.Now + Ticks.From(problem.Scenario.Study.FrozenHorizon);
        if (until == problem.Now)
            return problem;

        var forecast = new Timetable(problem, problem.Nominal);

        // In a coupled shop, later steps may move a start: by joining its batch, or by putting it off.
        var whole = problem.IsCoupled ? new Plan(problem, PlanRepair.Complete(problem)).Times : null;
        var frozen = new List<int>();
        var isFrozen = new bool[problem.StepCount];
        var isOpen = new bool[problem.LaneCount];
        forecast.Clear();
        foreach (var step in problem.PlannedSequence)
        {
            var option = problem.PlannedOption[step];
            if (option == Problem.None || problem.RecipeOptionOf[option] != problem.Steps[step].Option)
                continue;

            var (lane, helpers) = (problem.LaneOf[option], problem.HelpersOf(option));
            isFrozen[step] =
                !isOpen[lane]
                && !IsAnyOpen(helpers, isOpen)
                && problem.Choices.BranchOf(step) == Branch.Always
                && AreAllFrozen(problem.Arcs.Before(step), isFrozen)
                && (whole?.Start[step] ?? forecast.StartIfAppended(step, option, problem.PlannedOption)) < until;
            isOpen[lane] |= !isFrozen[step];
            foreach (var helper in helpers)
                isOpen[helper.Lane] |= !isFrozen[step];
            if (!isFrozen[step])
                continue;
            forecast.Append(step, problem.PlannedOption);
            frozen.Add(step);
        }

        return frozen.Count == 0 ? problem : problem.WithFrozen([.. frozen]);
    }

    private static bool IsAnyOpen(Helper[] helpers, bool[] isOpen) => Array.Exists(helpers, helper => isOpen[helper.Lane]);

    private static bool AreAllFrozen(ReadOnlySpan<int> steps, bool[] isFrozen)
    {
        foreach (var step in steps)
        {
            if (!isFrozen[step])
                return false;
        }

        return true;
    }
}
