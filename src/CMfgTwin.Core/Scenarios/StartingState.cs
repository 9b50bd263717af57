namespace CMfgTwin.Core;

/// <summary>What has happened before planning begins.</summary>
public sealed record StartingState
{
    /// <summary>The instant from which to plan.</summary>
    public double Now { get; init; }

    public IReadOnlyList<PastWork> Finished { get; init; } = [];

    public IReadOnlyList<PastWork> Running { get; init; } = [];

    /// <summary>Set-ups that have begun, each under the step that it is for. One with an end is done.</summary>
    public IReadOnlyList<PastWork> SettingUp { get; init; } = [];

    public IReadOnlyList<PastOutage> Down { get; init; } = [];

    /// <summary>Steps that <see cref="Bookings"/> finds listed as running, which cannot be. Plans hold their rest.</summary>
    internal IReadOnlyList<PastWork> SetAside { get; init; } = [];

    internal bool Any => Now > 0 || Finished.Count + Running.Count + SetAside.Count + SettingUp.Count + Down.Count > 0;

    /// <summary>Each step and set-up that it lists.</summary>
    internal IEnumerable<PastWork> AllWork => Finished.Concat(Running).Concat(SettingUp);

    /// <summary>How many of a service's units are down for good.</summary>
    internal int GoneUnitsOf(Service service)
    {
        var forGood = Down.Where(outage => outage.Service == service.Id && outage.IsForGood).ToList();
        var named = forGood.Select(outage => outage.Unit).OfType<int>().Distinct().Count();
        return named + forGood.Where(outage => outage.Unit is null).Sum(outage => outage.Units ?? service.Capacity);
    }
}

/// <summary>A step that is finished or running. Of several options on its service, it has the first.</summary>
public sealed record PastWork(string Order, string Step, string Service)
{
    /// <summary>From 1. By default the first that is not listed before it.</summary>
    public int? Pass { get; init; }

    /// <summary>From 1, on a service with a capacity above one.</summary>
    public int? Unit { get; init; }

    /// <summary>The ids of the services that it holds beside its own. By default the first that can help and are free.</summary>
    public IReadOnlyList<string> With
    {
        get;
        init => field = ValueList<string>.Of(value);
    } = ValueList<string>.Empty;

    /// <summary>By default its nominal time before its end; and for a running step, now.</summary>
    public double? Start { get; init; }

    /// <summary>Of a finished step. By default its nominal time after its start; and without that, as late as can be.</summary>
    public double? End { get; init; }

    /// <summary>Of a running step: the pieces that are made. Only the rest takes time, from now.</summary>
    public double? Done { get; init; }

    /// <summary>Where the scenario lists it, or the step that shows it. Null while it stands in that very place.</summary>
    internal KeyPath? ListedAt { get; init; }

    /// <summary>Whether it is not listed, and counts as finished since a later step has begun. Its service is a guess.</summary>
    internal bool IsAssumed { get; init; }
}

/// <summary>An outage that is going on.</summary>
public sealed record PastOutage(string Service)
{
    /// <summary>By default now.</summary>
    public double? Since { get; init; }

    /// <summary>Counted from its start. Without this and without <see cref="Until"/>, it never ends.</summary>
    public Estimate? Duration { get; init; }

    /// <summary>In place of that, the instant at which it is expected to end.</summary>
    public Estimate? Until { get; init; }

    /// <summary>How many units it takes, or null for all.</summary>
    public int? Units { get; init; }

    /// <summary>In place of that, the one unit that it takes, from 1.</summary>
    public int? Unit { get; init; }

    internal bool IsForGood => Duration is null && Until is null;

    /// <summary>Whether even its latest expected end has passed.</summary>
    internal bool IsOverBy(double now) => Until?.Maximum <= now;
}

/// <summary>Ties a step to a service, to a start, or to both.</summary>
public sealed record Pin(string Order, string Step)
{
    /// <summary>Without it, the service holds for every pass and the start for the first.</summary>
    public int? Pass { get; init; }

    public string? Service { get; init; }

    public double? Start { get; init; }
}
