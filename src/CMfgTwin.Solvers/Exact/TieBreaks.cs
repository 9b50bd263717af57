using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>
/// Steps of no length can share an instant, so their times do not tell which goes first. Where set-ups depend on that,
/// each step gets a rank: its position in the plan's one sequence. Ranks also keep such steps from waiting for each other
/// in a circle, which times alone would allow.
/// </summary>
internal sealed class TieBreaks(CpModel model, Problem problem)
{
    /// <summary>Null until some tie matters.</summary>
    private IntVar[]? ranks;

    public void PutBefore(int first, int second, ILiteral when)
    {
        ranks ??= CreateRanks();
        model.Add(ranks[first] < ranks[second]).OnlyEnforceIf(when);
    }

    /// <summary>All steps by their ranks. Each stands after its predecessors.</summary>
    public IEnumerable<int> Read(CpSolver solver) =>
        Enumerable.Range(0, problem.StepCount).OrderBy(step => ranks is null ? step : solver.Value(ranks[step]));

    private IntVar[] CreateRanks()
    {
        var created = new IntVar[problem.StepCount];
        foreach (var (position, step) in problem.Frozen.Index())
            created[step] = model.NewConstant(position);
        for (var step = 0; step < created.Length; step++)
        {
            if (!problem.IsFrozen(step))
                created[step] = model.NewIntVar(problem.Frozen.Length, created.Length - 1, "");
            foreach (var predecessor in problem.Arcs.Before(step))
                model.Add(created[predecessor] < created[step]);
        }

        return created;
    }
}
