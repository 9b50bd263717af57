namespace CMfgTwin.Core;

/// <summary>A method that finds plans. The twin calls it from several threads at once.</summary>
public interface ISolver
{
    /// <summary>The word that selects it.</summary>
    string Name { get; }

    /// <summary>
    /// Always returns a plan: when cancelled, the best so far. Unless the budget has a time limit, the result depends on
    /// the problem, the number of evaluations and the seed alone.
    /// </summary>
    Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default);
}
