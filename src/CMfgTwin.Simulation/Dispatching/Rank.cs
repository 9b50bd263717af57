namespace CMfgTwin.Simulation;

/// <summary>A waiting step's rank at any time: (key − origin) / divisor, where the rule gives the origin for that time.</summary>
/// <param name="Key">In ticks.</param>
/// <param name="Divisor">Above zero.</param>
internal readonly record struct Rank(double Key, double Divisor = 1);
