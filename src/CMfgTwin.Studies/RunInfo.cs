using System.Globalization;

namespace CMfgTwin.Studies;

/// <summary>One use of the program: what tells its results from those of any other.</summary>
internal sealed record RunInfo(string Command, DateTimeOffset Started, string Solver, Budget Budget)
{
    public static string ProgramVersion => typeof(RunInfo).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>Work is shared or resumed only between equal engines. Raise the last number whenever a result could change within a version.</summary>
    public static string EngineVersion => ProgramVersion + ".1";

    public string Id { get; init; } =
        string.Create(CultureInfo.InvariantCulture, $"{Started.UtcDateTime:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString()[..4]}");
}
