namespace CMfgTwin.Core;

/// <summary>A time in which a service does no work; or, where the service is null, a whole provider.</summary>
public sealed record Outage(string? Service, Timing Timing)
{
    public string? Provider { get; init; }

    /// <summary>How many of the service's units it takes, or null for all.</summary>
    public int? Units { get; init; }

    /// <summary>In place of a timing: the working time from one failure of a unit to its next.</summary>
    public Estimate? EveryBusy { get; init; }

    /// <summary>Null for an outage that never ends.</summary>
    public Estimate? Duration { get; init; }

    public Interruption Interrupted { get; init; }

    /// <summary>Whether it names the service, or the service's provider.</summary>
    internal bool Hits(Service service) => Service == service.Id || Provider == service.Place;
}

/// <summary>What an outage does to the operation that it finds under way.</summary>
public enum Interruption
{
    /// <summary>It waits, then does the rest.</summary>
    Resume,

    /// <summary>Its work is lost, and a re-plan may move it.</summary>
    Restart,

    /// <summary>It runs to its end.</summary>
    Finish,
}
