using System.Diagnostics;

namespace CMfgTwin.Studies;

/// <summary>What one solver found with one seed. Points are signed so that less is better.</summary>
internal sealed record SolverRun(string Solver, long Seed, long Evaluations, double Seconds, double[][] Points)
{
    /// <summary>A curve has a value at each of so many equal shares of the budget.</summary>
    public const int CurveSteps = 20;

    public Tier Tier { get; init; }

    /// <summary>The front as last reported by each step of the curve; null before the first report. The last is the result.</summary>
    public FrontSnapshot?[] Curve { get; init; } = [];

    public static SolverRun Of(ISolver solver, Problem problem, Budget budget, long seed, CancellationToken cancellationToken)
    {
        var reports = new SearchProgress?[CurveSteps];
        var started = Stopwatch.GetTimestamp();
        var listener = new Relay<SearchProgress>(progress =>
            reports[Math.Clamp((int)Math.Ceiling(progress.Share * CurveSteps) - 1, 0, CurveSteps - 1)] = progress
        );
        var front = solver.Solve(problem, budget with { Progress = listener }, seed, cancellationToken);
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        if (front.Plans.Any(plan => plan.Problem != problem))
            throw new InvalidOperationException($"The solver {solver.Name} returned a plan for another problem.");

        double[] Signed(IEnumerable<double> point) =>
            [.. point.Zip(problem.Objectives, (value, objective) => Rounding.Tidy(objective.Sign() * value))];
        double[][] points =
        [
            .. front.Plans.Select(plan =>
                problem.Objectives.Select((_, axis) => Rounding.Tidy(plan.Fitness.Values[axis])).ToArray()
            ),
        ];
        var curve = new FrontSnapshot?[CurveSteps];
        for (var step = 0; step < CurveSteps - 1; step++)
        {
            curve[step] = reports[step] is { } report
                ? new FrontSnapshot(report.Evaluations, [.. report.Points.Select(Signed)], report.Tier)
                : curve.ElementAtOrDefault(step - 1);
        }

        curve[^1] = new FrontSnapshot(front.Evaluations, points, front.Plans[0].Fitness.Tier);
        return new SolverRun(solver.Name, seed, front.Evaluations, seconds, points)
        {
            Tier = front.Plans[0].Fitness.Tier,
            Curve = curve,
        };
    }

    public static SolverRun Read(BinaryReader reader, string solver, long seed, int axes)
    {
        var seconds = reader.ReadDouble();
        var curve = reader.ReadList(() =>
            reader.ReadNumbers() is [var evaluations, var lateness, var violation]
                ? new FrontSnapshot(
                    (long)evaluations,
                    reader.ReadList(() => reader.ReadNumbers(axes)),
                    new Tier(lateness, violation)
                )
                : null
        );
        return curve is [.., { Points.Length: > 0 } last] && curve.Length == CurveSteps
            ? new SolverRun(solver, seed, last.Evaluations, seconds, last.Points) { Tier = last.Tier, Curve = curve }
            : throw new InvalidDataException("a solver's run has no front.");
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Seconds);
        writer.WriteList(Curve, snapshot =>
        {
            writer.WriteNumbers(
                snapshot is null ? [] : [snapshot.Evaluations, snapshot.Tier.UrgentLateness, snapshot.Tier.Violation]
            );
            if (snapshot is not null)
                writer.WriteList(snapshot.Points, point => writer.WriteNumbers(point));
        });
    }
}

internal sealed record FrontSnapshot(long Evaluations, double[][] Points, Tier Tier);
