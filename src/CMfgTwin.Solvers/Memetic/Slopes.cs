namespace CMfgTwin.Solvers;

/// <summary>The score per unit of each objective that depends on when orders complete.</summary>
/// <remarks>The guide is per time unit of an order's lateness. It leads moves to the late orders where those are counted, and is never charged.</remarks>
internal readonly record struct Slopes(
    double Makespan,
    double FlowTime,
    double Tardiness,
    double Cost,
    double LateOrders,
    double Guide
);
