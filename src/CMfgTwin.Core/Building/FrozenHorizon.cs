namespace CMfgTwin.Core;

/// <summary>Finds the steps that a re-plan must leave alone, because they are about to start.</summary>
internal static class FrozenHorizon
{
    /// <summary>A step is frozen only if all before it are, in its order and in its lane.</summary>
    public static Problem Apply(Problem problem)
    {
        var until = problem.Now + Ticks.From(problem.Scenario.Study.FrozenHorizon);
        if (until == problem.Now)
            return problem;

        var forecast = new Timetable(problem, problem.Nominal);
        var frozen = new List<StepState>();
        var isFrozen = new bool[problem.StepCount];
        var isOpen = new bool[problem.LaneCount];
        forecast.Clear();
        foreach (var step in problem.PlannedSequence)
        {
            if (
                problem.PlannedOption[step] is not (not Problem.None and var option)
                || problem.RecipeOptionOf[option] != problem.Steps[step].Option
            )
            {
                continue;
            }

            isFrozen[step] =
                !isOpen[problem.LaneOf[option]]
                && problem.Choices.BranchOf(step) == Branch.Always
                && Array.TrueForAll(problem.Arcs.Before(step).ToArray(), predecessor => isFrozen[predecessor])
                && forecast.StartIfAppended(step, option, problem.PlannedOption) < until;
            isOpen[problem.LaneOf[option]] |= !isFrozen[step];
            if (!isFrozen[step])
                continue;
            forecast.Append(step, problem.PlannedOption);
            frozen.Add(problem.Steps[step]);
        }

        return frozen.Count == 0 ? problem : new Problem(problem.State, frozen);
    }
}
