namespace CMfgTwin.Solvers;

/// <summary>A step goes to another place. Along its unit it passes some steps of the critical path; to another unit or option it passes none.</summary>
internal readonly record struct TabuMove(QueuePlace To, int FirstPassed = 0, int Passed = 0);

/// <summary>The move with the least value so far. Of equal ones, each is kept with the same chance.</summary>
internal struct BestMove()
{
    private int ties;

    public TabuMove Move { get; private set; }

    public double Value { get; private set; } = double.PositiveInfinity;

    public readonly bool IsFound => ties > 0;

    /// <summary>The rival must be no worse.</summary>
    public void Challenge(in TabuMove rival, double value, RandomStream random)
    {
        ties = value < Value ? 1 : ties + 1;
        Value = value;
        if (ties == 1 || random.Below(ties) == 0)
            Move = rival;
    }
}
