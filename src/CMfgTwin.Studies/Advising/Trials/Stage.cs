namespace CMfgTwin.Studies;

/// <summary>How thoroughly arms are tried.</summary>
/// <param name="Rounds">Each is a search of its own, and meets its share of the futures.</param>
/// <param name="Futures">In all rounds together.</param>
/// <param name="Evaluations">Of each search.</param>
internal sealed record Stage(int Rounds, long Futures, long Evaluations)
{
    /// <summary>The number of its first future. Stages that begin elsewhere have other searches too.</summary>
    public long FirstFuture { get; init; }

    /// <summary>Whether the futures meet the plan from before the search. See <see cref="Arm.RoughGainOver"/>.</summary>
    public bool IsRough { get; init; }

    /// <summary>A new plan is given up if it clearly does worse in this KPI, in so many futures of its own.</summary>
    public (Kpi Kpi, int Futures)? Check { get; init; }

    public long FirstOf(int round) => FirstFuture + Futures * round / Rounds;
}
