namespace CMfgTwin.Core;

/// <summary>
/// The part of a <see cref="Timetable"/> that keeps longest waits. Where a step starts too long after the one before it,
/// that one is put off, and all is timed again, until nothing moves.
/// </summary>
internal sealed class LongestWaits
{
    /// <summary>
    /// Each round settles at least one group of tied steps, of those that hold each other up.
    /// These are to spare.
    /// </summary>
    private const int SpareRounds = 4;
    private const int MostGroupsThatMeet = 64;

    /// <summary>Tied steps may have to try shift after shift. This is about a week of them.</summary>
    private const int RoundsForCalendars = 24;

    private readonly Problem problem;
    private readonly Figures figures;
    private readonly Timetable table;
    private readonly CoupledTimes coupled;

    /// <summary>Per step, whether it is no longer put off, since that led nowhere.</summary>
    private readonly bool[] isGivenUp;

    /// <summary>The rounds without progress after which the steps are taken to chase each other for ever.</summary>
    private readonly int patience;

    public LongestWaits(Problem problem, Figures figures, Timetable table, CoupledTimes coupled)
    {
        (this.problem, this.figures, this.table, this.coupled) = (problem, figures, table, coupled);
        isGivenUp = new bool[problem.StepCount];
        var forCalendars = problem.Model.Network.HasCalendars ? RoundsForCalendars : 0;
        patience = SpareRounds + Math.Min(problem.TiedSteps.GroupCount, MostGroupsThatMeet) + forCalendars;
    }

    /// <summary>Those of a plan that are longer than they may be, each with its length in ticks.</summary>
    public static IEnumerable<(RunningWait Wait, double Length)> Exceeded(
        Problem problem,
        Figures figures,
        int[] options,
        (double[] Starts, double[] Ends) times
    )
    {
        var planned =
            from arc in problem.TiedSteps.Arcs
            where !problem.IsSkip(options[arc.From])
            select new RunningWait(problem.Steps[arc.From], arc.To, times.Ends[arc.From], problem.HandoverOf(arc).MaxWait);
        return
            from wait in figures.RunningWaits.Concat(planned)
            where !problem.IsSkip(options[wait.Step]) && times.Starts[wait.Step] > wait.Until
            select (wait, times.Starts[wait.Step] - wait.Since);
    }

    /// <summary>Returns false, with times that mean nothing, if the sequence does not let them all be kept.</summary>
    public bool TryKeepAll(int[] options, ReadOnlySpan<int> sequence)
    {
        Array.Clear(isGivenUp);
        return Settle(options, sequence) == Problem.None;
    }

    /// <summary>Keeps those that the sequence allows.</summary>
    public void KeepMost(int[] options, ReadOnlySpan<int> sequence)
    {
        Array.Clear(isGivenUp);
        while (Settle(options, sequence) is not Problem.None and var restless)
            isGivenUp[restless] = true;
    }

    /// <summary>Returns the first step that does not come to rest, or none.</summary>
    private int Settle(int[] options, ReadOnlySpan<int> sequence)
    {
        Array.Clear(coupled.PutOffUntil);
        var (furthest, roundsLeft) = (-1, patience);
        while (true)
        {
            table.AppendAll(options, sequence);
            var position = PutOff(options, sequence);
            if (position == Problem.None)
                return Problem.None;
            if (position > furthest)
                (furthest, roundsLeft) = (position, patience);
            else if (--roundsLeft == 0)
                return sequence[position];
        }
    }

    /// <summary>
    /// It goes backwards, so that a whole chain moves in one round.
    /// Returns the first position that moved, or none.
    /// </summary>
    private int PutOff(int[] options, ReadOnlySpan<int> sequence)
    {
        var first = Problem.None;
        for (var position = sequence.Length - 1; position >= 0; position--)
        {
            var (step, option) = (sequence[position], options[sequence[position]]);
            if (problem.IsSkip(option))
                continue;
            var start = table.Start[step];
            if (coupled.PutOffUntil[step] > table.End[step])
            {
                var (lane, splits) = (problem.LaneFor(option), problem.Splits[step]);
                var from = lane.FirstStartEndingFrom(coupled.PutOffUntil[step], splits, coupled.Work[step]);
                start = lane.FirstStart(Ticks.Later(start, from), splits, problem.Nominal.Duration[option]);
                first = position;
            }

            foreach (ref readonly var arc in problem.Arcs.Into(step))
            {
                ref var until = ref coupled.PutOffUntil[arc.From];
                if (LongestOver(arc, options[arc.From], option) is < Ticks.Never and var longest)
                    until = Ticks.Later(until, start - longest);
            }
        }

        return first;
    }

    /// <summary>Where the wait and the trip alone take too long, the part at least waits no longer than those.</summary>
    private double LongestOver(in Arc arc, int fromOption, int toOption)
    {
        var maxWait = problem.HandoverOf(arc).MaxWait;
        if (maxWait == Ticks.Never || isGivenUp[arc.From] || problem.IsSkip(fromOption))
            return Ticks.Never;
        return figures.Arcs.Overlaps(arc, fromOption, toOption)
            ? maxWait
            : Math.Max(maxWait, figures.Arcs.Lag(arc, fromOption, toOption));
    }
}
