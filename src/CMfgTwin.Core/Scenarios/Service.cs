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

    /// <summary>The id of its first calendar, or null if it works round the clock. Setting it leaves it no other.</summary>
    public string? Calendar
    {
        get => Calendars is [var first, ..] ? first : null;
        init => Calendars = value is null ? [] : [value];
    }

    /// <summary>The ids of all its calendars. It works when any of them is open.</summary>
    public IReadOnlyList<string> Calendars { get; init; } = [];

    /// <summary>Planned stops. Unlike outages, they are known in advance.</summary>
    public IReadOnlyList<Stretch> Maintenance { get; init; } = [];

    /// <summary>Its units, each of which does one step at a time.</summary>
    public int Capacity { get; init; } = 1;

    /// <summary>The room in each unit for steps that are done together, or null if it does one step at a time.</summary>
    public double? Batch { get; init; }

    public IReadOnlyList<Setup> Setups { get; init; } = [];

    /// <summary>The family that it is set up for at the start, if any.</summary>
    public string? Family { get; init; }

    /// <summary>The values of attributes that it is set up for at the start.</summary>
    public IReadOnlyDictionary<string, string> Attributes { get; init; } = AttributeValues.None;

    internal string Place => Provider ?? Id;
}
