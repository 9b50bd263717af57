namespace CMfgTwin.Solvers;

/// <summary>What the search may not undo yet: options that steps have left, and pairs of steps whose order it has reversed.</summary>
internal sealed class TabuList(Problem problem)
{
    /// <summary>Pairs share cells by their hash. Few are tabu at one time, so they rarely meet.</summary>
    private const int PairBits = 13;

    private readonly int[] optionUntil = new int[problem.OptionCount];
    private readonly int[] pairUntil = new int[1 << PairBits];
    private int now;

    public void Clear()
    {
        Array.Clear(optionUntil);
        Array.Clear(pairUntil);
        now = 0;
    }

    public void Tick() => now++;

    public void ForbidOption(int option, int tenure) => optionUntil[option] = now + tenure;

    public bool ForbidsOption(int option) => optionUntil[option] > now;

    /// <summary>Keeps a step that has passed some others, forwards or backwards, from passing any of them again.</summary>
    public void ForbidReturn(int step, ReadOnlySpan<int> passed, bool forwards, int tenure)
    {
        foreach (var other in passed)
            pairUntil[forwards ? CellOf(step, other) : CellOf(other, step)] = now + tenure;
    }

    public bool ForbidsPassing(int step, ReadOnlySpan<int> others, bool forwards)
    {
        foreach (var other in others)
        {
            if (pairUntil[forwards ? CellOf(other, step) : CellOf(step, other)] > now)
                return true;
        }

        return false;
    }

    private static int CellOf(int first, int second) =>
        (int)((((ulong)first << 32) + (ulong)second) * Hashing.GoldenGamma >> (64 - PairBits));
}
