namespace CMfgTwin.Live;

/// <summary>What the live twin promised for one order. Instants of the shop are in the scenario's unit.</summary>
/// <param name="Stamp">When it was recorded, in nanoseconds of the wall clock since 1970. No two promises have the same.</param>
/// <param name="Simulated">The forecast's dates, without an outcome.</param>
/// <param name="Corrected">The dates that stood beside those. Null without a correction.</param>
internal sealed record RecordedPromise(long Stamp, Promise Simulated, IReadOnlyDictionary<int, double>? Corrected);
