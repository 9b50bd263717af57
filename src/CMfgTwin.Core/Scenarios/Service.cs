namespace CMfgTwin.Core;

/// <summary>A machine, or a supplier's capacity, that does steps.</summary>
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

    /// <summary>The id of its calendar, or null if it works round the clock.</summary>
    public string? Calendar { get; init; }

    /// <summary>Planned stops. Unlike outages, they are known in advance.</summary>
    public IReadOnlyList<Stretch> Maintenance { get; init; } = [];

    /// <summary>Its units, each of which does one step at a time.</summary>
    public int Capacity { get; init; } = 1;

    public IReadOnlyList<Setup> Setups { get; init; } = [];

    /// <summary>The family that it is set up for at the start, if any.</summary>
    public string? Family { get; init; }

    internal string Place => Provider ?? Id;
}

/// <summary>The change from one family of steps to the next. An end that is null stands for any other family.</summary>
public sealed record Setup(string? From, string? To, Estimate Time)
{
    public Estimate Cost { get; init; } = 0;
}

/// <summary>What is known of a site, or of another place such as a depot.</summary>
public sealed record Provider(string Id)
{
    /// <summary>Its coordinates on a plane, in the unit of distance that the logistics use.</summary>
    public (double X, double Y)? Position { get; init; }

    /// <summary>From 0 to 1: how far the times of its steps are long or short together in one future.</summary>
    public double Correlation { get; init; }
}

/// <summary>The terms on which a service does a step. Time and cost are per piece; the ratings run from 0 to 1.</summary>
public sealed record Offer(Estimate Time)
{
    public Estimate Cost { get; init; } = 0;

    /// <summary>Added once to each operation, whatever the quantity.</summary>
    public double FixedTime { get; init; }

    /// <inheritdoc cref="FixedTime"/>
    public double FixedCost { get; init; }

    public double Quality { get; init; } = 1;

    public double Reliability { get; init; } = 1;

    public double Flexibility { get; init; } = 1;

    /// <summary>An operation's length in ticks, given the time of one piece.</summary>
    internal double TicksFor(double timePerPiece, double pieces) => Ticks.From(timePerPiece, pieces) + Ticks.From(FixedTime);

    internal double NominalTicks(double pieces) => TicksFor(Time.Nominal, pieces);

    internal double CostFor(double costPerPiece, double pieces) => costPerPiece * pieces + FixedCost;
}
