namespace CMfgTwin.Solvers;

/// <summary>
/// Estimates from heads and tails the worst lateness through the steps that a move touches, without making the move:
/// onto another service after Mastrolilli and Gambardella (2000), along one after Balas and Vazacopoulos (1998).
/// </summary>
internal sealed class MoveEstimator(Problem problem, ScheduleGraph graph)
{
    private readonly double[] starts = new double[problem.StepCount];
    private readonly double[] durations = problem.Nominal.Duration;

    /// <summary>The best turn for a step under another option, as the step to go behind.</summary>
    public (double Lateness, int Behind) Reassign(int step, int option, in Leeway leeway)
    {
        var (end, tail, nobody) = (graph.End, graph.Tail, graph.Nobody);
        var (ready, onward, duration) = (graph.ReadyTime(step, option), graph.OnwardTail(step, option), durations[option]);
        if (problem.LaneOf[option] == problem.LaneOf[graph.Solution.Options[step]])
        {
            var previous = graph.Lanes.Previous[step];
            return (Ticks.Later(ready, end[previous]) + duration + Ticks.Later(onward, tail[graph.Lanes.Next[step]]), previous);
        }

        var lane = graph.Lanes.Of(problem.LaneOf[option]);
        var turn = FirstTurn(lane, leeway);
        var best = (Lateness: Ticks.Never, Behind: nobody);
        for (var behind = turn > 0 ? lane[turn - 1] : nobody; ; behind = lane[turn++])
        {
            var next = turn < lane.Length ? lane[turn] : nobody;
            var lateness = Ticks.Later(ready, end[behind]) + duration + Ticks.Later(onward, tail[next]);
            if (lateness < best.Lateness) best = (lateness, behind);
            if (tail[next] <= onward || !graph.MayGoBehind(leeway, next)) return best;
        }
    }

    /// <summary>Of moving the first of some neighbours on a service behind the last.</summary>
    public double FirstToBack(ReadOnlySpan<int> run)
    {
        var time = graph.End[graph.Lanes.Previous[run[0]]];
        foreach (var step in run[1..]) time = Begin(step, time);
        Begin(run[0], time);

        var (tail, worst) = (graph.Tail[graph.Lanes.Next[run[^1]]], Figures.NoExit);
        Finish(run[0], ref tail, ref worst);
        for (var index = run.Length - 1; index > 0; index--) Finish(run[index], ref tail, ref worst);
        return worst;
    }

    /// <summary>Of moving the last of some neighbours on a service before the first.</summary>
    public double LastToFront(ReadOnlySpan<int> run)
    {
        var time = Begin(run[^1], graph.End[graph.Lanes.Previous[run[0]]]);
        foreach (var step in run[..^1]) time = Begin(step, time);

        var (tail, worst) = (graph.Tail[graph.Lanes.Next[run[^1]]], Figures.NoExit);
        for (var index = run.Length - 2; index >= 0; index--) Finish(run[index], ref tail, ref worst);
        Finish(run[^1], ref tail, ref worst);
        return worst;
    }

    private double Begin(int step, double serviceFree) => (starts[step] = Ticks.Later(serviceFree, graph.ReadyTime(step))) + graph.DurationOf(step);

    private void Finish(int step, ref double tail, ref double worst)
    {
        tail = Ticks.Later(tail, graph.OnwardTail(step)) + graph.DurationOf(step);
        worst = Ticks.Later(worst, starts[step] + tail);
    }

    private int FirstTurn(ReadOnlySpan<int> lane, in Leeway leeway)
    {
        var (low, high) = (0, lane.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (graph.MayGoBefore(leeway, lane[middle])) high = middle;
            else low = middle + 1;
        }

        return low;
    }
}
