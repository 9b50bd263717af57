namespace CMfgTwin.Core;

/// <summary>Steps of a scenario's state that are, or were, done together.</summary>
internal sealed class PastBatch
{
    public List<PastOperation> Members { get; } = [];

    /// <summary>As some member states it, in the scenario's unit.</summary>
    public double? Start { get; private set; }

    /// <inheritdoc cref="Start"/>
    public double? End { get; private set; }

    /// <summary>As some member states it, from 1.</summary>
    public int? Unit { get; private set; }

    /// <summary>Puts each of one service's operations into a batch, be it one of its own.</summary>
    public static void Form(IEnumerable<PastOperation> operations, Network network, List<PastConflict> conflicts)
    {
        var all = new List<PastBatch>();
        foreach (var operation in operations.OrderBy(operation => operation.Stated.Unit is null))
        {
            var batch = all.Find(batch => batch.RunsOnUnitOf(operation, network));
            if (batch?.ConflictWith(operation, network) is { } conflict)
                conflicts.Add(conflict);
            batch ??= all.Find(batch => batch.MayHold(operation) && batch.ConflictWith(operation, network) is null);
            if (batch is null)
                all.Add(batch = new PastBatch());
            batch.Add(operation);
        }
    }

    private static bool Differ<T>(T? one, T? other)
        where T : struct => one is not null && other is not null && !one.Equals(other);

    private static double RoomOf(PastOperation operation) => operation.Laid.Step.Size * operation.Pieces;

    private void Add(PastOperation operation)
    {
        Members.Add(operation);
        operation.Batch = this;
        Start ??= operation.Stated.Start;
        End ??= operation.Stated.End;
        Unit ??= operation.Stated.Unit;
    }

    /// <summary>Whether both are running, and are known to be on one unit.</summary>
    private bool RunsOnUnitOf(PastOperation operation, Network network)
    {
        if (operation.IsFinished || Members[0].IsFinished)
            return false;
        return network.Services[operation.Lane.Service].Capacity == 1 || (Unit is not null && Unit == operation.Stated.Unit);
    }

    /// <summary>
    /// Finished steps were together only if a stated time shows it.
    /// Running ones are, unless something speaks against it.
    /// </summary>
    private bool MayHold(PastOperation operation)
    {
        var stated = operation.Stated;
        if (operation.IsFinished != Members[0].IsFinished || Differ(Unit, stated.Unit) || Differ(End, stated.End))
            return false;
        return !operation.IsFinished || (Start is not null && Start == stated.Start) || (End is not null && End == stated.End);
    }

    private PastConflict? ConflictWith(PastOperation operation, Network network)
    {
        var (first, service) = (Members[0], operation.Stated.Service);
        var both = $"{operation.Name} runs in one batch with {first.Name} on {service}";
        if (Differ(Start, operation.Stated.Start))
            return new(operation, "start", $"{both}, which started at {Start}. Give both the same start.");
        if (DifferenceBetween(first, operation, network) is { } difference)
            return new(operation, "step", $"{both}, but they differ in {difference}. Remove one.");
        var room = Members.Sum(RoomOf) + RoomOf(operation);
        if (operation.Lane.HasRoomFor(room))
            return null;
        return new(operation, "step", $"{both}, which would take {Rounding.Tidy(room)} of {operation.Lane.Batch}. Remove one.");
    }

    private static string? DifferenceBetween(PastOperation one, PastOperation other, Network network)
    {
        int SetupOf(PastOperation operation) => network.Families.Of(operation.Order, operation.Laid.Step);
        if (one.Laid.Step.Family != other.Laid.Step.Family)
            return "their families";
        if (one.Splits != other.Splits)
            return "\"split\"";
        return one.Lane.Setups is not null && SetupOf(one) != SetupOf(other) ? "their attributes" : null;
    }
}
