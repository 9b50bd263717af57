namespace CMfgTwin.Core;

/// <summary>Which of a problem's steps wait for which, in both directions.</summary>
internal sealed class Precedence
{
    private readonly int[] firstPredecessor;
    private readonly int[] predecessors;
    private readonly int[] firstSuccessor;
    private readonly int[] successors;

    public Precedence(int stepCount, List<(int From, int To)> arcs)
    {
        (firstPredecessor, firstSuccessor) = (new int[stepCount + 1], new int[stepCount + 1]);
        (predecessors, successors) = (new int[arcs.Count], new int[arcs.Count]);
        foreach (var (from, to) in arcs)
        {
            firstPredecessor[to]++;
            firstSuccessor[from]++;
        }

        for (var step = 1; step <= stepCount; step++)
        {
            firstPredecessor[step] += firstPredecessor[step - 1];
            firstSuccessor[step] += firstSuccessor[step - 1];
        }

        foreach (var (from, to) in arcs)
        {
            predecessors[--firstPredecessor[to]] = from;
            successors[--firstSuccessor[from]] = to;
        }
    }

    public ReadOnlySpan<int> Before(int step) => predecessors.AsSpan(firstPredecessor[step], firstPredecessor[step + 1] - firstPredecessor[step]);

    public ReadOnlySpan<int> After(int step) => successors.AsSpan(firstSuccessor[step], firstSuccessor[step + 1] - firstSuccessor[step]);
}
