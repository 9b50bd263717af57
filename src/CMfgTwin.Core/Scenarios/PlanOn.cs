namespace CMfgTwin.Core;

/// <summary>Which value of an estimate is its nominal one, on which plans rest.</summary>
public enum PlanOn
{
    /// <summary>The most likely value of a triangle, and the stated mean of any other estimate.</summary>
    Mode,

    /// <summary>The mean of what simulations draw.</summary>
    Mean,
}
