namespace CMfgTwin.Studies;

/// <summary>What is in doubt because a plan rests on modes.</summary>
/// <param name="Shift">The objective that means change the most, if they change any enough.</param>
/// <param name="NewlyLate">The orders that are on time on modes and late on means.</param>
/// <param name="MissesLimit">Whether it keeps the limits on modes only.</param>
/// <param name="Better">A plan on means that did better, if one was found.</param>
internal sealed record ModeDoubt(ModeShift? Shift, int NewlyLate, bool MissesLimit, PlanOnMeans? Better);

/// <summary>One plan's objective, with every estimate at its mode and at its mean.</summary>
internal sealed record ModeShift(Objective Objective, double OnModes, double OnMeans);

/// <summary>A plan on means against the plan on modes, in the same futures.</summary>
/// <param name="Futures">How many. They have no disruptions.</param>
/// <param name="Order">The order whose chance of being on time is compared, or null where a KPI's mean is.</param>
/// <param name="Kpi">What is compared.</param>
/// <param name="Value">With the plan on means.</param>
/// <param name="ValueOnModes">With the plan on modes.</param>
internal sealed record PlanOnMeans(long Futures, string? Order, Kpi Kpi, double Value, double ValueOnModes)
{
    /// <summary>A step that it gives to another service, with the service that the step has on modes.</summary>
    public (Operation Step, string From)? Move { get; init; }
}
