namespace CMfgTwin.Simulation;

/// <summary>What the timing of a step or a set-up depends on, beside its length.</summary>
/// <param name="Lane">Where it is done, with the hours in which its helpers are open too.</param>
/// <param name="Splits">Whether it pauses outside the shifts.</param>
/// <param name="NominalLength">In ticks. Work that is not split starts only where this fits.</param>
/// <param name="Family">What it leaves its unit set up for.</param>
internal readonly record struct Work(Lane Lane, bool Splits, double NominalLength, int Family)
{
    /// <summary>All of its option's. Those for the set-up alone take no part in a step's work.</summary>
    public Helper[] Helpers { get; init; } = [];

    public bool IsSetup { get; private init; }

    /// <summary>Whether a unit whose work on it is spoilt must be set up before it tries again.</summary>
    public bool NeedsSetupToRestart => Lane.Setups?.Between(Family, Family) is not null;

    /// <summary>What is left of it after an outage. That needs an open hour, but no room in the shift.</summary>
    public Work Rest => this with { Splits = true, NominalLength = 1 };

    public static Work SetupOf(RecipeOption option, Changeover setup) =>
        new(option.SetupLane, Splits: true, setup.TimeAt(Level.Nominal), Family: 0) { Helpers = option.Helpers, IsSetup = true };

    public double FirstStart(double ready) => Lane.FirstStart(ready, Splits, NominalLength);

    /// <summary>How much of so much work, done between two instants, lies in the closed hours of one of its units.</summary>
    public double OvertimeIn(Lane ofUnit, double start, double end, double length) =>
        Splits ? 0 : Ticks.Later(0, length - ofUnit.OpenBetween(start, end));

    public double EndOf(double start, double length) => Lane.EndOf(start, Splits, length);
}
