namespace CMfgTwin.Solvers;

/// <summary>
/// Interval arithmetic on a plan. Sums and maxima of intervals work on each end by itself, so it is the timetable at
/// the low and at the high values. In a re-plan, the paper's model M2, the changes are always an objective.
/// </summary>
internal sealed class IntervalEvaluator(PaperRun run, TwoLayerCode code)
{
    private readonly Objective[] objectives = [.. run.Problem.Objectives.Union(run.Problem.IsReplan ? [Objective.Changes] : [])];
    private readonly int[] optionsInForce = new int[run.Problem.StepCount];
    private readonly (Timetable Timetable, Scorer Scorer)[] ends =
    [
        .. new[] { Level.Low, Level.High }.Select(level =>
            (new Timetable(run.Problem, run.Problem.At(level)), new Scorer(run.Problem, run.Problem.At(level)))
        ),
    ];

    public IntervalChromosome Measure(Genes genes)
    {
        var member = run.Measure(new IntervalChromosome(genes, code.Decode(genes), objectives.Length));
        var options = member.Solution.OptionsInForce(optionsInForce);
        foreach (var (timetable, scorer) in ends)
        {
            timetable.Compute(options, member.Solution.Sequence);
            scorer.Measure(options, member.Solution.Sequence, timetable.End, timetable);
        }

        foreach (var (axis, objective) in objectives.Index())
        {
            var low = ValueOf(ends[0].Scorer, objective);
            var mode = ValueOf(run.Evaluator.Scorer, objective);
            var high = ValueOf(ends[1].Scorer, objective);
            member.Intervals[axis] = new Triangle(Math.Min(mode, Math.Min(low, high)), mode, Math.Max(mode, Math.Max(low, high)));
        }

        return member;
    }

    private static double ValueOf(Scorer scorer, Objective objective) => objective.Sign() * scorer.ValueOf(objective);
}
