namespace CMfgTwin.Live;

/// <summary>How a live twin plans and forecasts.</summary>
internal sealed record LiveSettings(Policy Policy, long Seed, int Replications, int Threads)
{
    /// <summary>The policy that makes the plans. It is that of the forecasts, unless that is a dispatching rule.</summary>
    public Policy Planner { get; init; } = Policy;

    /// <summary>Null where the simulated dates stand alone.</summary>
    public PromiseCorrection? Correction { get; init; }
}
