namespace CMfgTwin.Core;

/// <summary>A machine, or a supplier's capacity, that does steps one at a time.</summary>
public sealed record Service(string Id)
{
    /// <summary>The site that it belongs to, or null for a service that is its own provider.</summary>
    public string? Provider { get; init; }

    /// <summary>Its terms for each kind of work that a step may need.</summary>
    public IReadOnlyDictionary<string, Offer> Offers { get; init; } = new Dictionary<string, Offer>();

    /// <summary>The share of its time that other work takes already. It counts in the load balance only.</summary>
    public double Load { get; init; }

    /// <summary>The time that it offers, for the load balance, or null for the makespan.</summary>
    public double? Available { get; init; }

    internal string Place => Provider ?? Id;
}

/// <summary>What is known of a site, or of another place such as a depot.</summary>
public sealed record Provider(string Id)
{
    /// <summary>Its coordinates on a plane, in the unit of distance that the logistics use.</summary>
    public (double X, double Y)? Position { get; init; }
}

/// <summary>The terms on which a service does a step. Time and cost are per piece; the ratings run from 0 to 1.</summary>
public sealed record Offer(Estimate Time)
{
    public Estimate Cost { get; init; } = 0;

    public double Quality { get; init; } = 1;

    public double Reliability { get; init; } = 1;

    public double Flexibility { get; init; } = 1;
}
