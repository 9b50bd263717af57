namespace CMfgTwin.Telemetry;

/// <summary>Hears of a command's work while it runs, and changes nothing in it.</summary>
internal interface IWatcher
{
    void Hear(Problem problem, SearchProgress progress);

    void Hear(IReadOnlyList<RankedPlan> front, long evaluations);

    IStudyListener ListenTo(Study study);

    void Hear(Plan plan, Policy policy, Replication replication);
}
