namespace CMfgTwin.Studies;

/// <summary>The finalists of a search for risk, the plan that nominal values would have chosen, and how many plans were measured.</summary>
public sealed record RobustPlans(IReadOnlyList<RankedPlan> Plans, Plan Nominal, long Evaluations);

/// <summary>A plan for risk against the nominal one, in futures that its search never saw.</summary>
internal sealed record RobustCheck(RiskMeasure Measure, Kpi Kpi, double? Value, double? NominalValue, long Replications);
