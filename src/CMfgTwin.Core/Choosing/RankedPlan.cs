namespace CMfgTwin.Core;

/// <summary>A plan and its utility, from 0 to 1, within its front.</summary>
public sealed record RankedPlan(Plan Plan, double Utility);
