namespace CMfgTwin.Core;

/// <summary>How parts travel between places: providers, and others such as a depot.</summary>
public sealed record Logistics
{
    /// <summary>Where material starts, or null if it is at hand everywhere.</summary>
    public string? Origin { get; init; }

    /// <summary>Where an order must arrive to be complete, or null if it is complete when its last step ends.</summary>
    public string? Destination { get; init; }

    /// <summary>The trip between places that no route joins.</summary>
    public Trip? Default { get; init; }

    public IReadOnlyList<Route> Routes { get; init; } = [];

    /// <summary>Distance per time unit. With it, places that have coordinates need no route.</summary>
    public double? Speed { get; init; }

    public double CostPerDistance { get; init; }
}

/// <summary>Serves both directions, unless the reverse is listed too.</summary>
public sealed record Route(string From, string To, Trip Trip);

/// <summary>The time and price of one trip, whatever the quantity.</summary>
public sealed record Trip(Estimate Time)
{
    public Estimate Cost { get; init; } = 0;
}
