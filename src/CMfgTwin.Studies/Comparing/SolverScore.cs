namespace CMfgTwin.Studies;

/// <summary>How one run did. Its indicators are on objectives scaled from 0 to 1.</summary>
public sealed class SolverScore
{
    private readonly RunScore score;

    internal SolverScore(RunScore score, Problem problem)
    {
        this.score = score;
        Points =
        [
            .. score.Run.Points.Select(point =>
                problem.Objectives.Zip(point, (objective, value) => (objective, objective.Sign() * value)).ToDictionary()
            ),
        ];
    }

    public string Solver => score.Run.Solver;

    public long Seed => score.Run.Seed;

    public long Evaluations => score.Run.Evaluations;

    public double Seconds => score.Run.Seconds;

    /// <summary>The nominal objectives of each plan of its front.</summary>
    public IReadOnlyList<IReadOnlyDictionary<Objective, double>> Points { get; }

    /// <summary>Whether those plans meet the limits.</summary>
    public bool IsFeasible => score.Run.Tier.Violation == 0;

    /// <summary>More is better. It is 0 for a run that misses the limits by more than another, or leaves urgent orders later.</summary>
    public double Hypervolume => score.Hypervolume;

    /// <summary>The mean distance from its plans to the front of all runs together.</summary>
    public double GenerationalDistance => score.Gd;

    /// <summary>The mean distance from that front to its plans.</summary>
    public double InvertedGenerationalDistance => score.Igd;

    /// <summary>How unevenly its plans are spread. Null for a run without hypervolume.</summary>
    public double? Spacing => score.Spacing;
}
