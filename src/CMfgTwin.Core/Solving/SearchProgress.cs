namespace CMfgTwin.Core;

/// <summary>The share of the budget that is spent, the evaluations so far, and the front so far.</summary>
public sealed record SearchProgress(double Share, long Evaluations, IReadOnlyList<IReadOnlyList<double>> Points)
{
    /// <summary>What those plans have in common before their objectives count.</summary>
    internal Tier Tier { get; init; }
}
