namespace CMfgTwin.Studies;

/// <summary>
/// What a study found, for each plan and policy. One that was cancelled or reached its time limit is not complete, and
/// tells what the replications that had finished found.
/// </summary>
public sealed record StudyResult(IReadOnlyList<PolicyResult> Results, bool IsComplete)
{
    /// <summary>Null where there is one candidate only.</summary>
    public Ranking? Ranking { get; init; }

    /// <summary>Null unless a precision was asked for.</summary>
    public PrecisionResult? Precision { get; init; }

    /// <summary>Whether <see cref="Study.TimeLimit"/> ended it. Its intervals say how sure it is.</summary>
    public bool HasReachedTimeLimit => Cutoff is not null;

    /// <summary>Null unless the time limit ended it.</summary>
    internal Cutoff? Cutoff { get; init; }

    internal bool WasInterrupted => !IsComplete && !HasReachedTimeLimit;

    /// <summary>What the leading candidate's first objective would be with each source of uncertainty switched off, if that was asked for.</summary>
    internal IReadOnlyList<SourceEffect> Sources { get; init; } = [];

    /// <summary>Of the leading plan. Null where it was not looked for.</summary>
    internal Bottleneck? Bottleneck { get; init; }

    /// <summary>Null unless the orders have corrected dates.</summary>
    internal PromiseCorrection? Correction { get; init; }

    /// <summary>The result that looks best, whether or not that is more than chance.</summary>
    public PolicyResult Leader => Results[Ranking?.LeaderIndex ?? 0];

    /// <summary>The leader if it beats every other, and null if the futures cannot tell.</summary>
    public PolicyResult? Best => Ranking is { BestIndex: null } ? null : Leader;

    internal bool HasSeveralPlans => Results.Any(result => result.PlanIndex > 0);

    /// <summary>The leading plan under each policy that has had a replication.</summary>
    internal List<PolicyResult> Focus =>
        [.. Results.Where(result => result.PlanIndex == Leader.PlanIndex && result.Replications > 0)];

    internal string NameOf(PolicyResult result, bool opensSentence = false) =>
        HasSeveralPlans
            ? FormattableString.Invariant($"{(opensSentence ? "Plan" : "plan")} {result.PlanIndex} under {result.Policy}")
            : result.Policy;
}

/// <summary>The half-width of the first objective's 95% interval as a share of its mean: as asked for, and the widest that a remaining candidate has.</summary>
public sealed record PrecisionResult(double Wanted, double? Reached)
{
    /// <summary>It is not while the futures are too few to rule out a rare event, however narrow the interval is.</summary>
    public bool IsMet => Reached <= Wanted && !MayHideRareEvent;

    internal bool MayHideRareEvent { get; init; }
}

/// <summary>How far a study had come at its time limit.</summary>
/// <param name="Replications">Of each candidate that remained.</param>
/// <param name="Wanted">As many as it would have run at most.</param>
/// <param name="Precision">As <see cref="PrecisionResult.Reached"/>.</param>
internal sealed record Cutoff(long Replications, long Wanted, double? Precision);

/// <summary>A KPI's mean without one source of uncertainty, and its paired difference from the mean with all of them.</summary>
internal sealed record SourceEffect(string Source, Kpi Kpi, double? Mean, Difference Difference);
