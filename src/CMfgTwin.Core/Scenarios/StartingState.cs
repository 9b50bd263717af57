namespace CMfgTwin.Core;

/// <summary>What has happened before planning begins.</summary>
public sealed record StartingState
{
    /// <summary>The instant from which to plan.</summary>
    public double Now { get; init; }

    public IReadOnlyList<PastWork> Finished { get; init; } = [];

    public IReadOnlyList<PastWork> Running { get; init; } = [];

    public IReadOnlyList<PastOutage> Down { get; init; } = [];

    internal bool Any => Now > 0 || Finished.Count + Running.Count + Down.Count > 0;
}

/// <summary>A step that is finished or running. Of several options on its service, it has the first.</summary>
public sealed record PastWork(string Order, string Step, string Service)
{
    /// <summary>From 1. By default the first that is not listed before it.</summary>
    public int? Pass { get; init; }

    /// <summary>From 1, on a service with a capacity above one.</summary>
    public int? Unit { get; init; }

    /// <summary>By default its nominal time before its end; and for a running step, now.</summary>
    public double? Start { get; init; }

    /// <summary>Of a finished step. By default its nominal time after its start; and without that, as late as can be.</summary>
    public double? End { get; init; }
}

/// <summary>An outage that is going on.</summary>
public sealed record PastOutage(string Service)
{
    /// <summary>By default now.</summary>
    public double? Since { get; init; }

    /// <summary>Counted from its start, or null if it never ends.</summary>
    public Estimate? Duration { get; init; }

    /// <summary>How many units it takes, or null for all.</summary>
    public int? Units { get; init; }
}

/// <summary>Ties a step to a service, to a start, or to both.</summary>
public sealed record Pin(string Order, string Step)
{
    /// <summary>Without it, the service holds for every pass and the start for the first.</summary>
    public int? Pass { get; init; }

    public string? Service { get; init; }

    public double? Start { get; init; }
}
