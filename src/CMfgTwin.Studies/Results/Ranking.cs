namespace CMfgTwin.Studies;

/// <summary>
/// Which candidate is best, as far as the futures can tell. Candidates are given by their positions in the study's results.
/// The chance that any of its statements on the criterion is wrong is at most the error rate.
/// </summary>
/// <param name="Criterion">The name of the KPI that decides, or utility.</param>
/// <param name="ErrorRate">Over all comparisons together.</param>
/// <param name="LeaderIndex">The one that looks best.</param>
/// <param name="Rivals">Each of the others against the leader.</param>
public sealed record Ranking(string Criterion, double ErrorRate, int LeaderIndex, IReadOnlyList<Rival> Rivals)
{
    /// <summary>The leader if it beats every other, and null if the futures cannot tell.</summary>
    public int? BestIndex => Rivals.All(rival => rival.IsBeaten) ? LeaderIndex : null;

    /// <summary>The replications of all candidates together when the best stood alone, if it did before the end.</summary>
    public long? DecidedAfter { get; init; }

    /// <summary>The replications that it takes to name a best candidate despite rare events. Null if the study had as many.</summary>
    public long? ReplicationsNeeded { get; init; }
}

/// <summary>A candidate against the leader, in the same futures.</summary>
public sealed class Rival
{
    internal Rival(int resultIndex, bool isBeaten, IReadOnlyDictionary<string, Difference> differences)
    {
        ResultIndex = resultIndex;
        IsBeaten = isBeaten;
        Differences = differences;
    }

    /// <summary>Its position in the study's results.</summary>
    public int ResultIndex { get; }

    /// <summary>Whether it is worse than the leader by more than chance.</summary>
    public bool IsBeaten { get; }

    /// <summary>Its utility less the leader's. Null unless that is the criterion.</summary>
    public Difference? UtilityDifference => Differences.GetValueOrDefault(Pairing.Utility);

    /// <summary>By the name of the KPI or the criterion.</summary>
    internal IReadOnlyDictionary<string, Difference> Differences { get; }

    /// <summary>Its KPI less the leader's. Null for one that the study lacks; with more than 16 candidates, for most.</summary>
    public Difference? DifferenceIn(Kpi kpi) => Differences.GetValueOrDefault(kpi.Name());
}

/// <summary>The mean of N paired differences, with its interval. One difference gives no interval.</summary>
public sealed record Difference(long N, double? Mean, double? CiLow, double? CiHigh);
