namespace CMfgTwin.Simulation;

/// <summary>In ticks: what a lead time went on, or the sum of several.</summary>
/// <param name="partCount">How many of the <see cref="LeadTimePart"/>s it tells, from the first.</param>
internal sealed class LeadTimeSplit(int partCount)
{
    /// <summary>A shop without waits, helpers, batches and supplies has no other parts, and no holdups.</summary>
    public const int UsualParts = (int)LeadTimePart.Rework + 1;

    public const int AllParts = (int)LeadTimePart.Supply + 1;

    /// <summary>By <see cref="LeadTimePart"/>.</summary>
    public double[] Parts { get; } = new double[partCount];

    /// <summary>Their times lie within the parts.</summary>
    public Dictionary<Holdup, double> Holdups => field ??= [];

    public bool HasHoldups => partCount == AllParts;

    public void Add(LeadTimePart part, double time) => Parts[(int)part] += time;

    public void Blame(Holdup holdup, double time)
    {
        if (time > 0)
            Holdups[holdup] = Holdups.GetValueOrDefault(holdup) + time;
    }

    public void Add(LeadTimeSplit other)
    {
        for (var part = 0; part < Parts.Length; part++)
            Parts[part] += other.Parts[part];
        if (!HasHoldups)
            return;
        foreach (var (holdup, time) in other.Holdups)
            Blame(holdup, time);
    }
}
