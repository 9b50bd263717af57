namespace CMfgTwin.Formats;

/// <summary>An operation that was read from a row.</summary>
/// <param name="Row">That row.</param>
/// <param name="Operation">On the scenario's clock.</param>
/// <param name="Start">The cell that its start is from.</param>
/// <param name="Written">What the row held when it was written, if that is known.</param>
internal sealed record SheetStep(Row Row, Operation Operation, SheetTime Start, WrittenStep? Written)
{
    /// <summary>Whether it differs from what was written. False where that is not known.</summary>
    public bool IsEdited { get; init; }

    /// <summary>The column that its end is from.</summary>
    public PlanColumn EndColumn { get; init; }

    public bool HasNewStart => Written is not null && !Start.Reading.IsAsWritten;

    public bool HasNewService => Written is not null && Operation.Service != Written.Operation.Service;

    /// <summary>The column to look at first, if something is wrong with the step.</summary>
    public PlanColumn EditedColumn => HasNewService && !HasNewStart ? PlanColumn.Service : Start.Column;

    public string Name => $"{Operation.Order}/{Operation.Step}";

    /// <summary>As far as its cell can tell.</summary>
    public bool StartsAt(double time) =>
        CheckSheet.Same(time, Operation.Start) || Math.Abs(time - Operation.Start) <= Start.Reading.Blur;
}
