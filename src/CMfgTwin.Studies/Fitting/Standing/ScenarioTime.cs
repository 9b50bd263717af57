namespace CMfgTwin.Studies;

/// <summary>How a log's seconds become a scenario's times.</summary>
/// <param name="Origin">The log's instant that is time 0.</param>
/// <param name="SecondsPerUnit">The scenario's unit of time.</param>
internal readonly record struct ScenarioTime(double Origin, double SecondsPerUnit)
{
    /// <summary>A scenario's times are exact to seven decimals.</summary>
    private const int Decimals = 7;

    public double Of(double seconds) => Math.Round((seconds - Origin) / SecondsPerUnit, Decimals);

    public double SecondsOf(double time) => Origin + time * SecondsPerUnit;
}
