namespace CMfgTwin.Solvers;

/// <summary>
/// Reroutes a whole plan around what holds it up, as a foreman would. Where several steps wait for one repair or for
/// late parts, to move any one of them gains nothing, so no search of single moves would find this.
/// </summary>
internal sealed class Detours(Draft draft)
{
    private readonly Problem problem = draft.Problem;
    private readonly Timetable times = new(draft.Problem, draft.Problem.Nominal);
    private readonly int[] inForce = new int[draft.Problem.StepCount];

    /// <summary>
    /// A step whose parts are later than its turn by more than the patience lets the others pass.
    /// One that would wait so long for its service takes another, if it then ends sooner by as much.
    /// </summary>
    /// <param name="patience">In ticks.</param>
    /// <param name="wholeShopLag">In ticks: by how much all turns are taken to be late, which is no reason for a detour.</param>
    public Solution Build(double patience, double wholeShopLag)
    {
        var solution = draft.Solution.Clone();
        var turns = EarlierTurns(wholeShopLag);
        var waitingFor = new int[problem.StepCount];
        var ready = new PriorityQueue<int, (double Turn, double Rank)>();
        for (var step = 0; step < problem.StepCount; step++)
        {
            if ((waitingFor[step] = problem.Arcs.Before(step).Length) == 0)
                Enqueue(step);
        }

        times.Clear();
        for (var placed = 0; ready.TryDequeue(out var step, out _); placed++)
        {
            solution.Sequence[placed] = step;
            inForce[step] = draft.Options[step];
            if (draft.IsTaken(step))
                inForce[step] = solution.Options[step] = OptionFor(step, turns[step], patience);
            times.Append(step, inForce);
            foreach (var successor in problem.Arcs.After(step))
            {
                if (--waitingFor[successor] == 0)
                    Enqueue(successor);
            }
        }

        return solution;

        void Enqueue(int step)
        {
            var arrival = draft.IsTaken(step) ? times.ReadyTime(step, draft.Options[step], inForce) : 0;
            var turn = arrival > turns[step] + patience ? arrival : turns[step];
            ready.Enqueue(step, (turn, draft.Turns[step]));
        }
    }

    /// <summary>In ticks: by how much the first steps on the units are late, on the middle one of the units.</summary>
    public double UsualLag()
    {
        var firsts = draft.Queues.Select(queue => queue.FirstOrDefault(step => !draft.Earlier.IsLoose(step), Problem.None));
        var lags = firsts.Where(step => step != Problem.None).Select(step => draft.Start[step] - draft.Earlier.StartOf(step));
        var sorted = lags.Order().ToList();
        return sorted.Count == 0 ? 0 : sorted[(sorted.Count - 1) / 2];
    }

    /// <summary>The earlier starts. A new step goes right before the first old one that waits for it, and else last.</summary>
    private double[] EarlierTurns(double lag)
    {
        var turns = new double[problem.StepCount];
        for (var step = problem.StepCount - 1; step >= 0; step--)
        {
            turns[step] = Ticks.Never;
            foreach (var successor in problem.Arcs.After(step))
                turns[step] = Math.Min(turns[step], turns[successor] - 1);
            if (draft.Earlier.OperationOf(step) is not null)
                turns[step] = draft.Earlier.StartOf(step) + lag;
        }

        return turns;
    }

    private int OptionFor(int step, double turn, double patience)
    {
        var held = draft.Options[step];
        var start = times.StartIfAppended(step, held, inForce);
        var wanted = Math.Min(start, Ticks.Later(turn, times.ReadyTime(step, held, inForce)));
        var isHeldUp = problem.LaneFor(held).OpenBetween(wanted, start) > patience;
        if (!isHeldUp && !draft.Earlier.IsLoose(step))
            return held;
        var rival = times.SoonestOption(step, inForce);
        var gain = times.EndOf(step, held, start) - times.EndOf(step, rival, times.StartIfAppended(step, rival, inForce));
        return gain > (draft.Earlier.IsLoose(step) ? 0 : patience) ? rival : held;
    }
}
