namespace CMfgTwin.Core;

/// <summary>A limit or a pinned start that a plan misses, named by its key in the scenario.</summary>
public sealed record Breach(string Key, Objective Objective, double Limit, double Value)
{
    public double By => Math.Round(Math.Abs(Value - Limit), 9);

    /// <summary>A value that no plan can beat, where that alone proves that the limit cannot be met.</summary>
    public double? BestPossible { get; init; }
}
