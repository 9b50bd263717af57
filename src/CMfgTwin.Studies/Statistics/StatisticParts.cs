namespace CMfgTwin.Studies;

/// <summary>The parts of a statistic under the names that JSON, CSV and InfluxDB share.</summary>
internal static class StatisticParts
{
    public static (string Key, double? Value)[] Parts(this Statistic statistic) =>
    [
        ("n", statistic.N), ("mean", statistic.Mean), ("sd", statistic.Sd), ("ci_low", statistic.CiLow), ("ci_high", statistic.CiHigh),
        ("min", statistic.Min), ("p50", statistic.P50), ("p90", statistic.P90), ("p95", statistic.P95), ("max", statistic.Max),
    ];

    public static (string Key, double? Value)[] Parts(this Chance? chance) => [("n", chance?.N ?? 0), ("mean", chance?.Mean), ("ci_low", chance?.CiLow), ("ci_high", chance?.CiHigh)];
}
