namespace CMfgTwin.Core;

/// <summary>
/// The groups of steps that longest waits tie together. Each is a range of step numbers, with whatever lies between them,
/// so no way leads out of a group and back into it.
/// </summary>
internal sealed class TiedSteps
{
    private readonly Precedence precedence;

    /// <summary>Per step, the first step of its group. A step that nothing ties is a group of its own.</summary>
    private readonly int[] firstOf;

    public TiedSteps(Problem problem)
    {
        precedence = problem.Arcs;
        firstOf = new int[problem.StepCount];
        var arcs = new List<Arc>();
        var reach = -1;
        for (var step = 0; step < firstOf.Length; step++)
        {
            firstOf[step] = step <= reach ? firstOf[step - 1] : step;
            foreach (var arc in precedence.OutOf(step))
            {
                if (problem.HandoverOf(arc).MaxWait == Ticks.Never)
                    continue;
                arcs.Add(arc);
                reach = Math.Max(reach, arc.To);
            }
        }

        Arcs = [.. arcs];
        GroupCount = arcs.Select(arc => firstOf[arc.From]).Distinct().Count();
    }

    /// <summary>Those that have a longest wait.</summary>
    public Arc[] Arcs { get; }

    /// <summary>Of those with several steps.</summary>
    public int GroupCount { get; }

    /// <summary>
    /// Brings the steps of each group together in a sequence: where its first one stood, or else right behind
    /// the last step that it waits for. Other work then never comes between them.
    /// </summary>
    public void Gather(Span<int> sequence)
    {
        // Each group lists its steps in its own range of this array, in their order in the sequence.
        var members = new int[sequence.Length];
        var sizes = new int[sequence.Length];
        var waitingFor = new int[sequence.Length];
        var wanted = new List<int>();
        foreach (var step in sequence)
        {
            var group = firstOf[step];
            if (sizes[group] == 0)
                wanted.Add(group);
            members[group + sizes[group]++] = step;
            foreach (var predecessor in precedence.Before(step))
                waitingFor[group] += firstOf[predecessor] == group ? 0 : 1;
        }

        // A group goes once it has been wanted, and has counted down all that it waits for.
        var ready = new Queue<int>();
        var placed = 0;
        foreach (var next in wanted)
        {
            if (--waitingFor[next] < 0)
                ready.Enqueue(next);
            while (ready.TryDequeue(out var group))
            {
                foreach (var step in members.AsSpan(group, sizes[group]))
                {
                    sequence[placed++] = step;
                    Release(step, waitingFor, ready);
                }
            }
        }
    }

    private void Release(int step, int[] waitingFor, Queue<int> ready)
    {
        foreach (var successor in precedence.After(step))
        {
            var group = firstOf[successor];
            if (group != firstOf[step] && --waitingFor[group] < 0)
                ready.Enqueue(group);
        }
    }
}
