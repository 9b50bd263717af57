namespace CMfgTwin.Studies;

/// <summary>How a log's seconds become a scenario's times.</summary>
/// <param name="Origin">The log's instant that is time 0.</param>
/// <param name="SecondsPerUnit">The scenario's unit of time.</param>
internal readonly record struct ScenarioTime(double Origin, double SecondsPerUnit)
{
    public double Of(double seconds) => (seconds - Origin) / SecondsPerUnit;

    public double SecondsOf(double time) => Origin + time * SecondsPerUnit;
}
