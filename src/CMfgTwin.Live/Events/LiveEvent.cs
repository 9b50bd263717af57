namespace CMfgTwin.Live;

internal enum LiveEventType
{
    StepStarted,
    StepEnded,
    ServiceDown,
    ServiceUp,
    OrderArrived,
    OrderCancelled,
    DueChanged,
    RouteTaken,
    DeliveryCame,
    Tick,
}

/// <summary>Something that the shop reports, by the names of the scenario. Instants are in ticks, and the JSON is as it came.</summary>
internal sealed record LiveEvent(string Id, LiveEventType Type, double At, string Json)
{
    public string? Order { get; init; }

    public string? Step { get; init; }

    public int? Pass { get; init; }

    public string? Service { get; init; }

    /// <summary>From 1.</summary>
    public int? Unit { get; init; }

    /// <summary>Those who help with a step, or some of them. Null where the event does not say.</summary>
    public IReadOnlyList<HeldUnit>? With { get; init; }

    public string? Material { get; init; }

    /// <summary>From 1, among those of the material.</summary>
    public int? Receipt { get; init; }

    /// <summary>How many units fail.</summary>
    public int? Units { get; init; }

    public Estimate? Duration { get; init; }

    public Interruption Interrupted { get; init; }

    /// <summary>The id of the event that began the outage which ends.</summary>
    public string? Outage { get; init; }

    /// <summary>Whether the step failed its inspection.</summary>
    public bool Failed { get; init; }

    public double? Cost { get; init; }

    public double? Due { get; init; }

    /// <summary>From 1.</summary>
    public int? Route { get; init; }

    /// <summary>Null where one of the scenario's own orders is released.</summary>
    public ShopOrder? Arriving { get; init; }
}
