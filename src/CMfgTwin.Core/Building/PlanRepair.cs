namespace CMfgTwin.Core;

/// <summary>Makes the plan in force whole again, changing as little as can be. It is also where a re-plan starts from.</summary>
internal sealed class PlanRepair
{
    private readonly Problem problem;
    private readonly Solution solution;
    private readonly Timetable forecast;

    /// <summary>With the skipping option for each step that is not on the planned route.</summary>
    private readonly int[] inForce;
    private readonly bool movesWaitingWork;
    private int placed;

    private PlanRepair(Problem problem, bool movesWaitingWork)
    {
        (this.problem, this.movesWaitingWork) = (problem, movesWaitingWork);
        solution = Solution.OnPlannedRoutes(problem);
        forecast = new Timetable(problem, problem.Nominal);
        inForce = new int[problem.StepCount];
        Array.Fill(inForce, Problem.None);
    }

    private Span<int> Sequence => solution.Sequence.AsSpan(0, placed);

    /// <summary>If asked to, it also lets each step that would wait for a repair go where it ends soonest.</summary>
    public static Solution Complete(Problem problem, bool movesWaitingWork = false)
    {
        var repair = new PlanRepair(problem, movesWaitingWork);
        repair.FollowPlan();
        for (var step = 0; step < problem.StepCount; step++)
        {
            if (repair.inForce[step] == Problem.None)
                repair.InsertUrgent(step);
        }

        return repair.solution;
    }

    /// <summary>A step that the plan lacks, as on a route that was not expected, takes its turn by when it is ready.</summary>
    private void FollowPlan()
    {
        var planned = problem.PlannedSequence.ToArray();
        var isLoose = new bool[problem.StepCount];
        for (var step = 0; step < isLoose.Length; step++)
            isLoose[step] = problem.Steps[step].Order is not { Order.IsUrgent: true, Promised: null };
        foreach (var step in planned)
            isLoose[step] = false;
        if (movesWaitingWork || isLoose.Contains(true))
            Solution.SortBy(Array.ConvertAll(problem.Steps, step => step.PlannedStart), planned);

        var waitingFor = new int[problem.StepCount];
        var ready = new PriorityQueue<int, (double Time, int Step)>();
        void Enqueue(int step) =>
            ready.Enqueue(
                step,
                (problem.Choices.Takes(solution, step) ? forecast.ReadyTime(step, problem.FirstOption[step], inForce) : -1, step)
            );
        void Place(int step)
        {
            Append(step);
            foreach (var successor in problem.Arcs.After(step))
            {
                if (--waitingFor[successor] == 0 && isLoose[successor])
                    Enqueue(successor);
            }
        }

        forecast.Clear();
        for (var step = 0; step < isLoose.Length; step++)
        {
            if ((waitingFor[step] = problem.Arcs.Before(step).Length) == 0 && isLoose[step])
                Enqueue(step);
        }

        foreach (var step in planned)
        {
            while (ready.TryPeek(out _, out var next) && (waitingFor[step] > 0 || next.Time < StartAsPlanned(step)))
                Place(ready.Dequeue());
            Place(step);
        }

        while (ready.Count > 0)
            Place(ready.Dequeue());
    }

    private double StartAsPlanned(int step) =>
        problem.PlannedOption[step] is not Problem.None and var option
            ? forecast.StartIfAppended(step, option, inForce)
            : problem.Now;

    private void Append(int step)
    {
        var option = problem.PlannedOption[step];
        var isTaken = problem.Choices.Takes(solution, step);
        if (option == Problem.None || (movesWaitingWork && WaitsForRepair(step, option)))
            option = isTaken ? Sooner(step, forecast.SoonestOption(step, inForce), option) : problem.FirstOption[step];
        solution.Sequence[placed++] = step;
        solution.Options[step] = option;
        inForce[step] = isTaken ? option : problem.SkipOf(step);
        forecast.Append(step, inForce);
    }

