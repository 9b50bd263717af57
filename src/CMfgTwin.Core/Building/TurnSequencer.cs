namespace CMfgTwin.Core;

/// <summary>What gives where the turns on the lanes would make steps wait for each other for ever.</summary>
internal enum Deadlock
{
    /// <summary>A step that stands too early on its lane lets those behind it pass.</summary>
    GiveWay,

    /// <summary>A step that stands too late on its lane passes those before it.</summary>
    GoAhead,
}

/// <summary>
/// Turns a wished order of all steps into a sequence, in which each lane keeps the turns that the wish gives it.
/// Where <see cref="Precedence.Arrange"/> lets others pass a step that has to wait, here they wait with it.
/// </summary>
internal sealed class TurnSequencer(Problem problem)
{
    private readonly int[] previous = new int[problem.StepCount];
    private readonly int[] next = new int[problem.StepCount];
    private readonly int[] lastOn = new int[problem.LaneCount];

    /// <summary>Per step, how many are to come of its predecessors, the step before it on its lane, and its wish.</summary>
    private readonly int[] waitingFor = new int[problem.StepCount];

    /// <param name="wanted">Each step once.</param>
    /// <param name="options">Those in force. A step with none keeps no turn.</param>
    /// <param name="sequence">Gets the result.</param>
    /// <param name="deadlock">How to get out of one.</param>
    public void Arrange(int[] wanted, int[] options, int[] sequence, Deadlock deadlock)
    {
        Link(wanted, options);
        var placed = 0;
        foreach (var step in wanted)
            placed = Release(step, sequence, placed);
        for (var position = 0; placed < sequence.Length;)
        {
            while (waitingFor[wanted[position]] == 0)
                position++;
            placed = TakeOutOfLane(PickFromCycle(wanted[position], deadlock), sequence, placed);
        }
    }

    private void Link(int[] wanted, int[] options)
    {
        Array.Fill(lastOn, Problem.None);
        foreach (var step in wanted)
        {
            (previous[step], next[step]) = (Problem.None, Problem.None);
            waitingFor[step] = problem.Arcs.Before(step).Length + 1;
            if (options[step] == Problem.None)
                continue;
            ref var last = ref lastOn[problem.LaneOf[options[step]]];
            if (last != Problem.None)
            {
                (previous[step], next[last]) = (last, step);
                waitingFor[step]++;
            }

            last = step;
        }
    }

    /// <summary>Counts off one thing that a step waits for, and places all that can then go. Returns the count.</summary>
    private int Release(int step, int[] sequence, int placed)
    {
        if (--waitingFor[step] > 0)
            return placed;
        sequence[placed++] = step;
        for (var position = placed - 1; position < placed; position++)
        {
            var done = sequence[position];
            if (next[done] != Problem.None && --waitingFor[next[done]] == 0)
                sequence[placed++] = next[done];
            foreach (var successor in problem.Arcs.After(done))
            {
                if (--waitingFor[successor] == 0)
                    sequence[placed++] = successor;
            }
        }

        return placed;
    }

    /// <summary>Follows what a step waits for until that goes round, and picks the first or the last on a lane.</summary>
    private int PickFromCycle(int step, Deadlock deadlock)
    {
        var seen = new HashSet<int>();
        while (seen.Add(step))
            step = BlockerOf(step);
        while (true)
        {
            var blocker = BlockerOf(step);
            var (stepQueues, blockerQueues) = (IsQueued(step), IsQueued(blocker));
            if (deadlock == Deadlock.GiveWay && stepQueues && !blockerQueues)
                return blocker;
            if (deadlock == Deadlock.GoAhead && !stepQueues && blockerQueues)
                return blocker;
            step = blocker;
        }
    }

    private bool IsQueued(int step) => previous[step] != Problem.None && waitingFor[previous[step]] > 0;

    private int BlockerOf(int step)
    {
        if (IsQueued(step))
            return previous[step];
        foreach (var predecessor in problem.Arcs.Before(step))
        {
            if (waitingFor[predecessor] > 0)
                return predecessor;
        }

        throw new InvalidOperationException("A step waits for nothing, and is not placed.");
    }

    /// <summary>The step then goes as soon as its predecessors have gone.</summary>
    private int TakeOutOfLane(int step, int[] sequence, int placed)
    {
        var (before, after, wasQueued) = (previous[step], next[step], IsQueued(step));
        (previous[step], next[step]) = (Problem.None, Problem.None);
        if (before != Problem.None)
            next[before] = after;
        if (after != Problem.None)
            previous[after] = before;
        if (wasQueued)
            return Release(step, sequence, placed);
        return after == Problem.None ? placed : Release(after, sequence, placed);
    }
}
