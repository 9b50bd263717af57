namespace CMfgTwin.Simulation;

/// <summary>One step of a <see cref="ReplayProgram"/>.</summary>
/// <param name="Order">The position of its order in the scenario.</param>
/// <param name="State">The step as it stands at the start, with its planned option.</param>
/// <param name="Work">What its timing depends on.</param>
/// <param name="Slot">The row in which it waits for its parts.</param>
/// <param name="Earliest">Before this it cannot start, even if it has all its parts.</param>
/// <param name="Supplies">The parts that no step of the program makes, with when each leaves.</param>
/// <param name="Onward">Where its own parts go.</param>
internal sealed record ReplayStep(
    int Order,
    StepState State,
    Work Work,
    int Slot,
    double Earliest,
    (double Departure, ReplayMove Move)[] Supplies,
    ReplayMove[] Onward
)
{
    public RecipeOption Option { get; } = State.Planned;

    public double Pieces { get; } = State.Pieces;

    public double PlannedStart { get; } = State.FirstPlannedStart;

    public DrawKey TimeKey { get; } = DrawKey.StepTime(State.Order.Order, State.Step);

    /// <summary>The slots that hold the completions of the orders that it awaits.</summary>
    public int[] AwaitedOrders { get; init; } = [];

    /// <summary>The positions among <see cref="ReplayProgram.Receipts"/> of the deliveries that it awaits.</summary>
    public int[] AwaitedReceipts { get; init; } = [];

    /// <summary>
    /// Its only onward move, if that has no wait and no trip, and finds its slot empty.
    /// Its ends go straight there.
    /// </summary>
    public ReplayMove? Handover { get; } = Onward is [{ Trip: null, Wait: null, IsFirst: true } move] ? move : null;

    /// <summary>The unit on which it is under way at the start, if it is.</summary>
    public UnitState? Unit { get; } = State.IsUnderWay ? State.Start.Unit : null;
}

/// <summary>A part's way into a slot. The first to arrive there replaces what an earlier step left behind.</summary>
/// <param name="Trip">Null where none is needed.</param>
/// <param name="Key">Names the trip's time.</param>
/// <param name="Slot">That of the step that needs it, or of its order's completion.</param>
/// <param name="IsFirst">Whether the program has put nothing into the slot for that step yet.</param>
internal sealed record ReplayMove(Estimate? Trip, DrawKey Key, int Slot, bool IsFirst)
{
    /// <summary>The wait before the trip and its name, if it has one.</summary>
    public (Estimate Time, DrawKey Key)? Wait { get; init; }
}