    private int Sooner(int step, int rival, int planned)
    {
        double EndUnder(int option) => forecast.EndOf(step, option, forecast.StartIfAppended(step, option, inForce));
        return planned == Problem.None || EndUnder(rival) < EndUnder(planned) ? rival : planned;
    }

    private bool WaitsForRepair(int step, int option)
    {
        var lane = problem.LaneFor(option);
        var wanted = Ticks.Later(forecast.ReadyTime(step, option, inForce), problem.Steps[step].PlannedStart);
        return problem.State.Units.Skip(lane.FirstUnit).Take(lane.UnitCount).Any(unit => unit.ExpectedBack(problem.Now) > wanted);
    }

    private void InsertUrgent(int step)
    {
        // Sorted by end, all that the step waits for stands before all that it may overtake, so no cycle can arise.
        // Units that share a lane end their steps out of turn, so there the latest end so far counts.
        var turns = problem.Model.Network.HasPools ? LatestEnds() : forecast.End;
        Solution.SortBy(turns, Sequence);
        var best = (End: Ticks.Never, Option: problem.FirstOption[step], Position: placed);
        var isTaken = problem.Choices.Takes(solution, step);
        var first = 0;
        foreach (var predecessor in problem.Arcs.Before(step))
            first = Math.Max(first, Sequence.IndexOf(predecessor) + 1);
        for (var option = problem.FirstOption[step]; isTaken && option < problem.FirstOption[step + 1]; option++)
        {
            var (position, start) = PlaceOn(step, option, first);
            var end = forecast.EndOf(step, option, start);
            if (end < best.End)
                best = (end, option, position);
        }

        if (!isTaken)
            best.Position = first;
        Array.Copy(solution.Sequence, best.Position, solution.Sequence, best.Position + 1, placed++ - best.Position);
        solution.Sequence[best.Position] = step;
        solution.Options[step] = best.Option;
        inForce[step] = isTaken ? best.Option : problem.SkipOf(step);
        forecast.Compute(inForce, Sequence);
    }

    private double[] LatestEnds()
    {
        var ends = new double[problem.StepCount];
        var ofLane = new double[problem.LaneCount];
        foreach (var step in Sequence)
        {
            ends[step] = Ticks.Later(forecast.End[step], ofLane[problem.LaneOf[inForce[step]]]);
            foreach (var predecessor in problem.Arcs.Before(step))
                ends[step] = Ticks.Later(ends[step], ends[predecessor]);
            ofLane[problem.LaneOf[inForce[step]]] = ends[step];
        }

        return ends;
    }

    /// <summary>Behind earlier urgent work, and ahead of the ordinary work that would not be over when the step is ready.</summary>
    private (int Position, double Start) PlaceOn(int step, int option, int first)
    {
        var lane = problem.LaneFor(option);
        var figures = problem.Nominal;
        var ready = forecast.ReadyTime(step, option, inForce);
        var (position, index) = (placed, placed - 1);
        for (; index >= 0; index--)
        {
            var other = solution.Sequence[index];
            if (problem.LaneOf[inForce[other]] != problem.LaneOf[option])
                continue;
            if (index < first || forecast.End[other] <= ready || problem.Steps[other].Order.Order.IsUrgent)
                break;
            position = index;
        }

        var family = index < 0 ? figures.Families[lane.FirstUnit] : problem.Steps[solution.Sequence[index]].Step.Family;
        var free =
            lane.UnitCount == 1
                ? index < 0
                    ? figures.UnitFree[lane.FirstUnit]
                    : forecast.End[solution.Sequence[index]]
                : solution
                    .Sequence[..position]
                    .Where(other => problem.LaneOf[inForce[other]] == problem.LaneOf[option])
                    .Select(other => forecast.End[other])
                    .Concat(figures.UnitFree.Skip(lane.FirstUnit).Take(lane.UnitCount))
                    .OrderDescending()
                    .ElementAt(lane.UnitCount - 1);
        return (position, forecast.StartBehind(step, option, ready, free, family));
    }
}
