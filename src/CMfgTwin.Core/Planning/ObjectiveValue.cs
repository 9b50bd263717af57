namespace CMfgTwin.Core;

/// <summary>An objective with every estimate at its low, its nominal and its high value.</summary>
public readonly record struct ObjectiveValue(double Low, double Nominal, double High);
