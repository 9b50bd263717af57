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
    private double[]? latestEnds;

    /// <summary>In a coupled shop, the times of the steps ahead of an urgent one.</summary>
    private Timetable? ahead;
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
        if (!movesWaitingWork && IsWhole(problem))
            return AsPlanned(problem);
        var repair = new PlanRepair(problem, movesWaitingWork);
        repair.FollowPlan();
        for (var step = 0; step < problem.StepCount; step++)
        {
            if (repair.inForce[step] == Problem.None)
                repair.InsertUrgent(step);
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

    /// <summary>A step that the plan lacks, as on a route that was not expected, takes its turn by when it is ready.</summary>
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

    private void InsertUrgent(int step)
    {
        // Sorted by end, all that the step waits for stands before all that it may overtake, so no cycle can arise.
        // Units that share a lane end their steps out of turn, so there the latest end so far counts.
        // In a coupled shop, the plan must first be timed as a whole.
        if (problem.IsCoupled)
            forecast.Compute(inForce, Sequence);
        var turns = problem.Model.Network.HasPools || problem.IsCoupled ? LatestEnds() : forecast.End;
        Solution.SortBy(turns, Sequence);
        var best = (IsForbidden: true, End: Ticks.Never, Option: problem.FirstOption[step], Position: placed);
        var isTaken = problem.Choices.Takes(solution, step);
        var first = 0;
        foreach (var predecessor in problem.Arcs.Before(step))
            first = Math.Max(first, Sequence.IndexOf(predecessor) + 1);
        for (var option = problem.FirstOption[step]; isTaken && option < problem.FirstOption[step + 1]; option++)
        {
            // To join a batch would hold up ordinary work that is planned.
            if (problem.Joins(option))
                continue;
            var (position, end, isForbidden) = PlaceOn(step, option, first);
            if (end < Ticks.Never && (isForbidden, end).CompareTo((best.IsForbidden, best.End)) < 0)
                best = (isForbidden, end, option, position);
        }

        if (!isTaken)
            best.Position = first;
        Array.Copy(solution.Sequence, best.Position, solution.Sequence, best.Position + 1, placed++ - best.Position);
        solution.Sequence[best.Position] = step;
        solution.Options[step] = best.Option;
        inForce[step] = isTaken ? best.Option : problem.SkipOf(step);
        if (!problem.IsCoupled)
            forecast.Compute(inForce, Sequence);
    }

    private double[] LatestEnds()
    {
        var ends = latestEnds ??= new double[problem.StepCount];
        var ofLane = new double[problem.LaneCount];
        foreach (var step in Sequence)
        {
            ref var latestOfLane = ref ofLane[problem.LaneOf[inForce[step]]];
            var latest = Ticks.Later(forecast.End[step], latestOfLane);
            foreach (var predecessor in problem.Arcs.Before(step))
                latest = Ticks.Later(latest, ends[predecessor]);
            var helpers = problem.HelpersOf(inForce[step]);
            foreach (var helper in helpers)
                latest = Ticks.Later(latest, ofLane[helper.Lane]);
            foreach (var helper in helpers)
                ofLane[helper.Lane] = latest;
            latestOfLane = ends[step] = latest;
            if (forecast.HasJoined(step))
                ends[forecast.LeaderOf(step)] = latest;
        }

        // The members of a batch stay together.
        foreach (var step in problem.Traits.HasFlag(Traits.Batches) ? Sequence : [])
        {
            if (forecast.HasJoined(step))
                ends[step] = ends[forecast.LeaderOf(step)];
        }

        return ends;
    }

    /// <summary>Behind earlier urgent work, and ahead of the ordinary work that would not be over when the step is ready.</summary>
    private (int Position, double End, bool IsForbidden) PlaceOn(int step, int option, int first)
    {
        var lane = problem.LaneOf[option];
        var ready = forecast.ReadyTime(step, option, inForce);
        var hasHelpers = problem.Traits.HasFlag(Traits.Helpers);
        var sequence = Sequence;
        var position = placed;
        for (var index = placed - 1; index >= 0; index--)
        {
            var other = sequence[index];
            if (problem.LaneOf[inForce[other]] != lane && !(hasHelpers && problem.ShareLane(option, inForce[other])))
                continue;
            if (index < first || forecast.End[other] <= ready || problem.Steps[other].Order.Order.IsUrgent)
                break;
            position = index;
        }

        var allowed = problem.Model.Network.HasForbiddenSetups ? FirstAllowed(step, option, position) : position;
        return (allowed ?? position, EndAt(allowed ?? position, step, option, ready), allowed is null);
    }

    /// <summary>When a step would end if it stood at a position.</summary>
    private double EndAt(int position, int step, int option, double ready)
    {
        if (!problem.IsCoupled)
        {
            var (free, family) = OpeningAt(position, option);
            return forecast.EndOf(step, option, forecast.StartBehind(step, option, ready, free, family));
        }

        ahead ??= new Timetable(problem, problem.Nominal);
        ahead.AppendAll(inForce, Sequence[..position]);
        return ahead.EndOf(step, option, ahead.StartIfAppended(step, option, inForce));
    }

    /// <summary>
    /// The first position, from a given one on, at which no change to or from the step is forbidden. Null if none.
    /// </summary>
    private int? FirstAllowed(int step, int option, int position)
    {
        var own = problem.FamilyOf[step];
        if (own == 0 || problem.LaneFor(option).Setups is not { } setups)
            return position;
        var family = OpeningAt(position, option).Family;
        for (var index = position; index < placed; index++)
        {
            var other = Sequence[index];
            if (problem.LaneOf[inForce[other]] != problem.LaneOf[option] || problem.FamilyOf[other] == 0)
                continue;
            if (!setups.Forbids(family, own) && !setups.Forbids(own, problem.FamilyOf[other]))
                return position;
            (position, family) = (index + 1, problem.FamilyOf[other]);
        }

        return setups.Forbids(family, own) ? null : position;
    }

    /// <summary>When the first unit of an option's lane is free, and what it is set up for, after the steps before a position.</summary>
    private (double Free, int Family) OpeningAt(int position, int option)
    {
        var lane = problem.LaneFor(option);
        var free = problem.Nominal.UnitFree[lane.FirstUnit..(lane.FirstUnit + lane.UnitCount)];
        var family = problem.Nominal.Families[lane.FirstUnit];
        foreach (var other in Sequence[..position])
        {
            if (problem.LaneOf[inForce[other]] != problem.LaneOf[option])
                continue;
            free[Array.IndexOf(free, free.Min())] = forecast.End[other];
            family = SetupTable.FamilyAfter(family, problem.FamilyOf[other]);
        }

        return (free.Min(), family);
    }
}
