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

    public bool IsSetup { get; init; }

    /// <summary>All that it may have been done under, by its service and the helpers that are stated.</summary>
    public required RecipeOption[] Candidates { get; init; }

    /// <summary>The one of those that is believed. Its lane is its service's first, whichever unit does the work.</summary>
    public required RecipeOption Option { get; set; }

    public Offer Offer => Option.Offer;

    /// <summary>The first lane of its service, with the hours in which its helpers are open too.</summary>
    public Lane Lane => IsSetup ? Option.SetupLane : Option.WorkLane;

    /// <summary>While it is under way: the numbers in the shop of the units that it holds beside its own.</summary>
    public int[] HelperUnits { get; set; } = [];

    /// <summary>The steps that it is done together with, itself included. Null on a service without batches.</summary>
    public PastBatch? Batch { get; set; }

    /// <summary>Whether it stands for its unit's work: it is in no batch, or the first of one.</summary>
    public bool OpensUnit => Batch is null || Batch.Members[0] == this;

    public double Start { get; set; }

    /// <summary>Now, for one that is running.</summary>
    public double End { get; set; }

    /// <summary>Orders steps of no length at one instant: as they are listed, but each after those that it waits for.</summary>
    public int Turn { get; set; }

    /// <summary>From 0, within its service.</summary>
    public int Unit { get; set; } = NoUnit;

    public bool Splits => Laid.Step.Split;

    public double Pieces => Order.Quantity * Laid.PiecesPerOrdered;

    public string Name => $"{Order.Id}/{Stated.Step}";

    /// <summary>A batch lasts as long as its longest member.</summary>
    public double NominalTicks => Batch?.Members.Max(member => member.OwnTicks) ?? OwnTicks;

    /// <summary>What is stated for one member of a batch holds for all.</summary>
    public double? StatedStart => (Stated.Start ?? Batch?.Start) is { } start ? Ticks.From(start) : null;

    /// <inheritdoc cref="StatedStart"/>
    public double? StatedEnd => IsFinished && (Stated.End ?? Batch?.End) is { } end ? Ticks.From(end) : null;

    /// <inheritdoc cref="StatedStart"/>
    public int? StatedUnit => Stated.Unit ?? Batch?.Unit;

    private double OwnTicks => Offer.NominalTicks(Pieces);

    /// <summary>Those that it needs while it is under way.</summary>
    public Helper[] HelpersUnder(RecipeOption option) => IsSetup ? option.Helpers : option.WorkHelpers();
}
