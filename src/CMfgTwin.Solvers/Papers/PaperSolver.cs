using System.ComponentModel.DataAnnotations;

namespace CMfgTwin.Solvers;

/// <summary>
/// A population method from one of the papers. Its public properties are its parameters, which users set by name.
/// It runs for its generations, unless the budget has a limit of its own.
/// </summary>
internal abstract class PaperSolver(string name) : ISolver
{
    public string Name => name;

    [Range(2, 5000)]
    public int Population { get; set; }

    [Range(1, 10_000_000)]
    public int Generations { get; set; }

    /// <summary>Whether the plan in force is one of a re-plan's first population.</summary>
    public bool WarmStart { get; set; } = true;

    public Front Solve(Problem problem, Budget budget, long seed, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(budget);
        if (problem.StepCount == 0)
            return new Front([new Plan(problem, new Solution(problem))]) { IsExact = true };
        var run = new PaperRun(problem, budget, Generations, seed, cancellationToken)
        {
            PlanInForce = WarmStart && problem.IsReplan ? PlanRepair.Complete(problem) : null,
        };
        return run.ToFront(Search(run));
    }

    /// <summary>Returns the method's answer, of which the non-dominated plans become the front.</summary>
    protected abstract IEnumerable<Candidate> Search(PaperRun run);
}
