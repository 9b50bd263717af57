namespace CMfgTwin.Core;

/// <summary>What a customer asked for: a product, or steps written in place.</summary>
public sealed record Order(string Id)
{
    public string? Product { get; init; }

    public IReadOnlyList<Step> Steps { get; init; } = [];

    public double Quantity { get; init; } = 1;

    /// <summary>For the set-ups of all its steps. They prevail over those of its product.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = AttributeValues.None;

    public double Release { get; init; }

    /// <summary>The ids of the orders that must be complete before it starts.</summary>
    public IReadOnlyList<string> After { get; init; } = [];

    /// <summary>A soft date: lateness is counted from here, or from the deadline where there is none.</summary>
    public double? Due { get; init; }

    /// <summary>How many times its lateness and its flow time count. The cost of its lateness counts once.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The cost of each time unit of lateness.</summary>
    public double LateCost { get; init; }

    /// <summary>A hard limit on its completion.</summary>
    public double? Deadline { get; init; }

    /// <summary>A hard limit on its cost: services, transport and lateness.</summary>
    public double? Budget { get; init; }

    public double? MinQuality { get; init; }

    public double? MinReliability { get; init; }

    /// <summary>What it costs to turn the order down, or null for one that must be taken.</summary>
    public double? DeclineCost { get; init; }

    /// <summary>For an order that makes up a shortfall, the id of the order that uses it.</summary>
    internal string? MadeFor { get; init; }

    /// <summary>Where its steps get their materials from, once an <see cref="Allotment"/> has dealt them out.</summary>
    internal IReadOnlyList<MaterialShare> Shares { get; init; } = [];

    /// <summary>Null unless it is one of the listed orders of an <see cref="Allotment"/>.</summary>
    internal Listing? Listing { get; init; }
}
