namespace CMfgTwin.Studies;

/// <summary>One point of a grid: the value of each key that is varied, and what its study found.</summary>
internal sealed record SweepPoint(IReadOnlyList<string> Values, Scenario Scenario, StudyResult Result);
