namespace CMfgTwin.Solvers;

/// <summary>Keeps a sequence in which each step stands after all that it waits for, touching only the stretch that a move upsets.</summary>
internal sealed class TopologicalOrder(Problem problem, int[] sequence, LaneQueues lanes)
{
    private readonly bool[] dragged = new bool[problem.StepCount + 1];
    private readonly int[] held = new int[problem.StepCount];

    public int[] Position { get; } = new int[problem.StepCount + 1];

    public void Load()
    {
        for (var position = 0; position < sequence.Length; position++)
            Position[sequence[position]] = position;
    }

    /// <summary>To be called when a step has got new neighbours on a service.</summary>
    public void Restore(int step)
    {
        var previous = lanes.Previous[step];
        var next = lanes.Next[step];
        var nobody = problem.StepCount;
        if (previous != nobody && Position[previous] > Position[step])
            Drag(step, Position[previous], direction: 1);
        else if (next != nobody && Position[next] < Position[step])
            Drag(step, Position[next], direction: -1);
    }

    /// <summary>Carries a step to a position, and with it those on the way that must stay on its far side.</summary>
    private void Drag(int step, int target, int direction)
    {
        var neighbour = direction > 0 ? lanes.Previous : lanes.Next;
        var (count, free) = (1, Position[step]);
        (held[0], dragged[step]) = (step, true);
        for (var position = free + direction; position != target + direction; position += direction)
        {
            var other = sequence[position];
            var isTied = dragged[neighbour[other]];
            foreach (var relative in direction > 0 ? problem.Arcs.Before(other) : problem.Arcs.After(other))
                isTied |= dragged[relative];
            if (isTied)
                (held[count++], dragged[other]) = (other, true);
            else
                (sequence[free], Position[other], free) = (other, free, free + direction);
        }

        foreach (var other in held.AsSpan(0, count))
        {
            sequence[free] = other;
            Position[other] = free;
            dragged[other] = false;
            free = free + direction;
        }
    }
}
