namespace CMfgTwin.Studies;

/// <summary>What holds the shop back, told by what it gains to double a service's units.</summary>
/// <param name="Kpi">In which the gains are.</param>
/// <param name="Value">Its mean without any relief.</param>
/// <param name="Replications">The futures in which that was measured.</param>
/// <param name="Tried">Each service that was doubled alone, the best first.</param>
internal sealed record Bottleneck(Kpi Kpi, double Value, long Replications, IReadOnlyList<Relief> Tried)
{
    /// <summary>One service, or several that gain only together. Null if no relief gains noticeably.</summary>
    public Relief? Best { get; init; }

    /// <summary>The dispatching rule of those futures, or null where they kept a plan.</summary>
    public string? Rule { get; init; }
}

/// <summary>The ids of services that were doubled together, and by how much that lowered the KPI's mean.</summary>
internal sealed record Relief(IReadOnlyList<string> Services, double Gain);
