namespace CMfgTwin.Core;

/// <summary>
/// Builds a plan one step at a time, for a solver of your own. Each step goes behind those that its service has already.
/// It works for any problem, re-plans included. It takes every order, and the routes that are planned or usual.
/// </summary>
public sealed class PlanBuilder
{
    private readonly Problem problem;
    private readonly Solution solution;
    private readonly Timetable times;
    private readonly int[] inForce;
    private readonly int[] waitingFor;
    private readonly SortedSet<int> ready = [];
    private int placed;

    public PlanBuilder(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        this.problem = problem;
        solution = Solution.OnPlannedRoutes(problem);
        times = new Timetable(problem, problem.Nominal);
        inForce = new int[problem.StepCount];
        Array.Fill(inForce, Problem.None);
        times.Clear();
        waitingFor = [.. Enumerable.Range(0, problem.StepCount).Select(step => problem.Arcs.Before(step).Length)];
        ready.UnionWith(Enumerable.Range(0, problem.StepCount).Where(step => waitingFor[step] == 0));
        PassOver();
        foreach (var step in problem.Frozen.Where(step => inForce[step] == Problem.None))
            Place(step, problem.FirstOption[step]);
    }

    public bool IsComplete => placed == problem.StepCount;

    /// <summary>Each way to do each step whose predecessors are placed, at nominal values.</summary>
    public IReadOnlyList<Placement> ListPlacements() =>
        [
            .. ready.SelectMany(step =>
                problem
                    .OptionsOf(step)
                    .Select(option =>
                    {
                        var start = times.StartIfAppended(step, option, inForce);
                        var terms = problem.TermsOf(step, option);
                        var operation = Operation.Of(
                            problem.Model,
                            problem.Steps[step],
                            terms,
                            problem.Model.Network.Lanes[terms.Lane].FirstUnit,
                            start,
                            times.EndOf(step, option, start)
                        );
                        return new Placement(WithHelpers(operation with { Unit = null }, terms), problem, step, option);
                    })
            ),
        ];

    /// <exception cref="ArgumentException">Its step is placed already, or it is for another problem.</exception>
    public void Place(Placement placement)
    {
        ArgumentNullException.ThrowIfNull(placement);
        if (placement.Key.Problem != problem || !ready.Contains(placement.Key.Step))
            throw new ArgumentException("The step is not ready to be placed.", nameof(placement));
        Place(placement.Key.Step, placement.Key.Option);
    }

    /// <exception cref="InvalidOperationException">Some step is not placed.</exception>
    public Plan Build() =>
        IsComplete
            ? new Plan(problem, solution.Clone())
            : throw new InvalidOperationException($"{problem.StepCount - placed} steps are not placed yet.");

    private Operation WithHelpers(Operation operation, RecipeOption terms)
    {
        var held = terms.Helpers.ToLookup(helper => helper.IsForSetup, helper => HeldUnit.Of(problem.Model.Network, helper));
        return operation with { With = [.. held[false]], SetupWith = [.. held[true]] };
    }

    private void Place(int step, int option)
    {
        Append(step, option, option);
        PassOver();
    }

    /// <summary>The steps that are on no route taken hold a place in the sequence too.</summary>
    private void PassOver()
    {
        while (
            problem.Choices.Count > 0
            && ready.FirstOrDefault(step => !problem.Choices.Takes(solution, step), Problem.None)
                is not Problem.None
                    and var skipped
        )
        {
            Append(skipped, problem.FirstOption[skipped], problem.SkipOf(skipped));
        }
    }

    private void Append(int step, int option, int optionInForce)
    {
        solution.Sequence[placed++] = step;
        solution.Options[step] = option;
        inForce[step] = optionInForce;
        times.Append(step, inForce);
        ready.Remove(step);
        foreach (var successor in problem.Arcs.After(step))
        {
            if (--waitingFor[successor] == 0)
                ready.Add(successor);
        }
    }
}
