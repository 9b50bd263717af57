namespace CMfgTwin.Studies;

internal enum ForecastKind
{
    Simulated,

    /// <summary>Naive: past lead times, given the order's age.</summary>
    LeadTime,

    /// <summary>Naive: past time per step left.</summary>
    StepsLeft,

    /// <summary>Simulated, and corrected by the promises before it.</summary>
    Corrected,

    /// <summary>The simulated promises that have a corrected one.</summary>
    Uncorrected,
}

/// <summary>An instant at which a back-test made promises, in the log's seconds, and the futures that it took.</summary>
internal sealed record CutOff(double Instant, long Futures);

/// <summary>An instant at which it could make none.</summary>
internal sealed record SkippedCutOff(double Instant, string Cause);

/// <summary>The promises of a back-test with their outcomes. Instants are the log's seconds.</summary>
/// <param name="Promises">Of each forecast, by their instants. A forecast that made none has an empty list.</param>
/// <param name="CutOffs">The earliest first.</param>
/// <param name="Skipped">The same.</param>
/// <param name="End">The log's.</param>
internal sealed record BacktestResult(
    IReadOnlyDictionary<ForecastKind, List<Promise>> Promises,
    IReadOnlyList<CutOff> CutOffs,
    IReadOnlyList<SkippedCutOff> Skipped,
    double End
)
{
    /// <summary>The one that the shop was simulated under.</summary>
    public required string Policy { get; init; }

    /// <summary>Those of the fit at the last cut-off.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Promises that are not scored, since later rows show that their order was done before they were made.</summary>
    public int DoneBefore { get; init; }

    /// <summary>The simulated promises for open orders that no later row mentions. They are scored as any others.</summary>
    public IReadOnlyList<Promise> NeverSeenAgain { get; init; } = [];

    /// <summary>The open orders that got no promise at some cut-off, since their given routes contradict the log.</summary>
    public IReadOnlyList<string> Refused { get; init; } = [];

    /// <summary>How often an order looked done at a cut-off, and so got no promise, though it went on.</summary>
    public int TakenForDone { get; init; }
}
