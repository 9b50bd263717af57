namespace CMfgTwin.Core;

/// <summary>
/// A plan as solvers hold it: an option for each step, and all steps in one sequence that puts each after its
/// predecessors. A service takes its steps in the order in which they stand there, so no solution can deadlock.
/// </summary>
internal sealed class Solution(int stepCount)
{
    public int[] Options { get; } = new int[stepCount];

    public int[] Sequence { get; } = new int[stepCount];

    public void CopyFrom(Solution other)
    {
        other.Options.AsSpan().CopyTo(Options);
        other.Sequence.AsSpan().CopyTo(Sequence);
    }

    public Solution Clone()
    {
        var clone = new Solution(Options.Length);
        clone.CopyFrom(this);
        return clone;
    }

    /// <summary>
    /// Sorts steps by their starts or their ends. Equal ones keep their order, so the plan stays the same.
    /// It is quick where they are nearly sorted already.
    /// </summary>
    public static void SortBy(ReadOnlySpan<double> times, Span<int> sequence)
    {
        for (var next = 1; next < sequence.Length; next++)
        {
            var (step, position) = (sequence[next], next);
            for (; position > 0 && times[sequence[position - 1]] > times[step]; position--) sequence[position] = sequence[position - 1];
            sequence[position] = step;
        }
    }
}
