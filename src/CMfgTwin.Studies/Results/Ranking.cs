namespace CMfgTwin.Studies;

/// <summary>
/// Which candidate is best, as far as the futures can tell. Candidates are given by their positions in the study's results.
/// The chance that any of its statements on the criterion is wrong is at most the error rate.
/// </summary>
/// <param name="Criterion">The name of the KPI that decides, or utility.</param>
/// <param name="ErrorRate">Over all comparisons together.</param>
/// <param name="Leader">The one that looks best.</param>
/// <param name="Rivals">Each of the others against the leader.</param>
public sealed record Ranking(string Criterion, double ErrorRate, int Leader, IReadOnlyList<Rival> Rivals)
{
    /// <summary>The leader if it beats every other, and null if the futures cannot tell.</summary>
    public int? Best => Rivals.All(rival => rival.IsBeaten) ? Leader : null;

    /// <summary>The replications of all candidates together when the best stood alone, if it did before the end.</summary>
    public long? DecidedAfter { get; init; }
}

/// <summary>A candidate's values less the leader's in the same futures, by the name of the KPI or the criterion.</summary>
public sealed record Rival(int Result, bool IsBeaten, IReadOnlyDictionary<string, Difference> Differences);

/// <summary>The mean of N paired differences, with its interval. One difference gives no interval.</summary>
public sealed record Difference(long N, double? Mean, double? CiLow, double? CiHigh);
