namespace CMfgTwin.Core;

/// <summary>What times and costs are counted in.</summary>
public sealed record Units
{
    internal static readonly string[] TimeUnits = ["s", "min", "h", "d"];

    /// <summary>One of s, min, h and d.</summary>
    public string Time { get; init; } = "h";

    public string? Money { get; init; }

    /// <summary>The length of the time unit.</summary>
    internal double Seconds =>
        Time switch
        {
            "s" => 1,
            "min" => 60,
            "d" => 86_400,
            _ => 3600,
        };
}
