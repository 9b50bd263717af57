using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// Packs a plan towards its end, and then towards its start again (Li and Willis, 1992). Each pass hands out the units
/// anew, in the order of the times that the last pass gave. Without frozen steps or choices.
/// </summary>
internal sealed class Justifier
{
    private readonly Problem problem;
    private readonly Figures figures;
    private readonly OpenTimes times;
    private readonly OpenTimetable forward;
    private readonly BucketQueue queue;
    private readonly int[] waitingFor;

    /// <summary>Per step, in open time: its start in a backward pass.</summary>
    private readonly double[] edges;

    /// <summary>Per step, by the clock: its start in the last backward pass.</summary>
    private readonly double[] lateStarts;

    /// <summary>Per unit, in open time: from when it is busy in a backward pass.</summary>
    private readonly double[] unitEdges;
    private readonly int[] unitFamilies;

    public Justifier(Problem problem, OpenTimes times)
    {
        (this.problem, figures, this.times) = (problem, problem.Nominal, times);
        queue = new BucketQueue(problem.StepCount);
        Solution = new Solution(problem);
        forward = new OpenTimetable(problem, times, Solution.Options);
        waitingFor = new int[problem.StepCount];
        (edges, lateStarts, Ends) = (new double[problem.StepCount], new double[problem.StepCount], new double[problem.StepCount]);
        (unitEdges, unitFamilies) = (new double[times.UnitFree.Length], new int[times.UnitFree.Length]);
    }

    /// <summary>The plan of the last forward pass.</summary>
    public Solution Solution { get; }

    /// <summary>Its steps' ends, by the clock.</summary>
    public double[] Ends { get; }

    /// <summary>Gives each step the latest time that is left, the step that should end last going first.</summary>
    /// <param name="wantedEnds">By the clock.</param>
    /// <param name="horizon">When all is to be delivered.</param>
    /// <param name="haste">From 0 to 1: how far a step's turn goes by when it can end, in place of when it should.</param>
    public void PackBackward(ReadOnlySpan<double> wantedEnds, double horizon, double haste)
    {
        queue.Cover(-horizon, -problem.Now + (horizon - problem.Now) / 4);
        Array.Clear(unitFamilies);
        for (var unit = 0; unit < unitEdges.Length; unit++)
            unitEdges[unit] = times.UnitFree[unit] < Ticks.Never ? Ticks.Never : double.NegativeInfinity;
        for (var step = 0; step < waitingFor.Length; step++)
        {
            if ((waitingFor[step] = problem.Arcs.After(step).Length) == 0)
                queue.Add(step, -double.Lerp(wantedEnds[step], horizon, haste));
        }

        for (var placed = 0; placed < waitingFor.Length; placed++)
        {
            var step = queue.Take();
            var start = lateStarts[step] = PlaceLate(step, horizon);
            foreach (var predecessor in problem.Arcs.Before(step))
            {
                if (--waitingFor[predecessor] == 0)
                    queue.Add(predecessor, -double.Lerp(wantedEnds[predecessor], start, haste));
            }
        }
    }

    /// <summary>Gives each step the earliest time that is left, in the order of the backward pass. Returns the makespan.</summary>
    public double PackForward(double horizon)
    {
        queue.Cover(problem.Now - (horizon - problem.Now) / 4, horizon);
        forward.Clear();
        for (var step = 0; step < waitingFor.Length; step++)
        {
            if ((waitingFor[step] = problem.Arcs.Before(step).Length) == 0)
                queue.Add(step, lateStarts[step]);
        }

        var makespan = 0.0;
        for (var placed = 0; placed < waitingFor.Length; placed++)
        {
            var step = Solution.Sequence[placed] = queue.Take();
            Ends[step] = PlaceEarly(step);
            makespan = Ticks.Later(makespan, Ends[step] + figures.Exit[Solution.Options[step]]);
            foreach (var successor in problem.Arcs.After(step))
            {
                if (--waitingFor[successor] == 0)
                    queue.Add(successor, lateStarts[successor]);
            }
        }

        return makespan;
    }

    /// <summary>Returns the step's end, by the clock.</summary>
    private double PlaceEarly(int step)
    {
        var (first, until) = (problem.FirstOption[step], problem.FirstOption[step + 1]);
        var (best, ready) = ((Option: first, Unit: 0, Edge: 0.0, Time: Ticks.Never), 0.0);
        for (var option = first; option < until; option++)
        {
            if (option == first || !times.AreAlike(option, option - 1))
                ready = forward.Ends.ReadyTime(step, option);
            var unit = forward.FirstFree(times.LaneOf[option]);
            var end = forward.EndOn(unit, step, option, ready);
            if (forward.ClockEndOn(unit, step, option, end) is var time && time < best.Time)
                best = (option, unit, end, time);
        }

        forward.Append(best.Unit, step, best.Option, best.Edge);
        return best.Time;
    }

    /// <summary>Returns the step's start, by the clock.</summary>
    private double PlaceLate(int step, double horizon)
    {
        var (first, until) = (problem.FirstOption[step], problem.FirstOption[step + 1]);
        var (best, needed) = ((Option: first, Unit: 0, Edge: 0.0, Time: double.NegativeInfinity), 0.0);
        for (var option = first; option < until; option++)
        {
            if (option == first || !times.AreAlike(option, option - 1))
                needed = LatestEnd(step, option, horizon);
            var unit = times.LaneOf[option].LastBusy(unitEdges);
            var free = unitEdges[unit] - times.SetupTime(unit, problem.FamilyOf[step], unitFamilies[unit]);
            var start = times.LastStart(step, option, double.MinNative(needed, free) - figures.Duration[option]);
            if (times.ClockStart(option, start) is var time && time > best.Time)
                best = (option, unit, start, time);
        }

        Book(step, best.Option, best.Unit, best.Edge);
        return best.Time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LatestEnd(int step, int option, double horizon)
    {
        var latest = times.OpenByLatest(option, horizon - Ticks.Later(0, figures.Exit[option]));
        foreach (ref readonly var arc in problem.Arcs.OutOf(step))
            latest = double.MinNative(latest, times.LatestEnd(arc, edges[arc.To], option, Solution.Options[arc.To]));
        return latest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(int step, int option, int unit, double edge)
    {
        (Solution.Options[step], edges[step]) = (option, edge);
        (unitEdges[unit], unitFamilies[unit]) = (edge, SetupTable.FamilyAfter(unitFamilies[unit], problem.FamilyOf[step]));
    }
}
