namespace CMfgTwin.Simulation;

/// <summary>What the timing of a step or a set-up depends on, beside its length.</summary>
/// <param name="Lane">Where it is done.</param>
/// <param name="Splits">Whether it pauses outside the shifts.</param>
/// <param name="NominalLength">In ticks. Work that is not split starts only where this fits.</param>
/// <param name="Family">What it leaves its unit set up for.</param>
internal readonly record struct Work(Lane Lane, bool Splits, double NominalLength, int Family)
{
    /// <summary>Whether a unit whose work on it is spoilt must be set up before it tries again.</summary>
    public bool NeedsSetupToRestart => Lane.Setups?.Between(Family, Family) is not null;

    /// <summary>What is left of it after an outage. That needs an open hour, but no room in the shift.</summary>
    public Work Rest => this with { Splits = true, NominalLength = 1 };

    public static Work SetupOn(Lane lane, Changeover setup) => new(lane, Splits: true, setup.TimeAt(Level.Nominal), Family: 0);

    public double FirstStart(double ready) => Lane.FirstStart(ready, Splits, NominalLength);

    /// <summary>How much of so much work, done between two instants, lies in closed hours.</summary>
    public double OvertimeIn(double start, double end, double length) => Splits ? 0 : length - Lane.OpenBetween(start, end);

    public double EndOf(double start, double length) => Lane.EndOf(start, Splits, length);
}
