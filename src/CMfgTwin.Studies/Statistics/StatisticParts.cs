namespace CMfgTwin.Studies;

/// <summary>The parts of a statistic under the names that JSON, CSV and InfluxDB share.</summary>
internal static class StatisticParts
{
    public static IEnumerable<string> Keys => new Statistic().Parts().Select(part => part.Key);

    public static IEnumerable<string> KpiKeys => new Statistic().KpiParts().Select(part => part.Key);

    /// <summary>A KPI has its low tail too. It comes last, so that the other columns keep their places.</summary>
    public static (string Key, double? Value)[] KpiParts(this Statistic statistic) =>
        [.. statistic.Parts(), ("p1", statistic.P1), ("p5", statistic.P5), ("p10", statistic.P10)];

    /// <summary>The value that only one future in ten is worse than.</summary>
    public static double? BadCase(this Statistic statistic, Kpi kpi) => kpi.MoreIsBetter() ? statistic.P10 : statistic.P90;

    public static (string Key, double? Value)[] Parts(this Statistic statistic) =>
        [
            ("n", statistic.N),
            ("mean", statistic.Mean),
            ("sd", statistic.Sd),
            ("ci_low", statistic.CiLow),
            ("ci_high", statistic.CiHigh),
            ("min", statistic.Min),
            ("p50", statistic.P50),
            ("p80", statistic.P80),
            ("p90", statistic.P90),
            ("p95", statistic.P95),
            ("p99", statistic.P99),
            ("max", statistic.Max),
            ("cvar95", statistic.Cvar95),
            ("p50_ci_low", statistic.P50Interval?.Low),
            ("p50_ci_high", statistic.P50Interval?.High),
            ("p90_ci_low", statistic.P90Interval?.Low),
            ("p90_ci_high", statistic.P90Interval?.High),
            ("p95_ci_low", statistic.P95Interval?.Low),
            ("p95_ci_high", statistic.P95Interval?.High),
        ];

    /// <summary>How far the mean's interval reaches on its longer side. The other may be cut off by the quantity's range.</summary>
    public static double? HalfWidth(this Statistic statistic) =>
        statistic is { Mean: { } mean, CiLow: { } low, CiHigh: { } high } ? Math.Max(mean - low, high - mean) : null;

    /// <summary>The quantiles from the median up, by their chances in percent.</summary>
    public static Dictionary<int, double?> UpperQuantiles(this Statistic statistic) =>
        new()
        {
            [50] = statistic.P50,
            [80] = statistic.P80,
            [90] = statistic.P90,
            [95] = statistic.P95,
            [99] = statistic.P99,
        };

    /// <summary>The statistic that has these parts.</summary>
    public static Statistic From(Func<string, double?> part)
    {
        Interval? Around(string quantile) =>
            (part(quantile + "_ci_low"), part(quantile + "_ci_high")) is ({ } low, { } high) ? new Interval(low, high) : null;
        return new Statistic
        {
            N = (long)(part("n") ?? 0),
            Mean = part("mean"),
            Sd = part("sd"),
            CiLow = part("ci_low"),
            CiHigh = part("ci_high"),
            Min = part("min"),
            P1 = part("p1"),
            P5 = part("p5"),
            P10 = part("p10"),
            P50 = part("p50"),
            P80 = part("p80"),
            P90 = part("p90"),
            P95 = part("p95"),
            P99 = part("p99"),
            Max = part("max"),
            P50Interval = Around("p50"),
            P90Interval = Around("p90"),
            P95Interval = Around("p95"),
            Cvar95 = part("cvar95"),
        };
    }

    /// <summary>Of the same quantity less a constant.</summary>
    public static Statistic Less(this Statistic statistic, double constant)
    {
        var parts = statistic.KpiParts().ToDictionary();
        return From(key => key is "n" or "sd" || parts[key] is not { } value ? parts[key] : Math.Round(value - constant, 9));
    }

    public static (string Key, double? Value)[] Parts(this Chance? chance) =>
        [("n", chance?.N ?? 0), ("mean", chance?.Mean), ("ci_low", chance?.CiLow), ("ci_high", chance?.CiHigh)];
}
