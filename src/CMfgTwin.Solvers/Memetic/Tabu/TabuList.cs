namespace CMfgTwin.Solvers;

/// <summary>What the search may not undo yet: options and units that steps have left, and pairs of steps whose order it has reversed.</summary>
internal sealed class TabuList(Problem problem)
{
    /// <summary>Pairs share cells by their hash. Few are tabu at one time, so they rarely meet.</summary>
    private const int PairBits = 13;

    private readonly long[] optionUntil = new long[problem.OptionCount];
    private readonly long[] pairUntil = new long[1 << PairBits];
    private long now;
    private long lastUntil;

    public void Clear()
    {
        // It is quicker to let all tenures run out than to wipe the tables.
        now = lastUntil + 1;
    }

    public void Tick() => now++;

    public void ForbidOption(int option, int tenure) => optionUntil[option] = Until(tenure);

    public bool ForbidsOption(int option) => optionUntil[option] > now;

    /// <summary>Where units share a lane, a step may go on to another of them, but not back. The unit stands in for a second step.</summary>
    public void ForbidUnit(int step, int unit, int tenure) => pairUntil[CellOf(step, problem.StepCount + unit)] = Until(tenure);

    public bool ForbidsUnit(int step, int unit) => pairUntil[CellOf(step, problem.StepCount + unit)] > now;

    /// <summary>Keeps a step that has passed some others, forwards or backwards, from passing any of them again.</summary>
    public void ForbidReturn(int step, ReadOnlySpan<int> passed, bool forwards, int tenure)
    {
        foreach (var other in passed)
            pairUntil[forwards ? CellOf(step, other) : CellOf(other, step)] = Until(tenure);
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

    private long Until(int tenure)
    {
        lastUntil = Math.Max(lastUntil, now + tenure);
        return now + tenure;
    }

    private static int CellOf(int first, int second) =>
        (int)((((ulong)first << 32) + (ulong)second) * Hashing.GoldenGamma >> (64 - PairBits));
}
