namespace CMfgTwin.Core;

/// <summary>Gives a solution its fitness. Each thread needs its own.</summary>
internal sealed class Evaluator
{
    private readonly Problem problem;
    private readonly Timetable? highTimetable;
    private readonly int[] optionsInForce;

    public Evaluator(Problem problem)
    {
        (this.problem, optionsInForce) = (problem, new int[problem.StepCount]);
        Timetable = new Timetable(problem, problem.Nominal);
        LimitScorer = Scorer = new Scorer(problem, problem.Nominal);
        if (problem.Scenario.LimitsAt == Level.High && problem.Limits.Length > 0)
            (highTimetable, LimitScorer) = (new Timetable(problem, problem.At(Level.High)), new Scorer(problem, problem.At(Level.High)));
    }

    public Timetable Timetable { get; }

    public Scorer Scorer { get; }

    /// <summary>Measures at the level at which the limits must hold.</summary>
    public Scorer LimitScorer { get; }

    public Fitness Evaluate(Solution solution)
    {
        var options = solution.OptionsInForce(optionsInForce);
        Timetable.Compute(options, solution.Sequence);
        return Evaluate(options, solution.Sequence, Timetable.End);
    }

    /// <summary>For a search that keeps the nominal ends up to date by itself.</summary>
    public Fitness Evaluate(int[] options, int[] sequence, double[] ends)
    {
        Scorer.Measure(options, ends);
        if (highTimetable is not null)
        {
            highTimetable.Compute(options, sequence);
            LimitScorer.Measure(options, highTimetable.End);
        }

        var fitness = new Fitness { UrgentLateness = Scorer.Totals.UrgentLateness, Changes = (int)Scorer.ValueOf(Objective.Changes) };
        var objectives = problem.Objectives;
        for (var axis = 0; axis < objectives.Length; axis++) fitness.Values[axis] = objectives[axis].Sign() * Scorer.ValueOf(objectives[axis]);
        foreach (ref readonly var limit in problem.Limits.AsSpan()) fitness.Violation += limit.Excess(LimitScorer.ValueOf(limit)) / limit.Scale;
        return fitness;
    }
}
