namespace CMfgTwin.Studies;

/// <summary>Runs solvers on one scenario with the same budget and seeds, as the compare command does.</summary>
public sealed class SolverComparison(Scenario scenario, params IEnumerable<ISolver> solvers)
{
    /// <summary>For each run. Its threads are the runs at one time. By default 20,000 evaluations.</summary>
    public Budget Budget { get; init; } = Budget.Evaluations(Comparison.DefaultEvaluations);

    /// <summary>How many each solver gets, from 1 on. By default 10.</summary>
    public int Seeds { get; init; } = Comparison.DefaultSeeds;

    /// <summary>Whether they solve the re-plan at the scenario's first disruption, in place of the first plan.</summary>
    public bool AtFirstDisruption { get; init; }

    /// <summary>Objectives are scaled over the fronts of all runs, so scores compare only within one call.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    /// <exception cref="ArgumentException">There is no solver, or two have one name.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled: runs on unequal budgets tell nothing.</exception>
    public SolverComparisonResult Run(CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Seeds, 1);
        List<ISolver> all = [.. solvers];
        if (all.Count == 0 || all.DistinctBy(solver => solver.Name).Count() < all.Count)
            throw new ArgumentException("A comparison needs solvers, each with a name of its own.");
        var contest = AtFirstDisruption ? Contest.AtFirstDisruption(scenario) : Contest.Of(scenario);
        var result = new Comparison([contest], all) { Budget = Budget, Seeds = Seeds }.Run(cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        return new SolverComparisonResult(result);
    }
}
