namespace CMfgTwin.Core;

/// <summary>A step that a problem leaves to be planned. Times are in the scenario's unit.</summary>
public sealed class OpenStep
{
    private OpenStep(Problem problem, Solution routes, int number)
    {
        var (step, order) = (problem.Steps[number].Step, problem.Steps[number].Order.Order);
        (Order, Step, Pass, IsUrgent) = (order.Id, step.Id, step.Pass, order.IsUrgent);
        Due = order.HasDue ? Ticks.ToUnits(order.Due) : null;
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

    /// <summary>At least one. A service with set-ups has one for each of its units.</summary>
    public IReadOnlyList<OpenOption> Options { get; }

    internal static IReadOnlyList<OpenStep> AllOf(Problem problem)
    {
        var routes = Solution.OnPlannedRoutes(problem);
        return [.. Enumerable.Range(0, problem.StepCount).Select(step => new OpenStep(problem, routes, step))];
    }
}

/// <summary>One way to do an open step.</summary>
public sealed class OpenOption
{
    internal OpenOption(Problem problem, int step, int option)
    {
        var terms = problem.TermsOf(step, option);
        (Service, Offer) = (problem.Model.Network.Services[terms.Service].Id, terms.Offer);
        Time = Ticks.ToUnits(problem.Nominal.Duration[option]);
        Cost = Offer.CostFor(Offer.Cost.Nominal, problem.Steps[step].Order.Order.Terms.Quantity);
    }

    public string Service { get; }

    /// <summary>Its estimates and ratings, for one piece.</summary>
    public Offer Offer { get; }

    /// <summary>The nominal time of the whole operation.</summary>
    public double Time { get; }

    /// <summary>The nominal cost of the whole operation, without trips and set-ups.</summary>
    public double Cost { get; }
}
