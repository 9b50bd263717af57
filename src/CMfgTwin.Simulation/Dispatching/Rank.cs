namespace CMfgTwin.Simulation;

/// <summary>A waiting step's rank is (key − origin) / divisor, where the rule gives the origin for each time.</summary>
/// <param name="Key">In ticks.</param>
/// <param name="Divisor">Above zero.</param>
internal readonly record struct Rank(double Key, double Divisor = 1);
