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
        (this.problem, solution, times, inForce) = (problem, new Solution(problem), new Timetable(problem, problem.Nominal), new int[problem.StepCount]);
        for (var choice = 0; choice < solution.Branches.Length; choice++) solution.Branches[choice] = problem.Choices[choice].Planned;
        Array.Fill(inForce, Problem.None);
        times.Clear();
        waitingFor = [.. Enumerable.Range(0, problem.StepCount).Select(step => problem.Arcs.Before(step).Length)];
        ready.UnionWith(Enumerable.Range(0, problem.StepCount).Where(step => waitingFor[step] == 0));
        PassOver();
        foreach (var step in problem.Frozen.Where(step => inForce[step] == Problem.None)) Place(step, problem.FirstOption[step]);
    }

    public bool IsComplete => placed == problem.StepCount;

    /// <summary>Each way to do each step whose predecessors are placed, at nominal values.</summary>
    public IReadOnlyList<Placement> ListPlacements() =>
    [
        .. ready.SelectMany(step => Enumerable.Range(problem.FirstOption[step], problem.OptionCountOf(step)).Select(option =>
        {
            var (order, start, terms) = (problem.Steps[step].Order.Order, times.StartIfAppended(step, option, inForce), problem.TermsOf(step, option));
            var operation = Operation.Of(problem.Model, problem.Steps[step], terms, problem.Model.Network.Lanes[terms.Lane].FirstUnit, start, times.EndOf(step, option, start));
            return new Placement(operation with { Unit = null }, problem.Nominal.Cost[option], order.HasDue ? Ticks.ToUnits(order.Due) : null, (problem, step, option));
        })),
    ];

    /// <exception cref="ArgumentException">Its step is placed already, or it is for another problem.</exception>
    public void Place(Placement placement)
    {
        ArgumentNullException.ThrowIfNull(placement);
        if (placement.Key.Problem != problem || !ready.Contains(placement.Key.Step)) throw new ArgumentException("The step is not ready to be placed.", nameof(placement));
        Place(placement.Key.Step, placement.Key.Option);
    }

    /// <exception cref="InvalidOperationException">Some step is not placed.</exception>
    public Plan Build() => IsComplete ? new Plan(problem, solution.Clone()) : throw new InvalidOperationException($"{problem.StepCount - placed} steps are not placed yet.");

    private void Place(int step, int option)
    {
        Append(step, option, option);
        PassOver();
    }

    /// <summary>The steps that are on no route taken hold a place in the sequence too.</summary>
    private void PassOver()
    {
        while (problem.Choices.Count > 0 && ready.FirstOrDefault(step => !problem.Choices.Takes(solution, step), Problem.None) is not Problem.None and var skipped)
            Append(skipped, problem.FirstOption[skipped], problem.SkipOf(skipped));
    }

    private void Append(int step, int option, int optionInForce)
    {
        (solution.Sequence[placed++], solution.Options[step], inForce[step]) = (step, option, optionInForce);
        times.Append(step, inForce);
        ready.Remove(step);
        foreach (var successor in problem.Arcs.After(step))
            if (--waitingFor[successor] == 0) ready.Add(successor);
    }
}

/// <summary>One way to go on with a plan that is being built.</summary>
public sealed class Placement
{
    internal Placement(Operation operation, double cost, double? due, (Problem, int, int) key) => (Operation, Cost, Due, Key) = (operation, cost, due, key);

    /// <summary>With the times that it would get.</summary>
    public Operation Operation { get; }

    /// <summary>Of the operation alone, without trips and set-ups.</summary>
    public double Cost { get; }

    /// <summary>That of its order, if it has a date.</summary>
    public double? Due { get; }

    internal (Problem Problem, int Step, int Option) Key { get; }
}
