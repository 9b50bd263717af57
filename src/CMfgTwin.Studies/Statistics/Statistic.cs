namespace CMfgTwin.Studies;

/// <summary>A quantity over the replications that have a value for it. What so few cannot tell is null.</summary>
public sealed record Statistic
{
    public long N { get; init; }

    public double? Mean { get; init; }

    public double? Sd { get; init; }

    /// <summary>The low end of the mean's 95% interval, by Student's t.</summary>
    public double? CiLow { get; init; }

    public double? CiHigh { get; init; }

    public double? Min { get; init; }

    /// <summary>Given for KPIs. Where more is better, the low quantiles are the bad tail.</summary>
    public double? P1 { get; init; }

    /// <inheritdoc cref="P1"/>
    public double? P5 { get; init; }

    /// <inheritdoc cref="P1"/>
    public double? P10 { get; init; }

    public double? P50 { get; init; }

    public double? P80 { get; init; }

    public double? P90 { get; init; }

    public double? P95 { get; init; }

    public double? P99 { get; init; }

    public double? Max { get; init; }

    /// <summary>The 95% interval of that quantile, from order statistics.</summary>
    public Interval? P50Interval { get; init; }

    /// <inheritdoc cref="P50Interval"/>
    public Interval? P90Interval { get; init; }

    /// <inheritdoc cref="P50Interval"/>
    public Interval? P95Interval { get; init; }

    /// <summary>The mean of the worst twentieth.</summary>
    public double? Cvar95 { get; init; }
}
