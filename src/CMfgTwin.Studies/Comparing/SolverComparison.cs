namespace CMfgTwin.Studies;

/// <summary>Runs solvers on one scenario with the same budget and seeds, as the compare command does.</summary>
public sealed class SolverComparison(Scenario scenario, params IEnumerable<ISolver> solvers)
{
    /// <summary>For each run. Its threads are the runs at one time.</summary>
    public Budget Budget { get; init; } = Budget.Evaluations(Comparison.DefaultEvaluations);

    /// <summary>How many each solver gets, from 1 on.</summary>
    public int Seeds { get; init; } = Comparison.DefaultSeeds;

    /// <summary>Objectives are scaled over the fronts of all runs, so scores compare only within one call.</summary>
    /// <exception cref="InputException">The scenario is not valid.</exception>
    public IReadOnlyList<SolverScore> Run(CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Seeds, 1);
        var result = new Comparison([Contest.Of(scenario)], [.. solvers]) { Budget = Budget, Seeds = Seeds }.Run(cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        return [.. result.Contests.SelectMany(contest => contest.Scores).Select(score => new SolverScore(score.Run.Solver, score.Run.Seed, score.Hypervolume, score.Gd, score.Igd, score.Run.Evaluations, score.Run.Seconds))];
    }
}

/// <summary>How one run did. More hypervolume is better, and less of the generational distance and its inverse.</summary>
public sealed record SolverScore(string Solver, long Seed, double Hypervolume, double Gd, double Igd, long Evaluations, double Seconds);
