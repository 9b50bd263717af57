namespace CMfgTwin.Formats;

/// <summary>All that a command found out about one scenario.</summary>
internal sealed record Findings(RunInfo Run, Planning Planning)
{
    public StudyResult? Study { get; init; }

    public IReadOnlyList<Example> Examples { get; init; } = [];
}
