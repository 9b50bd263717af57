namespace CMfgTwin.Simulation;

/// <summary>A measure of one replication. Those named as an <see cref="Objective"/> are defined as it is.</summary>
public enum Kpi
{
    Makespan,
    Cost,
    FlowTime,
    Tardiness,

    /// <summary>The share of the orders with a date that met it.</summary>
    OnTime,

    /// <summary>Busy over open time up to the makespan, all services together.</summary>
    Utilisation,

    /// <summary>How often a new plan was made.</summary>
    Reschedules,
    Changes,

    /// <summary>The number of orders that could never finish.</summary>
    Unfinished,

    /// <summary>The mean over the first plan's steps of how far each started from its planned start, early or late.</summary>
    StartShift,

    /// <summary>1 if every limit, deadline and budget was met, and otherwise 0.</summary>
    WithinLimits,
    Quality,
    Reliability,
    Flexibility,
    LoadBalance,

    /// <summary>The number of orders with a date that missed it or could never finish.</summary>
    LateOrders,

    /// <summary>How often a step first started later than the longest wait of one of its parts allows.</summary>
    WaitsExceeded,
}

public static class KpiFacts
{
    private static readonly Kpi[] ByObjective =
    [
        Kpi.Makespan,
        Kpi.Cost,
        Kpi.FlowTime,
        Kpi.Tardiness,
        Kpi.Quality,
        Kpi.Reliability,
        Kpi.Flexibility,
        Kpi.LoadBalance,
        Kpi.Changes,
        Kpi.LateOrders,
    ];

    /// <summary>Whether it tells how far a future has strayed from the plan.</summary>
    internal static bool IsAboutPlan(this Kpi kpi) => kpi is Kpi.Reschedules or Kpi.Changes or Kpi.StartShift;

    public static bool MoreIsBetter(this Kpi kpi) =>
        kpi is Kpi.OnTime or Kpi.Utilisation or Kpi.WithinLimits or Kpi.Quality or Kpi.Reliability or Kpi.Flexibility;

    /// <summary>The KPI that measures the same in a replication.</summary>
    public static Kpi ToKpi(this Objective objective) => ByObjective[(int)objective];

    /// <summary>What it is counted in, for a column or the axis of a chart.</summary>
    internal static string UnitIn(this Kpi kpi, Units units) =>
        kpi switch
        {
            Kpi.Makespan or Kpi.FlowTime or Kpi.Tardiness or Kpi.StartShift => units.Time,
            Kpi.Cost => units.Money ?? "money",
            Kpi.LoadBalance => "variance of load",
            Kpi.Changes => "steps",
            _ => kpi.MoreIsBetter() ? "0 to 1" : "count",
        };
}
