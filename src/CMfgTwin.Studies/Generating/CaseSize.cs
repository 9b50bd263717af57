namespace CMfgTwin.Studies;

/// <summary>The size of an invented scenario. What is null takes the family's own value.</summary>
internal sealed record CaseSize
{
    public int? Orders { get; init; }

    public int? Steps { get; init; }

    public int? Providers { get; init; }

    /// <summary>For each provider, or where a family has none, for each step.</summary>
    public int? Services { get; init; }

    /// <summary>The kinds of work.</summary>
    public int? Kinds { get; init; }

    public int? UrgentOrders { get; init; }

    public int? Outages { get; init; }

    /// <summary>The least and the greatest share by which an interval's end lies from its most likely value.</summary>
    public (double Least, double Most)? Fluctuation { get; init; }
}
