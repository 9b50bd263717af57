namespace CMfgTwin.Solvers;

/// <summary>The score per unit of each objective that depends on when orders complete.</summary>
/// <remarks>The guide is per time unit of an order's lateness. It stands in for the slope that a count lacks.</remarks>
internal readonly record struct Slopes(
    double Makespan,
    double FlowTime,
    double Tardiness,
    double Cost,
    double LateOrders,
    double Guide
);
