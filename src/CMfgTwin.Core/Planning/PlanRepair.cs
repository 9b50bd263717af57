namespace CMfgTwin.Core;

/// <summary>Makes the plan in force whole again, changing as little as can be. It is also where a re-plan starts from.</summary>
internal sealed class PlanRepair
{
    private readonly Problem problem;
    private readonly Solution solution;
    private readonly Timetable forecast;
    private int planned;

    private PlanRepair(Problem problem)
    {
        this.problem = problem;
        (solution, forecast) = (new Solution(problem), new Timetable(problem, problem.Nominal));
        problem.PlannedOption.CopyTo(solution.Options, 0);
        problem.PlannedSequence.CopyTo(solution.Sequence, 0);
        planned = problem.PlannedSequence.Length;
    }

    private Span<int> Sequence => solution.Sequence.AsSpan(0, planned);

    public static Solution Complete(Problem problem)
    {
        var repair = new PlanRepair(problem);
        repair.MoveStepsOffGoneServices();
        for (var step = 0; step < problem.StepCount; step++)
            if (repair.solution.Options[step] == Problem.None) repair.InsertUrgent(step);
        return repair.solution;
    }

    private void MoveStepsOffGoneServices()
    {
        forecast.Clear();
        foreach (var step in Sequence)
        {
            if (solution.Options[step] == Problem.None) solution.Options[step] = forecast.SoonestOption(step, solution.Options);
            forecast.Append(step, solution.Options);
        }
    }

    private void InsertUrgent(int step)
    {
        // Sorted by end, all that the step waits for stands before all that it may overtake, so no cycle can arise.
        Solution.SortBy(forecast.End, Sequence);
        var best = (End: Ticks.Never, Option: Problem.None, Position: 0);
        for (var option = problem.FirstOption[step]; option < problem.FirstOption[step + 1]; option++)
        {
            var (position, start) = PlaceOn(problem.ServiceOf[option], forecast.ReadyTime(step, option, solution.Options));
            var end = forecast.EndOf(option, start);
            if (end < best.End) best = (end, option, position);
        }

        Array.Copy(solution.Sequence, best.Position, solution.Sequence, best.Position + 1, planned++ - best.Position);
        (solution.Sequence[best.Position], solution.Options[step]) = (step, best.Option);
        forecast.Compute(solution.Options, Sequence);
    }

    /// <summary>Behind earlier urgent work, and ahead of the ordinary work that would not be over when the step is ready.</summary>
    private (int Position, double Start) PlaceOn(int service, double ready)
    {
        var position = planned;
        for (var index = planned - 1; index >= 0; index--)
        {
            var other = solution.Sequence[index];
            if (problem.ServiceOf[solution.Options[other]] != service) continue;
            if (forecast.End[other] <= ready || problem.Steps[other].Order.Order.IsUrgent) return (position, Ticks.Later(ready, forecast.End[other]));
            position = index;
        }

        return (position, Ticks.Later(ready, problem.Nominal.ServiceFree[service]));
    }
}
