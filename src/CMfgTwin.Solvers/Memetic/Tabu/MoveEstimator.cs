namespace CMfgTwin.Solvers;

/// <summary>
/// Estimates from heads and tails the worst lateness through the steps that a move touches, without making the move:
/// onto another service after Mastrolilli and Gambardella (2000), along one after Balas and Vazacopoulos (1998).
/// </summary>
internal sealed class MoveEstimator(Problem problem, ScheduleGraph graph)
{
    private readonly int[] turns = new int[problem.StepCount];
    private readonly double[] durations = problem.Nominal.Duration;

    /// <summary>The best turn for a step under another option, as the step to go behind. Ready and onward are those under that option.</summary>
    public (double Lateness, int Behind) Reassign(int step, int option, double ready, double onward, in Leeway leeway)
    {
        var number = problem.LaneOf[option];
        var duration = durations[option];
        var nobody = graph.Nobody;
        if (number == problem.LaneOf[graph.Solution.Options[step]] && graph.Lanes.Previous[step] is var previous)
        {
            return (
                Ticks.Later(ready, graph.FreeBehind(number, previous, step))
                    + duration
                    + Ticks.Later(onward, graph.TailBefore(number, step, graph.Lanes.Next[step])),
                previous
            );
        }

        var lane = graph.Lanes.Of(number);
        var turn = FirstTurn(lane, leeway);
        var best = (Lateness: Ticks.Never, Behind: nobody);
        for (var behind = turn > 0 ? lane[turn - 1] : nobody; ; behind = lane[turn++])
        {
            var next = turn < lane.Length ? lane[turn] : nobody;
            var lateness =
                Ticks.Later(ready, graph.FreeBehind(number, behind, step))
                + duration
                + Ticks.Later(onward, graph.TailBefore(number, step, next));
            if (lateness < best.Lateness)
                best = (lateness, behind);
            if (next == nobody || (graph.Tail[next] <= onward && !graph.HasSetups) || !graph.MayGoBehind(leeway, next))
                return best;
        }
    }

    /// <summary>Of moving the first of some neighbours on a service behind the last.</summary>
    public double FirstToBack(ReadOnlySpan<int> run)
    {
        run[1..].CopyTo(turns);
        turns[run.Length - 1] = run[0];
        return Reorder(run);
    }

    /// <summary>Of moving the last of some neighbours on a service before the first.</summary>
    public double LastToFront(ReadOnlySpan<int> run)
    {
        run[..^1].CopyTo(turns.AsSpan(1));
        turns[0] = run[^1];
        return Reorder(run);
    }

    /// <summary>A longest path through the run leaves it at some step, for that step's order or for the rest of the lane.</summary>
    private double Reorder(ReadOnlySpan<int> run)
    {
        var lane = problem.LaneOf[graph.Solution.Options[run[0]]];
        var before = graph.Lanes.Previous[run[0]];
        var (end, worst) = (graph.End[before], Figures.NoExit);
        foreach (var step in turns.AsSpan(0, run.Length))
        {
            end =
                Ticks.Later(graph.HasSetups ? end + graph.Gap(lane, before, step) : end, graph.ReadyTime(step))
                + graph.DurationOf(step);
            worst = Ticks.Later(worst, end + graph.OnwardTail(step));
            before = step;
        }

        return Ticks.Later(worst, end + graph.TailBefore(lane, before, graph.Lanes.Next[run[^1]]));
    }

    private int FirstTurn(ReadOnlySpan<int> lane, in Leeway leeway)
    {
        var (low, high) = (0, lane.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (graph.MayGoBefore(leeway, lane[middle]))
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }
}
