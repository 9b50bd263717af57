namespace CMfgTwin.Formats;

/// <summary>All that a command found out about one scenario.</summary>
internal sealed record RunResults(RunInfo Run, Planning Planning)
{
    public StudyResult? Study { get; init; }

    public IReadOnlyList<Example> Examples { get; init; } = [];

    /// <summary>Whether nothing was simulated.</summary>
    public bool IsPlanAlone => Study is null && Examples.Count == 0;

    /// <summary>The plan that did best in the study, or else the chosen one.</summary>
    public Plan LeadingPlan => Planning.Plans.ElementAtOrDefault(Study?.Leader.PlanIndex ?? 0)?.Plan ?? Planning.Chosen;
}
