namespace CMfgTwin.Core;

/// <summary>When a disruption happens: once, again and again, or first at a set time and then again and again.</summary>
public sealed record Timing
{
    public double? At { get; init; }

    /// <summary>The time from one arrival to the next, or from the end of one outage to the start of the next.</summary>
    public Estimate? Every { get; init; }

    /// <summary>The last instant at which it can recur.</summary>
    public double? Until { get; init; }
}
