namespace CMfgTwin.Formats;

/// <summary>What a production log cannot say of itself. Marks are the words of the type column, in any case.</summary>
internal sealed record LogOptions(ReadOptions Reading, Units Units)
{
    public IReadOnlyDictionary<LogRole, string> Columns { get; init; } = new Dictionary<LogRole, string>();

    /// <summary>The IANA name of the zone of the shop's clocks.</summary>
    public string? TimeZone { get; init; }

    public string[] BreakdownMarks { get; init; } =
    ["b", "breakdown", "failure", "fault", "down", "downtime", "repair", "outage"];

    public string[] SetupMarks { get; init; } = ["s", "setup", "set-up", "changeover"];
}
