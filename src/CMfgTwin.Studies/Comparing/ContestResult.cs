using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// All runs on one problem, with their indicators. Objectives are scaled from the best to the worst value in any run's
/// front, and the reference front is what no run's plan dominates. A run that misses the limits by more than another,
/// or leaves urgent orders later, does not count: it scores as if it had found only the reference point.
/// </summary>
internal sealed class ContestResult
{
    /// <summary>Beyond this many objectives an exact hypervolume can take minutes.</summary>
    private const int MostExactAxes = 5;

    private const int HypervolumeSamples = 20_000;

    private readonly Tier best;
    private readonly double[][] reference;

    public ContestResult(Contest contest, IReadOnlyList<SolverRun> runs)
    {
        Contest = contest;
        best = runs.Select(run => run.Tier).MinBy(tier => (tier.UrgentLateness, tier.Violation));
        var points = runs.Where(run => !run.Tier.IsWorseThan(best)).SelectMany(run => run.Points).ToList();
        Box = Box.Around(points);
        reference = Box.Scale(Hypervolume.NonDominated(points, Box.Axes));
        Scores = [.. runs.Select(Score)];
    }

    public Contest Contest { get; }

    /// <summary>False where no run met the limits. The closest plans are then compared.</summary>
    public bool IsFeasible => best.Violation == 0;

    public Box Box { get; }

    public int ReferenceSize => reference.Length;

    public IReadOnlyList<RunScore> Scores { get; }

    public IEnumerable<RunScore> Of(string solver) => Scores.Where(score => score.Run.Solver == solver);

    public double[] HypervolumesOf(string solver) => [.. Of(solver).Select(score => score.Hypervolume)];

    public double VolumeOf(double[][] points) =>
        Box.Axes <= MostExactAxes
            ? Hypervolume.Of(Box.Scale(points), Box.ScaledReference)
            : Hypervolume.Estimate(Box.Scale(points), Box.ScaledReference, HypervolumeSamples);

    private RunScore Score(SolverRun run)
    {
        var counts = !run.Tier.IsWorseThan(best);
        var front = counts ? Box.Scale(run.Points) : [Box.ScaledReference];
        return new RunScore(
            run,
            [.. run.Curve.Select(snapshot => snapshot is null || snapshot.Tier.IsWorseThan(best) ? 0 : VolumeOf(snapshot.Points))]
        )
        {
            Counts = counts,
            Gd = FrontDistances.Generational(front, reference),
            Igd = FrontDistances.InvertedGenerational(front, reference),
            Spacing = counts ? FrontDistances.Spacing(front) : null,
        };
    }
}
