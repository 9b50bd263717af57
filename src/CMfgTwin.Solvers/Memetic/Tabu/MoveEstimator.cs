namespace CMfgTwin.Solvers;

/// <summary>
/// Estimates from heads and tails the worst lateness through the steps that a move touches, without making the move:
/// onto another unit after Mastrolilli and Gambardella (2000), along one after Balas and Vazacopoulos (1998).
/// Estimates are in the open time of the unit that the step goes to.
/// </summary>
internal sealed class MoveEstimator(Problem problem, ScheduleGraph graph, Tails tails)
{
    private readonly int[] turns = new int[problem.StepCount];
    private readonly QueueSetups setups = graph.Setups;
    private readonly double[] durations = problem.Nominal.Duration;

    /// <summary>The best turn for a step under an option on a unit, as the step to go behind. Ready and onward are those under that option.</summary>
    public (double Lateness, int Behind) Reassign(int step, int option, int unit, double ready, double onward)
    {
        var (nobody, mustFit) = (graph.Nobody, graph.Times.MustFit(step, option));
        var queue = graph.Queues.Of(unit);
        var staysOnUnit = unit == graph.Queues.UnitOf[step];
        var turn = staysOnUnit ? queue.IndexOf(step) : FirstTurn(queue, step, ready);
        var behind = turn > 0 ? queue[turn - 1] : nobody;
        turn += staysOnUnit ? 1 : 0;

        var best = (Lateness: Ticks.Never, Behind: behind);
        var family = setups.FamilyAfter(unit, behind);
        var reachesHeir = graph.Times.MixesFamilies[unit] && problem.FamilyOf[step] != 0;
        for (; ; behind = queue[turn++], family = setups.FamilyWith(family, behind))
        {
            var next = turn < queue.Length ? queue[turn] : nobody;
            var start = Ticks.Later(ready, graph.FreeAfter(unit, behind) + setups.TimeFor(unit, family, step));
            if (mustFit)
                start = graph.Times.FirstStart(step, option, start);
            var leaves = setups.FamilyWith(family, step);
            var tail = reachesHeir ? tails.TailAcross(unit, leaves, next) : tails.TailBefore(unit, leaves, next);
            var lateness = start + durations[option] + Ticks.Later(onward, tail);
            if (lateness < best.Lateness)
                best = (lateness, behind);
            var canGainNoMore = tails.Tail[next] <= onward && !graph.HasSetups;
            if (next == nobody || staysOnUnit || canGainNoMore || !tails.MayGoBehind(step, onward, next))
                return best;
        }
    }

    /// <summary>Of moving the first of some neighbours on a unit behind the last.</summary>
    public double FirstToBack(ReadOnlySpan<int> run)
    {
        run[1..].CopyTo(turns);
        turns[run.Length - 1] = run[0];
        return Reorder(run);
    }

    /// <summary>Of moving the last of some neighbours on a unit before the first.</summary>
    public double LastToFront(ReadOnlySpan<int> run)
    {
        run[..^1].CopyTo(turns.AsSpan(1));
        turns[0] = run[^1];
        return Reorder(run);
    }

    /// <summary>A longest path through the run leaves it at some step, for that step's order or for the rest of the queue.</summary>
    private double Reorder(ReadOnlySpan<int> run)
    {
        var unit = graph.Queues.UnitOf[run[0]];
        var before = graph.Queues.Previous[run[0]];
        var (end, family, worst) = (graph.FreeAfter(unit, before), setups.FamilyAfter(unit, before), Figures.NoExit);
        foreach (var step in turns.AsSpan(0, run.Length))
        {
            var start = Ticks.Later(end + setups.TimeFor(unit, family, step), graph.ReadyTime(step));
            if (!problem.Splits[step])
                start = graph.Times.FirstStart(step, graph.Options[step], start);
            end = start + graph.DurationOf(step);
            worst = Ticks.Later(worst, end + tails.Onward(step));
            family = setups.FamilyWith(family, step);
        }

        var next = graph.Queues.Next[run[^1]];
        var tail = graph.Times.MixesFamilies[unit] ? tails.TailAcross(unit, family, next) : tails.TailBefore(unit, family, next);
        return Ticks.Later(worst, end + tail);
    }

    private int FirstTurn(ReadOnlySpan<int> queue, int step, double ready)
    {
        var (low, high) = (0, queue.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (tails.MayGoBefore(step, ready, queue[middle]))
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }
}
