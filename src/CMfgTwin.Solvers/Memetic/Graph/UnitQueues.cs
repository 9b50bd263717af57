using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>Each unit's steps in turn, as a linked list. Where a step has no neighbour, the step count stands for nobody.</summary>
internal sealed class UnitQueues
{
    /// <summary>More moves than could ever be taken back.</summary>
    private const int OutOfDate = 1 << 24;

    private readonly int nobody;
    private readonly int[] firsts;

    /// <summary>Per unit, its steps side by side. They are listed anew when somebody asks after a move.</summary>
    private readonly int[][] listed;
    private readonly int[] listedCounts;
    private readonly int[] movesSinceListing;

    public UnitQueues(int stepCount, int unitCount)
    {
        nobody = stepCount;
        firsts = new int[unitCount];
        listed = new int[unitCount][];
        Array.Fill(listed, []);
        listedCounts = new int[unitCount];
        movesSinceListing = new int[unitCount];
        UnitOf = new int[stepCount];
        Previous = new int[stepCount + 1];
        Next = new int[stepCount + 1];
    }

    /// <summary>None for a step that is in no queue, because it is frozen or left out.</summary>
    public int[] UnitOf { get; }

    public int[] Previous { get; }

    public int[] Next { get; }

    public ReadOnlySpan<int> Of(int unit)
    {
        if (movesSinceListing[unit] != 0)
            List(unit);
        return listed[unit].AsSpan(0, listedCounts[unit]);
    }

    /// <summary>The step that follows another on a unit. The first there follows nobody.</summary>
    public int Behind(int unit, int step) => step == nobody ? firsts[unit] : Next[step];

    public void Clear()
    {
        Array.Fill(firsts, nobody);
        Array.Fill(movesSinceListing, OutOfDate);
        Array.Fill(UnitOf, Problem.None);
        Array.Fill(Previous, nobody);
        Array.Fill(Next, nobody);
    }

    /// <summary>Either unit may be none.</summary>
    /// <param name="step">The step that moves.</param>
    /// <param name="unit">Where it goes.</param>
    /// <param name="behind">The step that it follows there.</param>
    /// <param name="takesBack">Whether this undoes the last move that has not been undone.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(int step, int unit, int behind, bool takesBack = false)
    {
        var (oldUnit, previous, next) = (UnitOf[step], Previous[step], Next[step]);
        if (oldUnit != Problem.None)
        {
            Link(oldUnit, previous, next);
            Count(oldUnit, takesBack);
        }

        UnitOf[step] = unit;
        if (unit == Problem.None)
        {
            Previous[step] = Next[step] = nobody;
            return;
        }

        Link(unit, step, Behind(unit, behind));
        Link(unit, behind, step);
        Count(unit, takesBack);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(int unit, int first, int second)
    {
        (Next[first], Previous[second]) = (second, first);
        if (first == nobody)
            firsts[unit] = second;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(int unit, bool takesBack)
    {
        ref var moves = ref movesSinceListing[unit];
        if (takesBack)
            moves = moves > 0 ? moves - 1 : OutOfDate;
        else
            moves = Math.Min(moves + 1, OutOfDate);
    }

    private void List(int unit)
    {
        var count = 0;
        for (var step = firsts[unit]; step != nobody; step = Next[step])
        {
            if (count == listed[unit].Length)
                Array.Resize(ref listed[unit], 2 * count + 16);
            listed[unit][count++] = step;
        }

        (listedCounts[unit], movesSinceListing[unit]) = (count, 0);
    }
}
