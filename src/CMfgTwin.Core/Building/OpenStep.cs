namespace CMfgTwin.Core;

/// <summary>A step that a problem leaves to be planned. Times are in the scenario's unit.</summary>
public sealed class OpenStep
{
    private OpenStep(Problem problem, Solution routes, int number)
    {
        var step = problem.Steps[number].Step;
        var order = problem.Steps[number].Order.Order;
        Order = order.Id;
        Step = step.Id;
        Pass = step.Pass;
        IsUrgent = order.IsUrgent;
        Due = order.DueInUnits;
        IsOnRoute = problem.Choices.Takes(routes, number);
        Predecessors = [.. problem.Arcs.Before(number)];
        Options = [.. problem.OptionsOf(number).Select(option => new OpenOption(problem, number, option))];
    }

    public string Order { get; }

    public string Step { get; }

    /// <summary>From 1, where the step is repeated.</summary>
    public int? Pass { get; }

    /// <summary>Whether its order came unannounced. A re-plan minimises the lateness of those before all else.</summary>
    public bool IsUrgent { get; }

    /// <summary>That of its order, if it has a date.</summary>
    public double? Due { get; }

    /// <summary>False for a step of a route that is neither planned nor usual. A decoder leaves it out, wherever it stands.</summary>
    public bool IsOnRoute { get; }

    /// <summary>The positions of the open steps that it waits for.</summary>
    public IReadOnlyList<int> Predecessors { get; }

    /// <summary>
    /// At least one. A service with set-ups has one for each of its units, and there is one for each choice of helpers.
    /// On a service with batches, each comes twice: to open a batch, and to join one.
    /// </summary>
    public IReadOnlyList<OpenOption> Options { get; }

    internal static IReadOnlyList<OpenStep> AllOf(Problem problem)
    {
        var routes = Solution.OnPlannedRoutes(problem);
        return [.. Enumerable.Range(0, problem.StepCount).Select(step => new OpenStep(problem, routes, step))];
    }
}
