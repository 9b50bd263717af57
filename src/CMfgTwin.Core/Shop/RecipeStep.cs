namespace CMfgTwin.Core;

/// <summary>A step with the links that bring its parts and take them on. The key names its random draws.</summary>
internal sealed record RecipeStep(string Id, ulong Key, RecipeOption[] Options, int[] Inbound, int[] Outbound)
{
    /// <summary>Null unless the step is repeated.</summary>
    public int? Pass { get; init; }

    /// <summary>The routes that it lies on, from the outermost.</summary>
    public Branch[] Needs { get; init; } = [];

    public int Family { get; init; }

    public bool Splits { get; init; }

    public bool IsInspected { get; init; }

    /// <inheritdoc cref="LaidStep.PiecesPerOrdered"/>
    public double PiecesPerOrdered { get; init; } = 1;

    /// <summary>The pieces that the scenario's state has as made. They are never made again.</summary>
    public double Done { get; init; }

    /// <summary>Whether a pin ties it to a service or a start. Its order and its routes must then be taken.</summary>
    public bool IsPinned { get; init; }

    public PinnedStart? Pin { get; init; }

    /// <summary>Null where it needs nothing but its parts and what is in stock.</summary>
    public Awaited? Awaited { get; init; }

    /// <summary>In ticks. It starts no earlier.</summary>
    public double Release { get; init; }

    /// <summary>The same for a look back, which may reach before time 0. A release of 0 is none.</summary>
    public double EarliestStart => Release == 0 ? -Ticks.Never : Release;

    /// <summary>The later of its release and its pinned start.</summary>
    public double NotBefore => Pin is null ? Release : Ticks.Later(Release, Pin.Start);

    /// <summary>The room that each piece takes in a batch.</summary>
    public double Size { get; init; } = 1;

    /// <summary>As it is written. Batches go by it, also in a shop without set-ups.</summary>
    public string? FamilyName { get; init; }

    /// <summary>The pieces that it has to work on in an order of that quantity.</summary>
    public double PiecesFor(double quantity) => quantity * PiecesPerOrdered - Done;

    /// <summary>The room that it takes in a batch, in an order of that quantity.</summary>
    public double RoomFor(double quantity) => Size * PiecesFor(quantity);

    /// <summary>Whether two steps may be done together under their options, if there is room.</summary>
    public bool MayShareBatchWith(RecipeOption option, RecipeStep other, RecipeOption otherOption) =>
        option.Lane == otherOption.Lane
        && FamilyName == other.FamilyName
        && Splits == other.Splits
        && option.WorkLane.Hours == otherOption.WorkLane.Hours
        && (option.WorkLane.Setups is null || Family == other.Family);
}

/// <summary>A start in ticks, and the position of its pin in the scenario.</summary>
internal sealed record PinnedStart(int Position, double Start);
