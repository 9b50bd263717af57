namespace CMfgTwin.Solvers;

/// <summary>Turns a fitness into one score to be minimised, by weights on objectives scaled over the archive.</summary>
internal sealed class Direction(Problem problem)
{
    /// <summary>Below this, a difference in score is rounding.</summary>
    public const double Noise = 1e-11;

    /// <summary>Keeps an objective without weight from drifting, which would give only weakly dominant plans.</summary>
    private const double LeastWeight = 1e-3;

    /// <summary>A forbidden set-up weighs as much as a million time units of urgent lateness, and so counts before it.</summary>
    private const double TicksForForbidden = 1e6 * Ticks.PerUnit;

    private const double SumShareInHollows = 0.05;
    private const double TieBreak = 1e-7;

    private readonly int axes = problem.Objectives.Length;
    private readonly double[] slopes = new double[problem.Objectives.Length];
    private readonly double[] ideal = new double[problem.Objectives.Length];
    private readonly double[] slopeByObjective = new double[ObjectiveFacts.Count];
    private readonly double[] weightByObjective = new double[ObjectiveFacts.Count];

    /// <summary>Whether the worst weighted axis counts, in place of the weighted sum.</summary>
    public bool UsesWorstAxis { get; private set; }

    /// <summary>The score per unit of violation.</summary>
    public double Penalty { get; private set; }

    /// <summary>The score per tick of urgent lateness: high enough to count before all else.</summary>
    public double UrgentSlope => 1e3 * Penalty / Ticks.PerUnit;

    /// <summary>A weighted sum finds only the convex parts of a front. For the hollows, the worst weighted axis counts instead.</summary>
    public void Aim(ReadOnlySpan<double> weights, Archive archive, bool reachesHollows = false)
    {
        UsesWorstAxis = reachesHollows;
        Array.Clear(slopeByObjective);
        var magnitude = 0.0;
        for (var axis = 0; axis < axes; axis++)
        {
            var (best, worst) = archive.Count > 0 ? archive.RangeOf(axis) : (0, 0);
            var scale =
                Rounding.Exceeds(worst, best) ? worst - best
                : best != 0 ? 0.05 * Math.Abs(best)
                : 1;
            ideal[axis] = best - 0.1 * scale;
            slopes[axis] = Math.Max(weights[axis], LeastWeight) / scale;
            slopeByObjective[(int)problem.Objectives[axis]] = slopes[axis];
            weightByObjective[(int)problem.Objectives[axis]] = weights[axis];
            magnitude += slopes[axis] * Math.Max(Math.Abs(best), scale);
        }

        slopeByObjective[(int)Objective.Changes] += TieBreak;
        // Missing a limit by 1% then weighs as much as losing 20% in every objective, and far more until some plan meets them.
        Penalty = magnitude * (archive.Count > 0 && archive.FitnessOf(0).Violation == 0 ? 20 : 1e4);
    }

    /// <summary>For a search that has its own scales: the score per unit of each axis.</summary>
    public void AimAlong(ReadOnlySpan<double> slopeOfAxis, double penalty)
    {
        slopeOfAxis.CopyTo(slopes);
        for (var axis = 0; axis < axes; axis++)
            slopeByObjective[(int)problem.Objectives[axis]] = slopes[axis];
        Penalty = penalty;
    }

    /// <summary>The score per unit by which an objective gets worse.</summary>
    public double SlopeOf(Objective objective) => slopeByObjective[(int)objective];

    /// <summary>As it was aimed. 0 for an objective that is no axis.</summary>
    public double WeightOf(Objective objective) => weightByObjective[(int)objective];

    public double Score(in Fitness fitness)
    {
        var (sum, worst) = (0.0, double.NegativeInfinity);
        for (var axis = 0; axis < axes; axis++)
        {
            var term = slopes[axis] * (fitness.Values[axis] - ideal[axis]);
            (sum, worst) = (sum + term, double.MaxNative(worst, term));
        }

        return (UsesWorstAxis ? worst + SumShareInHollows * sum : sum) + TieBreak * fitness.Changes + Penalty * fitness.Violation;
    }

    /// <summary>Negative if the first is better. Urgent lateness is compared apart, since its slope would drown the rest in rounding.</summary>
    public double Difference(in Fitness first, in Fitness second) =>
        UrgentSlope * (first.UrgentLateness - second.UrgentLateness + TicksForForbidden * (first.Forbidden - second.Forbidden))
        + (Score(first) - Score(second));

    public int BestOf(Archive archive)
    {
        var (best, least) = (0, double.PositiveInfinity);
        for (var member = 0; member < archive.Count; member++)
        {
            if (Score(archive.FitnessOf(member)) is var score && score < least)
                (best, least) = (member, score);
        }

        return best;
    }
}
