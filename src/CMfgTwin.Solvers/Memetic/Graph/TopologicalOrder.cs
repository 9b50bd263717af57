namespace CMfgTwin.Solvers;

/// <summary>Keeps a sequence in which each step stands after all that it waits for, touching only the stretch that a move upsets.</summary>
internal sealed class TopologicalOrder(Problem problem, int[] sequence, UnitQueues queues)
{
    /// <summary>For each step, the number of the latest drag that had to take it along.</summary>
    private readonly long[] tiedIn = new long[problem.StepCount + 1];
    private readonly int[] held = new int[problem.StepCount];

    /// <summary>The sequence as it was at the last <see cref="Keep"/>, between the first and the last position that has changed since.</summary>
    private readonly int[] kept = new int[problem.StepCount];
    private int firstChanged = int.MaxValue;
    private int lastChanged = -1;
    private long drags;

    /// <summary>Nobody stands after all steps.</summary>
    public int[] Position { get; } = new int[problem.StepCount + 1];

    /// <summary>How many positions have changed since the last <see cref="Keep"/>, at most.</summary>
    public int Upset => lastChanged < 0 ? 0 : lastChanged - firstChanged + 1;

    public void Load()
    {
        for (var position = 0; position < sequence.Length; position++)
            Position[sequence[position]] = position;
        Position[problem.StepCount] = problem.StepCount;
        Keep();
    }

    public void Keep() => (firstChanged, lastChanged) = (int.MaxValue, -1);

    /// <summary>Goes back to the sequence of the last <see cref="Keep"/>.</summary>
    public void Undo()
    {
        for (var position = firstChanged; position <= lastChanged; position++)
            Position[sequence[position] = kept[position]] = position;
        Keep();
    }

    /// <summary>
    /// To be called when a step has got new neighbours on a unit. Returns false if it now waits for itself; it must then get
    /// its old neighbours back, and be restored again.
    /// </summary>
    public bool TryRestore(int step)
    {
        var (previous, next, nobody) = (queues.Previous[step], queues.Next[step], problem.StepCount);
        if (previous != nobody && Position[previous] > Position[step])
            return TryDrag(step, Position[previous], direction: 1);
        return Position[next] > Position[step] || TryDrag(step, Position[next], direction: -1);
    }

    /// <summary>Carries a step to a position, and with it those on the way that must stay on its far side.</summary>
    private bool TryDrag(int step, int target, int direction)
    {
        var (order, position, tied) = (sequence, Position, tiedIn);
        var neighbour = direction > 0 ? queues.Next : queues.Previous;
        var (from, count) = (position[step], 0);
        var drag = tied[step] = ++drags;
        var passed = order[target];
        Remember(Math.Min(from, target), Math.Max(from, target));
        var free = from;
        for (var turn = from; turn != target + direction; turn += direction)
        {
            var other = order[turn];
            if (tied[other] != drag)
            {
                (order[free], position[other]) = (other, free);
                free += direction;
                continue;
            }

            held[count++] = other;
            tied[neighbour[other]] = drag;
            foreach (var relative in direction > 0 ? problem.Arcs.After(other) : problem.Arcs.Before(other))
                tied[relative] = drag;
        }

        foreach (var other in held.AsSpan(0, count))
        {
            (order[free], position[other]) = (other, free);
            free += direction;
        }

        return tied[passed] != drag;
    }

    private void Remember(int first, int last)
    {
        if (lastChanged < 0)
            (firstChanged, lastChanged) = (first, first - 1);
        if (first < firstChanged)
            sequence.AsSpan(first..firstChanged).CopyTo(kept.AsSpan(first));
        if (last > lastChanged)
            sequence.AsSpan((lastChanged + 1)..(last + 1)).CopyTo(kept.AsSpan(lastChanged + 1));
        (firstChanged, lastChanged) = (Math.Min(first, firstChanged), Math.Max(last, lastChanged));
    }
}
