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

    /// <summary>How often the solver was called for a new plan.</summary>
    Reschedules,
    Changes,

    /// <summary>The number of orders that could never finish.</summary>
    Unfinished,
    Quality,
    Reliability,
    Flexibility,
    LoadBalance,
}

internal static class KpiFacts
{
    private static readonly Kpi[] ByObjective = [Kpi.Makespan, Kpi.Cost, Kpi.FlowTime, Kpi.Tardiness, Kpi.Quality, Kpi.Reliability, Kpi.Flexibility, Kpi.LoadBalance, Kpi.Changes];

    public static Kpi ToKpi(this Objective objective) => ByObjective[(int)objective];
}
