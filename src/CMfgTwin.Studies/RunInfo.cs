using System.Globalization;

namespace CMfgTwin.Studies;

/// <summary>One use of the program: what tells its results from those of any other.</summary>
internal sealed record RunInfo(string Command, DateTimeOffset Started, string Solver, Budget Budget)
{
    public static string ProgramVersion => typeof(RunInfo).Assembly.GetName().Version?.ToString(3) ?? "";

    public string Id { get; init; } = string.Create(CultureInfo.InvariantCulture, $"{Started.UtcDateTime:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString()[..4]}");
}
