namespace CMfgTwin.Core;

/// <summary>A finished or running step of a scenario's state, with what was left unsaid filled in. Times are in ticks.</summary>
internal sealed class PastOperation
{
    public const int NoUnit = -1;

    public required PastWork Stated { get; init; }

    public required bool IsFinished { get; init; }

    public required Order Order { get; init; }

    /// <summary>The position of its step in the order's <see cref="StepLayout"/>.</summary>
    public required int StepNumber { get; init; }

    public required LaidStep Laid { get; init; }

    public required Offer Offer { get; init; }

    /// <summary>The first lane of its service, for the hours and the set-ups.</summary>
    public required Lane Lane { get; init; }

    public double Start { get; set; }

    /// <summary>Now, for one that is running.</summary>
    public double End { get; set; }

    /// <summary>Orders steps of no length at one instant: as they are listed, but each after those that it waits for.</summary>
    public int Turn { get; set; }

    /// <summary>From 0, within its service.</summary>
    public int Unit { get; set; } = NoUnit;

    public bool Splits => Laid.Step.Split;

    public double Pieces => Order.Quantity * Laid.PiecesPerOrdered;

    public double NominalTicks => Offer.NominalTicks(Pieces);

    public double? StatedStart => Stated.Start is { } start ? Ticks.From(start) : null;

    public double? StatedEnd => IsFinished && Stated.End is { } end ? Ticks.From(end) : null;
}
