namespace CMfgTwin.Core;

/// <summary>Gives a solution its fitness. Each thread needs its own.</summary>
internal sealed class Evaluator
{
    /// <summary>Steps that are put off may swap turns for ever. All else comes to rest in a few rounds.</summary>
    private const int MostRoundsToSettle = 50;

    private readonly Problem problem;
    private readonly Timetable? highTimetable;
    private readonly int[] optionsInForce;
    private readonly IRiskScorer? risk;
    private readonly OutlastedHours? outlasted;

    public Evaluator(Problem problem)
    {
        this.problem = problem;
        optionsInForce = new int[problem.StepCount];
        risk = problem.Risk?.CreateScorer();
        outlasted = problem.Model.Network.HasHoursThatRunOut ? new OutlastedHours(problem) : null;
        Timetable = new Timetable(problem, problem.Nominal);
        LimitScorer = Scorer = new Scorer(problem, problem.Nominal);
        if (problem.Scenario.LimitsAt == Level.High && problem.Limits.Length > 0)
        {
            highTimetable = new Timetable(problem, problem.At(Level.High));
            LimitScorer = new Scorer(problem, problem.At(Level.High));
        }
    }

    public Timetable Timetable { get; }

    public Scorer Scorer { get; }

    /// <summary>Measures at the level at which the limits must hold.</summary>
    public Scorer LimitScorer { get; }

    /// <summary>A sequence that stands in the way of a longest wait is changed: see <see cref="TiedSteps.Gather"/>.</summary>
    public Fitness Evaluate(Solution solution)
    {
        var options = solution.OptionsInForce(optionsInForce);
        problem.PutFrozenFirst(solution.Sequence);
        if (Timetable.TryCompute(options, solution.Sequence))
            return Evaluate(options, solution.Sequence, Timetable.Start, Timetable.End);
        problem.TiedSteps.Gather(solution.Sequence);
        return EvaluateAsItStands(solution);
    }

    /// <summary>It leaves the sequence as it is, but for putting the frozen steps first.</summary>
    public Fitness EvaluateAsItStands(Solution solution)
    {
        var options = solution.OptionsInForce(optionsInForce);
        problem.PutFrozenFirst(solution.Sequence);
        Timetable.Compute(options, solution.Sequence);
        return Evaluate(options, solution.Sequence, Timetable.Start, Timetable.End);
    }

    /// <summary>
    /// Where units share a lane, a step may start before one that stands ahead of it. This sorts the sequence by start
    /// until it stays, which delays nothing; so a plan that is written down and read again is the same plan.
    /// </summary>
    public Fitness Settle(Solution solution)
    {
        var turns = new double[problem.StepCount];
        for (var round = 0; ; round++)
        {
            var fitness = EvaluateAsItStands(solution);
            if (problem.KeepsSequence || (problem.IsCoupled && round == MostRoundsToSettle))
                return fitness;
            var before = solution.Sequence.ToArray();
            for (var step = 0; step < turns.Length; step++)
            {
                turns[step] = Timetable.TurnOf(Timetable.Start[step], Timetable.End[step]);

                // A step that could not join its batch must not do so in the new order either.
                solution.Options[step] = problem.Joining(step, solution.Options[step], Timetable.HasJoined(step));
            }

            Solution.SortBy(turns, solution.Sequence);

            // In a coupled shop the steps that are left out start now. They must still stand behind those that they wait for.
            if (problem.IsCoupled && problem.Choices.Count > 0)
                problem.Arcs.Arrange([.. solution.Sequence], solution.Sequence, new int[problem.StepCount]);
            problem.PutFrozenFirst(solution.Sequence);
            if (before.SequenceEqual(solution.Sequence))
                return fitness;
        }
    }

    /// <summary>
    /// For a search that times its plans itself. Only the starts of pinned steps and the ends of last steps are read.
    /// In a coupled shop, the times must be those that <see cref="Timetable"/> holds.
    /// </summary>
    public Fitness Evaluate(int[] options, int[] sequence, double[] starts, double[] ends)
    {
        Scorer.Measure(options, sequence, ends, Timetable);
        if (highTimetable is not null)
        {
            highTimetable.Compute(options, sequence);
            LimitScorer.Measure(options, sequence, highTimetable.End, highTimetable);
        }

        var fitness = new Fitness
        {
            UrgentLateness = Scorer.Totals.UrgentLateness,
            Forbidden = Scorer.Forbidden.Length,
            Violation = Scorer.Forbidden.Length,
            Changes = (int)Scorer.ValueOf(Objective.Changes),
        };
        var objectives = problem.Objectives;
        for (var axis = 0; axis < objectives.Length; axis++)
            fitness.Values[axis] = objectives[axis].Sign() * Scorer.ValueOf(objectives[axis]);
        foreach (ref readonly var limit in problem.Limits.AsSpan())
            fitness.Violation += limit.Excess(LimitScorer.ValueOf(limit)) / limit.Scale;
        if (outlasted is not null)
            fitness.Violation += outlasted.Excess(options, sequence);
        risk?.Rescore(options, sequence, Scorer, ref fitness);
        foreach (var step in problem.Pinned)
        {
            if (!problem.IsSkip(options[step]) && problem.Steps[step].Step.Pin is { } pin)
                fitness.Violation += (starts[step] - pin.Start) / Ticks.Later(pin.Start, Ticks.PerUnit);
        }

        if ((problem.Traits & Traits.LongestWaits) != 0)
            fitness.Violation += ExcessWaiting(options, starts, ends);
        return fitness;
    }

    private double ExcessWaiting(int[] options, double[] starts, double[] ends) =>
        LongestWaits
            .Exceeded(problem, problem.Nominal, options, (starts, ends))
            .Sum(entry => (entry.Length - entry.Wait.MaxWait) / Ticks.Later(entry.Wait.MaxWait, Ticks.PerUnit));
}
