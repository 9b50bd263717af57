namespace CMfgTwin.Core;

/// <summary>A person or a tool that an operation holds beside its own service. It has either a service or a kind.</summary>
public sealed record Demand
{
    /// <summary>The id of the service.</summary>
    public string? Service { get; init; }

    /// <summary>A kind of work. Any service that offers it will do.</summary>
    public string? Needs { get; init; }

    /// <summary>Whether it is held for the set-up alone. Otherwise it is held for the set-up and for the work.</summary>
    public bool IsForSetup { get; init; }
}
