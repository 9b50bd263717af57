namespace CMfgTwin.Studies;

/// <summary>A remedy before it is tried.</summary>
/// <param name="Kind">What it changes.</param>
/// <param name="Scenario">With the change.</param>
/// <param name="Settings">They make the same change to the scenario's file.</param>
internal sealed record Change(RemedyKind Kind, Scenario Scenario, IReadOnlyList<string> Settings)
{
    public string? Service { get; init; }

    public string? Order { get; init; }

    /// <summary>Further services that get the same, such as the people without whom a machine cannot work.</summary>
    public IReadOnlyList<string> With { get; init; } = [];

    /// <summary>How many units it adds.</summary>
    public int Units { get; init; }

    /// <summary>The working time that it adds to the service, in the scenario's unit.</summary>
    public IReadOnlyList<Stretch> Hours { get; init; } = [];

    /// <summary>The order's new weight.</summary>
    public double? Weight { get; init; }

    /// <summary>The order's new date.</summary>
    public double? Due { get; init; }

    /// <summary>What it brings forward.</summary>
    public IReadOnlyList<EarlierSupply> Supplies { get; init; } = [];

    public IEnumerable<string> Services => Service is null ? [] : [Service, .. With];

    /// <summary>Changes with the same subject are one remedy in several strengths.</summary>
    public (RemedyKind, string?, string?, string) Subject =>
        (Kind, Service, Order, string.Join('\n', Supplies.Select(supply => supply.Key)));

    /// <summary>A stronger change of the same subject must gain so many times as much to be preferred.</summary>
    public double Size => Math.Max(1, Units) * (1 + With.Count);
}

/// <summary>Something that an order waits for, and that comes sooner. Instants are in the scenario's unit.</summary>
/// <param name="Key">Its place in the scenario's file.</param>
/// <param name="From">When it is expected now.</param>
/// <param name="To">When it is to come.</param>
internal sealed record EarlierSupply(string Key, double From, double To)
{
    /// <summary>The id of the material, for a receipt or a purchase.</summary>
    public string? Material { get; init; }

    /// <summary>The id of the order, for its release or the delay of that.</summary>
    public string? Order { get; init; }

    /// <summary>Whether it is a delay that is done away with. It then comes at its time, and no sooner.</summary>
    public bool IsDelay { get; init; }
}
