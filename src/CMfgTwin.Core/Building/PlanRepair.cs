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

    /// <summary>If asked to, it also lets each step that would wait for a repair go where it ends soonest.</summary>
    public static Solution Complete(Problem problem, bool movesWaitingWork = false)
    {
        if (!movesWaitingWork && IsWhole(problem))
            return AsPlanned(problem);
        var repair = new PlanRepair(problem, movesWaitingWork);
        repair.FollowPlan();
        var placer = new UrgentPlacer(problem, repair.solution, repair.forecast, repair.inForce, repair.placed);
        for (var step = 0; step < problem.StepCount; step++)
        {
            if (repair.inForce[step] == Problem.None)
                placer.Insert(step);
        }

        return repair.solution;
    }

    private static bool IsWhole(Problem problem) =>
        problem.PlannedSequence.Length == problem.StepCount && !problem.PlannedOption.Contains(Problem.None);

    private static Solution AsPlanned(Problem problem)
    {
        var solution = Solution.OnPlannedRoutes(problem);
        problem.PlannedOption.CopyTo(solution.Options, 0);
        problem.PlannedSequence.CopyTo(solution.Sequence, 0);
        return solution;
    }

    /// <summary>The steps that the plan lacks, but for those of urgent orders that have just come.</summary>
    private bool[] FindLooseSteps()
    {
        var isLoose = new bool[problem.StepCount];
        for (var order = 0; order < problem.Orders.Length; order++)
        {
            if (problem.Orders[order] is not { Order.IsUrgent: true, Promised: null })
                isLoose.AsSpan(problem.FirstStep[order]..problem.FirstStep[order + 1]).Fill(true);
        }

        foreach (var step in problem.PlannedSequence)
            isLoose[step] = false;
        return isLoose;
    }

    /// <summary>
    /// A step that the plan lacks, as on a route that was not expected, takes its turn by when it is ready.
    /// An order that a stream of ordinary ones has just brought goes behind all planned work.
    /// </summary>
    private void FollowPlan()
    {
        forecast.Clear();
        var isLoose = FindLooseSteps();
        var hasLoose = isLoose.Contains(true);
        var planned = problem.PlannedSequence;
        if (movesWaitingWork || hasLoose)
        {
            planned = [.. planned];
            Solution.SortBy(Array.ConvertAll(problem.Steps, step => step.PlannedStart), planned);
        }

        if (hasLoose)
        {
            Interleave(planned, isLoose);
            return;
        }

        foreach (var step in planned)
            Append(step);
    }

    private void Interleave(int[] planned, bool[] isLoose)
    {
        var waitingFor = new int[problem.StepCount];
        var ready = new PriorityQueue<int, (double Time, int Step)>();
        void Enqueue(int step) => ready.Enqueue(step, (TurnOf(step), step));
        void Place(int step)
        {
            Append(step);
            foreach (var successor in problem.Arcs.After(step))
            {
                if (--waitingFor[successor] == 0 && isLoose[successor])
                    Enqueue(successor);
            }
        }

        for (var step = 0; step < isLoose.Length; step++)
        {
            if ((waitingFor[step] = problem.Arcs.Before(step).Length) == 0 && isLoose[step])
                Enqueue(step);
        }

        foreach (var step in planned)
        {
            while (ready.TryPeek(out _, out var next) && (waitingFor[step] > 0 || next.Time < StartAsPlanned(step)))
                Place(ready.Dequeue());

            // A step of a new route may await an order that is planned later. What follows it then loses its turn.
            if (waitingFor[step] > 0)
                isLoose[step] = true;
            else
                Place(step);
        }

        while (ready.Count > 0)
            Place(ready.Dequeue());
    }

    /// <summary>A loose step goes ahead of the planned steps that would start later than this.</summary>
    private double TurnOf(int step)
    {
        if (!problem.Choices.Takes(solution, step))
            return -1;
        var isNewcomer = problem.Steps[step].Order is { Order.IsUnannounced: true, Promised: null };
        return isNewcomer ? Ticks.Never : forecast.ReadyTime(step, problem.FirstOption[step], inForce);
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

    /// <summary>
    /// Whether a unit of its lanes is down, and the step would start later than it was meant to. It may wait for the repair
    /// itself, for the work that was interrupted, or for the queue that has built up. Where another unit is idle, it does not.
    /// </summary>
    private bool WaitsForRepair(int step, int option)
    {
        var lane = problem.LaneFor(option);
        if (!HasUnitDown(lane) && !HasHelperDown(option))
            return false;
        var wanted = Ticks.Later(forecast.ReadyTime(step, option, inForce), problem.Steps[step].PlannedStart);
        var allowed = lane.FirstStart(wanted, problem.Splits[step], problem.Nominal.Duration[option]);
        return forecast.StartIfAppended(step, option, inForce) > allowed;
    }

    private bool HasUnitDown(Lane lane)
    {
        foreach (var unit in problem.State.Units.AsSpan(lane.FirstUnit, lane.UnitCount))
        {
            if (unit.IsDown)
                return true;
        }

        return false;
    }

    private bool HasHelperDown(int option)
    {
        foreach (var helper in problem.HelpersOf(option))
        {
            if (HasUnitDown(problem.Model.Network.Lanes[helper.Lane]))
                return true;
        }

        return false;
    }
}
