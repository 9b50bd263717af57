using System.Globalization;

namespace CMfgTwin.Studies;

/// <summary>One use of the program: what tells its results from those of any other.</summary>
internal sealed record RunInfo(string Command, DateTimeOffset Started, string Solver, Budget Budget)
{
    private static readonly Version FirstEngine = new(0, 1, 0, 1);

    public static string ProgramVersion => typeof(RunInfo).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>
    /// Only equal engines share chunks. Raise the last number whenever a result could change within a version.
    /// </summary>
    public static string EngineVersion => ProgramVersion + ".3";

    public string Id { get; init; } =
        string.Create(CultureInfo.InvariantCulture, $"{Started.UtcDateTime:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString()[..4]}");

    /// <summary>Whether a version is that of an engine before this one.</summary>
    public static bool IsEarlierEngine(string? version) =>
        Version.TryParse(version, out var engine) && engine >= FirstEngine && engine < Version.Parse(EngineVersion);
}
