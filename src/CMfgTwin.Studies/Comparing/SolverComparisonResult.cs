namespace CMfgTwin.Studies;

/// <summary>How some solvers did on one scenario.</summary>
public sealed class SolverComparisonResult
{
    internal SolverComparisonResult(ComparisonResult result)
    {
        var contest = result.Contests[0];
        Runs = [.. contest.Scores.Select(score => new SolverScore(score, contest.Contest.Problem))];
        Tests = [.. SolverTest.AllOf(result.Solvers, result.Contests)];
    }

    /// <summary>One for each seed and solver.</summary>
    public IReadOnlyList<SolverScore> Runs { get; }

    /// <summary>One for each pair of solvers.</summary>
    public IReadOnlyList<SolverTest> Tests { get; }
}
