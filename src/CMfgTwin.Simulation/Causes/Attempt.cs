namespace CMfgTwin.Simulation;

/// <summary>One try at a step. Times are in ticks.</summary>
internal struct Attempt(StepState step, UnitState unit, double start)
{
    public readonly StepState Step => step;

    public readonly UnitState Unit => unit;

    public readonly double Start => start;

    /// <summary>The logbook's number for the try at the same step before it.</summary>
    public int Earlier { get; init; } = Logbook.None;

    /// <summary>The same for the work before it on its unit.</summary>
    public int Ahead { get; init; } = Logbook.None;

    /// <summary>Null in a shop without waits, helpers, batches and supplies.</summary>
    public AttemptNotes? Notes { get; init; }

    public double End { get; set; }

    public double Worked { get; set; }

    /// <summary>Null while it is under way.</summary>
    public EventKind? Outcome { get; set; }
}
