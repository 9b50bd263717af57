namespace CMfgTwin.Core;

/// <summary>What the checker found, and the objectives at the times as stated, if the plan is whole.</summary>
public sealed record Verdict(IReadOnlyList<Finding> Findings, IReadOnlyDictionary<Objective, double> Objectives)
{
    public bool IsValid => Findings.Count == 0;
}

/// <summary>A broken rule, and the position of the operation that breaks it, if one does.</summary>
public sealed record Finding(string Rule, string Message)
{
    public int? OperationIndex { get; init; }
}
