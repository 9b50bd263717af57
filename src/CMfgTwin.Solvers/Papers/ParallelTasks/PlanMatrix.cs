namespace CMfgTwin.Solvers;

internal sealed class PlanMatrix(Solution solution, Periods[] runs) : Candidate(solution)
{
    public Periods[] Runs => runs;

    public MatrixDraft ToDraft() => new(Solution.Clone(), [.. runs]);
}

/// <summary>A matrix that operators are working on. Its solution has options and branches, but no sequence yet.</summary>
internal sealed record MatrixDraft(Solution Solution, Periods[] Runs);
