namespace CMfgTwin.Solvers;

/// <summary>
/// All steps in one order, with changes that can be taken back. Frozen steps stand first, each step stands after its
/// predecessors, and each block stands together. A step that moves takes along what it must to keep all that true.
/// </summary>
internal sealed class StepList(Problem problem, Blocks blocks)
{
    private readonly int[] kept = new int[problem.StepCount];
    private readonly int[] scratch = new int[problem.StepCount];
    private readonly int[] waitingFor = new int[problem.StepCount];

    /// <summary>Per first step of a block, the number of the last move that took it along.</summary>
    private readonly long[] takenBy = new long[problem.StepCount];
    private long move;

    public int[] Steps { get; } = new int[problem.StepCount];

    /// <summary>Per step.</summary>
    public int[] Position { get; } = new int[problem.StepCount];

    /// <summary>The first position that is not frozen.</summary>
    public int FirstFree { get; } = problem.Frozen.Length;

    /// <summary>The first position that has changed since the list was last kept.</summary>
    public int ChangedFrom { get; private set; } = int.MaxValue;

    /// <summary>One beyond the last such position.</summary>
    public int ChangedUntil { get; private set; }

    /// <summary>The list as it was last kept.</summary>
    public ReadOnlySpan<int> Kept => kept;

    /// <summary>Follows an order of all steps as closely as it may. A block goes where its first step is wanted.</summary>
    public void Arrange(ReadOnlySpan<int> wanted)
    {
        CountWhatBlocksWaitFor();
        problem.Frozen.CopyTo(scratch, 0);
        var (placed, released) = (FirstFree, 0);
        void CountDown(int first)
        {
            if (--waitingFor[first] > 0 || problem.IsFrozen(first))
                return;
            for (var step = first; step <= blocks.Last[first]; step++)
                scratch[placed++] = step;
        }

        foreach (var step in wanted)
        {
            if (blocks.First[step] == step)
                CountDown(step);
            for (; released < placed; released++)
            {
                foreach (var successor in problem.Arcs.After(scratch[released]))
                {
                    if (blocks.First[successor] != blocks.First[scratch[released]])
                        CountDown(blocks.First[successor]);
                }
            }
        }

        scratch.CopyTo(Steps, 0);
        problem.Frozen.CopyTo(kept, 0);
        Note(0, Steps.Length);
    }

    /// <summary>The keys must not fall along an arc, and must be the same throughout a block.</summary>
    public void SortBy(ReadOnlySpan<double> keys)
    {
        Solution.SortBy(keys, Steps.AsSpan(FirstFree));
        Note(FirstFree, Steps.Length);
    }

    /// <summary>Moves a step to about a position, which may lie outside the list.</summary>
    public void Move(int step, int position)
    {
        if (problem.IsFrozen(step))
            return;
        position = Math.Clamp(position, FirstFree, Steps.Length - 1);
        if (position < Position[step])
            PutBefore(step, Steps[position]);
        else
            PutBehind(step, Steps[position]);
    }

    /// <summary>Brings a step forward, with the predecessors that it passes. Nothing happens if it is ahead already.</summary>
    public void PutBefore(int step, int other)
    {
        var (from, last) = (Position[blocks.First[other]], Position[blocks.Last[step]]);
        if (from < FirstFree || from >= Position[blocks.First[step]])
            return;
        takenBy[blocks.First[step]] = ++move;
        var (free, taken) = (last, 0);
        for (var position = last; position >= from; position--)
        {
            var passed = Steps[position];
            if (TakesAlong(passed, problem.Arcs.Before(passed)))
                scratch[taken++] = passed;
            else
                Steps[free--] = passed;
        }

        foreach (var moved in scratch.AsSpan(0, taken))
            Steps[free--] = moved;
        Note(from, last + 1);
    }

    /// <summary>Puts a step back, with the successors that it passes. Nothing happens if it is behind already.</summary>
    public void PutBehind(int step, int other)
    {
        var (from, last) = (Position[blocks.First[step]], Position[blocks.Last[other]]);
        if (from < FirstFree || last <= Position[blocks.Last[step]])
            return;
        takenBy[blocks.First[step]] = ++move;
        var (free, taken) = (from, 0);
        for (var position = from; position <= last; position++)
        {
            var passed = Steps[position];
            if (TakesAlong(passed, problem.Arcs.After(passed)))
                scratch[taken++] = passed;
            else
                Steps[free++] = passed;
        }

        scratch.AsSpan(0, taken).CopyTo(Steps.AsSpan(free));
        Note(from, last + 1);
    }

    /// <summary>Lets two steps change places.</summary>
    public void Swap(int step, int other)
    {
        var (early, late) = Position[step] < Position[other] ? (step, other) : (other, step);
        var lastPassed = Steps[Math.Max(0, Position[blocks.First[late]] - 1)];
        PutBefore(late, early);
        if (Position[lastPassed] > Position[late])
            PutBehind(early, lastPassed);
    }

    /// <summary>Moves each of an order's blocks by a number of positions.</summary>
    public void ShiftOrder(int order, int distance)
    {
        var (first, count) = (problem.FirstStep[order], problem.FirstStep[order + 1] - problem.FirstStep[order]);
        for (var index = 0; index < count; index++)
        {
            // The step that leads the way goes first, so that none is taken along and then moved again.
            var step = distance < 0 ? first + index : first + count - 1 - index;
            if (blocks.First[step] == step)
                Move(step, Position[step] + distance);
        }
    }

    /// <summary>Counts a step as changed, though it stays where it is.</summary>
    public void Touch(int step) => Note(Position[blocks.First[step]], Position[blocks.Last[step]] + 1);

    public void Keep()
    {
        if (ChangedFrom < ChangedUntil)
            Steps.AsSpan(ChangedFrom..ChangedUntil).CopyTo(kept.AsSpan(ChangedFrom));
        (ChangedFrom, ChangedUntil) = (int.MaxValue, 0);
    }

    public void Undo()
    {
        for (var position = ChangedFrom; position < ChangedUntil; position++)
            Position[Steps[position] = kept[position]] = position;
        (ChangedFrom, ChangedUntil) = (int.MaxValue, 0);
    }

    /// <summary>Whether a step goes along with this move. If so, its neighbours on one side do too.</summary>
    private bool TakesAlong(int step, ReadOnlySpan<int> neighbours)
    {
        if (takenBy[blocks.First[step]] != move)
            return false;
        foreach (var neighbour in neighbours)
            takenBy[blocks.First[neighbour]] = move;
        return true;
    }

    /// <summary>Each waits for the arcs from other blocks, and once for being wanted.</summary>
    private void CountWhatBlocksWaitFor()
    {
        Array.Fill(waitingFor, 1);
        for (var step = 0; step < waitingFor.Length; step++)
        {
            foreach (var predecessor in problem.Arcs.Before(step))
                waitingFor[blocks.First[step]] += blocks.First[predecessor] != blocks.First[step] ? 1 : 0;
        }
    }

    private void Note(int from, int until)
    {
        for (var position = from; position < until; position++)
            Position[Steps[position]] = position;
        (ChangedFrom, ChangedUntil) = (Math.Min(ChangedFrom, Math.Max(from, FirstFree)), Math.Max(ChangedUntil, until));
    }
}
