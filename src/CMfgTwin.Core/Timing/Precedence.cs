namespace CMfgTwin.Core;

/// <summary>Which of a problem's steps wait for which, in both directions.</summary>
internal sealed class Precedence
{
    private readonly int[] firstPredecessor;
    private readonly int[] predecessors;
    private readonly int[] firstSuccessor;
    private readonly int[] successors;
    private readonly Arc[] inbound;
    private readonly Arc[] outbound;

    public Precedence(int stepCount, ReadOnlySpan<Arc> arcs)
    {
        firstPredecessor = new int[stepCount + 1];
        firstSuccessor = new int[stepCount + 1];
        predecessors = new int[arcs.Length];
        successors = new int[arcs.Length];
        inbound = new Arc[arcs.Length];
        outbound = new Arc[arcs.Length];
        foreach (var arc in arcs)
        {
            firstPredecessor[arc.To]++;
            firstSuccessor[arc.From]++;
        }

        for (var step = 1; step <= stepCount; step++)
        {
            firstPredecessor[step] += firstPredecessor[step - 1];
            firstSuccessor[step] += firstSuccessor[step - 1];
        }

        foreach (var arc in arcs)
        {
            var into = --firstPredecessor[arc.To];
            (inbound[into], predecessors[into]) = (arc, arc.From);
            var outOf = --firstSuccessor[arc.From];
            (outbound[outOf], successors[outOf]) = (arc, arc.To);
        }
    }

    public ReadOnlySpan<Arc> Into(int step) =>
        inbound.AsSpan(firstPredecessor[step], firstPredecessor[step + 1] - firstPredecessor[step]);

    public ReadOnlySpan<Arc> OutOf(int step) =>
        outbound.AsSpan(firstSuccessor[step], firstSuccessor[step + 1] - firstSuccessor[step]);

    public ReadOnlySpan<int> Before(int step) =>
        predecessors.AsSpan(firstPredecessor[step], firstPredecessor[step + 1] - firstPredecessor[step]);

    public ReadOnlySpan<int> After(int step) =>
        successors.AsSpan(firstSuccessor[step], firstSuccessor[step + 1] - firstSuccessor[step]);

    /// <summary>Copies an order of all steps, in which one that stands before a step that it waits for follows right after that one.</summary>
    /// <param name="wanted">Each step once.</param>
    /// <param name="sequence">Gets the result.</param>
    /// <param name="waitingFor">Room for a number for each step.</param>
    public void Arrange(ReadOnlySpan<int> wanted, Span<int> sequence, Span<int> waitingFor)
    {
        for (var step = 0; step < waitingFor.Length; step++)
            waitingFor[step] = Before(step).Length + 1;
        var (placed, released) = (0, 0);
        foreach (var step in wanted)
        {
            if (--waitingFor[step] == 0)
                sequence[placed++] = step;
            for (; released < placed; released++)
            {
                foreach (var successor in After(sequence[released]))
                {
                    if (--waitingFor[successor] == 0)
                        sequence[placed++] = successor;
                }
            }
        }
    }
}
