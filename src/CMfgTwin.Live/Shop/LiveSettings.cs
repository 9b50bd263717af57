namespace CMfgTwin.Live;

/// <summary>How a live twin plans and forecasts.</summary>
internal sealed record LiveSettings(Policy Policy, long Seed, int Replications, int Threads);
