namespace CMfgTwin.Formats;

/// <summary>The work of one machine, person or tool in a period: what is under way, and then the rest by its start.</summary>
internal sealed record WorkList(string Service, Stretch Period, IReadOnlyList<WorkEntry> Entries);

/// <summary>One line of a work list. Times are in the scenario's unit, and an end is null where none is in sight.</summary>
internal abstract record WorkEntry(string Service, int? Unit, double Start, double? End);

/// <summary>The service is down, or has maintenance.</summary>
internal sealed record StopEntry(Stoppage Stoppage) : WorkEntry(Stoppage.Service, Stoppage.Unit, Stoppage.Start, Stoppage.End);

internal enum WorkStatus
{
    Planned,
    Running,

    /// <summary>It has begun, and waits for a repair.</summary>
    Paused,
}

/// <summary>A step or its set-up. On a helper's list, its service is the one that is helped.</summary>
/// <param name="Operation">What is done, where and when.</param>
/// <param name="Order">Whose step it is.</param>
/// <param name="Customer">Whose due date counts: the order itself, or the one that a made order goes into.</param>
internal sealed record JobEntry(Operation Operation, PlannedOrder Order, PlannedOrder Customer)
    : WorkEntry(Operation.Service, Operation.Unit, Operation.Start, Operation.End)
{
    public bool IsSetup { get; init; }

    public WorkStatus Status { get; init; }

    /// <summary>Those to start. They are more than the order has where this step or a later one loses some.</summary>
    public double Pieces { get; init; }

    /// <summary>Null unless some of them are made.</summary>
    public double? PiecesLeft { get; init; }

    public IReadOnlyList<SetupChange> Changes { get; init; } = [];

    public IReadOnlyList<Waypoint> From { get; init; } = [];

    public IReadOnlyList<Waypoint> To { get; init; } = [];

    /// <summary>How long its parts must then wait, as to cool or to age. Null if they may go on at once.</summary>
    public double? Wait { get; init; }

    /// <summary>The other steps of its batch.</summary>
    public IReadOnlyList<StepAddress> BatchMates { get; init; } = [];

    /// <summary>What it takes at its start.</summary>
    public IReadOnlyList<Supply> Materials { get; init; } = [];
}
