using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// All runs on one problem, with their indicators. Objectives are scaled from the best to the worst value in any run's
/// front, and the reference front is what no run's plan dominates. A run that misses the limits where another meets
/// them, or leaves urgent orders later than another, does not count: its hypervolume is 0, and it has no distances.
/// </summary>
internal sealed class ContestResult
{
    /// <summary>Beyond this many objectives an exact hypervolume can take minutes.</summary>
    private const int MostExactAxes = 5;

    private const int HypervolumeSamples = 20_000;

    private readonly double leastLateness;
    private readonly double[][] reference;

    public ContestResult(Contest contest, IReadOnlyList<SolverRun> runs)
    {
        Contest = contest;
        leastLateness = runs.Min(run => run.UrgentLateness);
        IsFeasible = runs.Any(run => run.IsFeasible && run.UrgentLateness == leastLateness);
        var points = runs.Where(Counts).SelectMany(run => run.Points).ToList();
        Box = Box.Around(points);
        reference = Box.Scale(Hypervolume.NonDominated(points, Box.Axes));
        Scores = [.. runs.Select(Score)];
    }

    public Contest Contest { get; }

    /// <summary>False where no run met the limits. The closest plans are then compared.</summary>
    public bool IsFeasible { get; }

    public Box Box { get; }

    public int ReferenceSize => reference.Length;

    public IReadOnlyList<RunScore> Scores { get; }

    public IEnumerable<RunScore> Of(string solver) => Scores.Where(score => score.Run.Solver == solver);

    public double[] HypervolumesOf(string solver) => [.. Of(solver).Select(score => score.Hypervolume)];

    public double VolumeOf(double[][] points) =>
        Box.Axes <= MostExactAxes ? Hypervolume.Of(Box.Scale(points), Box.ScaledReference) : Hypervolume.Estimate(Box.Scale(points), Box.ScaledReference, HypervolumeSamples);

    private bool Counts(SolverRun run) => run.UrgentLateness == leastLateness && (run.IsFeasible || !IsFeasible);

    private RunScore Score(SolverRun run)
    {
        if (!Counts(run)) return new RunScore(run, new double[run.Curve.Length]);
        var front = Box.Scale(run.Points);
        return new RunScore(run, [.. run.Curve.Select(snapshot => snapshot is null || (IsFeasible && !snapshot.IsFeasible) ? 0 : VolumeOf(snapshot.Points))])
        {
            Gd = FrontDistances.Generational(front, reference),
            Igd = FrontDistances.InvertedGenerational(front, reference),
            Spacing = FrontDistances.Spacing(front),
        };
    }
}

/// <summary>A run's hypervolume at each step of its curve, and the distances of its result.</summary>
internal sealed record RunScore(SolverRun Run, double[] Curve)
{
    public double Hypervolume => Curve[^1];

    public bool Counts => Gd is not null;

    public double? Gd { get; init; }

    public double? Igd { get; init; }

    public double? Spacing { get; init; }

    /// <summary>The evaluations by which it had 99% of its last hypervolume, as far as the curve tells.</summary>
    public double? SettledAt => Counts ? Run.Curve[Array.FindIndex(Curve, volume => volume >= 0.99 * Hypervolume)]?.Evaluations : null;
}
