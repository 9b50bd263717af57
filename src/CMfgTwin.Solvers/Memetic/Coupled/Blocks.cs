namespace CMfgTwin.Solvers;

/// <summary>
/// Runs of steps that stay together in a <see cref="StepList"/>. Steps are numbered after their predecessors, so no
/// step outside a run of numbers has to come between two inside it.
/// </summary>
internal sealed class Blocks
{
    /// <summary>Each step is a block of its own.</summary>
    public Blocks(Problem problem)
        : this(problem, _ => false) { }

    /// <summary>The two steps of each arc that ties share a block, unless a frozen step would be in it.</summary>
    public Blocks(Problem problem, Func<Arc, bool> ties)
    {
        First = [.. Enumerable.Range(0, problem.StepCount)];
        Last = [.. First];
        for (var step = 0; step < problem.StepCount; step++)
        {
            foreach (var arc in problem.Arcs.Into(step))
            {
                if (ties(arc) && !Enumerable.Range(arc.From, step - arc.From + 1).Any(problem.IsFrozen))
                    Unite(First[arc.From], step);
            }
        }
    }

    /// <summary>Per step, the first of its block.</summary>
    public int[] First { get; }

    /// <summary>Per step, the last of its block.</summary>
    public int[] Last { get; }

    public bool IsAlone(int step) => First[step] == Last[step];

    private void Unite(int first, int last)
    {
        First.AsSpan(first..(last + 1)).Fill(first);
        Last.AsSpan(first..(last + 1)).Fill(last);
    }
}
