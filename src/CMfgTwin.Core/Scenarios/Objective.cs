namespace CMfgTwin.Core;

/// <summary>A measure of a plan.</summary>
public enum Objective
{
    /// <summary>The time at which the last order is complete.</summary>
    Makespan,

    /// <summary>Services, transport and lateness.</summary>
    Cost,

    /// <summary>The mean over orders of weight × (completion minus release).</summary>
    FlowTime,

    /// <summary>The sum over orders of weight × the time by which each is late.</summary>
    Tardiness,

    /// <summary>The mean over orders of the mean over their steps. More is better.</summary>
    Quality,

    /// <inheritdoc cref="Quality"/>
    Reliability,

    /// <inheritdoc cref="Quality"/>
    Flexibility,

    /// <summary>The sample variance of the services' loads.</summary>
    LoadBalance,

    /// <summary>The steps that a re-plan moves to another service.</summary>
    Changes,

    /// <summary>The number of orders that miss their date, whatever their weights.</summary>
    LateOrders,
}

public static class ObjectiveFacts
{
    internal const int Count = (int)Objective.LateOrders + 1;

    public static bool MoreIsBetter(this Objective objective) =>
        objective is Objective.Quality or Objective.Reliability or Objective.Flexibility;

    /// <summary>The factor that turns a value into one of which less is better, and back.</summary>
    internal static double Sign(this Objective objective) => objective.MoreIsBetter() ? -1 : 1;
}
