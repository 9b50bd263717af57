using System.Buffers;

namespace CMfgTwin.Core;

/// <summary>
/// A plan as solvers hold it: an option for each step, and all steps in one sequence that puts each after its
/// predecessors. A service takes its steps in the order in which they stand there, so no solution can deadlock.
/// </summary>
internal sealed class Solution(Problem problem)
{
    /// <summary>Up to this length, sorting by insertion is quicker than merging.</summary>
    private const int LongestInsertionSort = 24;

    public int[] Options { get; } = new int[problem.StepCount];

    public int[] Sequence { get; } = new int[problem.StepCount];

    /// <summary>For each of the problem's choices, the branch taken.</summary>
    public int[] Branches { get; } = new int[problem.Choices.Count];

    /// <summary>One that takes every order, and the routes that are planned or usual. Its options and its sequence are still to be set.</summary>
    public static Solution OnPlannedRoutes(Problem problem)
    {
        var solution = new Solution(problem);
        for (var choice = 0; choice < solution.Branches.Length; choice++)
            solution.Branches[choice] = problem.Choices[choice].Planned;
        return solution;
    }

    /// <summary>The options, with the skipping one for each step that the choices leave out. The buffer is used only if there are choices.</summary>
    public int[] OptionsInForce(int[]? buffer = null)
    {
        if (Branches.Length == 0)
            return Options;
        buffer ??= new int[Options.Length];
        for (var step = 0; step < Options.Length; step++)
            buffer[step] = problem.Choices.Takes(this, step) ? Options[step] : problem.SkipOf(step);
        return buffer;
    }

    public void CopyFrom(Solution other)
    {
        other.Options.AsSpan().CopyTo(Options);
        other.Sequence.AsSpan().CopyTo(Sequence);
        other.Branches.AsSpan().CopyTo(Branches);
    }

    public Solution Clone()
    {
        var clone = new Solution(problem);
        clone.CopyFrom(this);
        return clone;
    }

    /// <summary>
    /// Sorts steps by their starts or their ends. Equal ones keep their order, so the plan stays the same.
    /// It is quick where they are nearly sorted already.
    /// </summary>
    public static void SortBy(ReadOnlySpan<double> times, Span<int> sequence)
    {
        var scratch = ArrayPool<int>.Shared.Rent(sequence.Length / 2 + 1);
        MergeSort(times, sequence, scratch);
        ArrayPool<int>.Shared.Return(scratch);
    }

    private static void MergeSort(ReadOnlySpan<double> times, Span<int> sequence, Span<int> scratch)
    {
        if (sequence.Length <= LongestInsertionSort)
        {
            InsertionSort(times, sequence);
            return;
        }

        var middle = sequence.Length / 2;
        MergeSort(times, sequence[..middle], scratch);
        MergeSort(times, sequence[middle..], scratch);

        // The steps before all of the second half stay where they are.
        var free = middle;
        while (free > 0 && times[sequence[free - 1]] > times[sequence[middle]])
            free--;
        var waiting = scratch[..(middle - free)];
        sequence[free..middle].CopyTo(waiting);
        for (int left = 0, right = middle; left < waiting.Length; free++)
        {
            var takesRight = right < sequence.Length && times[sequence[right]] < times[waiting[left]];
            sequence[free] = takesRight ? sequence[right++] : waiting[left++];
        }
    }

    private static void InsertionSort(ReadOnlySpan<double> times, Span<int> sequence)
    {
        for (var next = 1; next < sequence.Length; next++)
        {
            var (step, position) = (sequence[next], next);
            for (; position > 0 && times[sequence[position - 1]] > times[step]; position--)
                sequence[position] = sequence[position - 1];
            sequence[position] = step;
        }
    }
}
