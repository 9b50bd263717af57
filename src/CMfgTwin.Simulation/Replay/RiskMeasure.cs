namespace CMfgTwin.Simulation;

/// <summary>What a plan for risk minimises in each objective.</summary>
public enum RiskMeasure
{
    Mean,

    /// <summary>The value that nine futures in ten do not exceed.</summary>
    P90,

    /// <summary>The mean of the worst twentieth of the futures.</summary>
    Cvar95,

    /// <summary>In place of the first objective, the share of orders that are late. The others count by their means.</summary>
    OnTime,
}
