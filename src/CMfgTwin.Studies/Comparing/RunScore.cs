namespace CMfgTwin.Studies;

/// <summary>A run's hypervolume at each step of its curve, and the distances of its result.</summary>
internal sealed record RunScore(SolverRun Run, double[] Curve)
{
    public double Hypervolume => Curve[^1];

    public bool Counts { get; init; }

    public double Gd { get; init; }

    public double Igd { get; init; }

    public double? Spacing { get; init; }

    /// <summary>The evaluations by which it had 99% of its last hypervolume, as far as the curve tells.</summary>
    public double? SettledAt =>
        Counts ? Run.Curve[Array.FindIndex(Curve, volume => volume >= 0.99 * Hypervolume)]?.Evaluations : null;
}
