namespace CMfgTwin.Core;

/// <summary>Fits steps into the plan that a <see cref="PlanRepair"/> has laid out, each where it ends soonest.</summary>
/// <param name="problem">Whose plan it is.</param>
/// <param name="solution">The plan so far.</param>
/// <param name="forecast">Its times.</param>
/// <param name="inForce">Its options in force.</param>
/// <param name="placed">How many steps its sequence holds.</param>
internal sealed class UrgentPlacer(Problem problem, Solution solution, Timetable forecast, int[] inForce, int placed)
{
    private double[]? latestEnds;

    /// <summary>In a coupled shop, the times of the steps ahead of an urgent one.</summary>
    private Timetable? ahead;

    private Span<int> Sequence => solution.Sequence.AsSpan(0, placed);

    /// <summary>The steps that it waits for must be in the plan.</summary>
    public void Insert(int step)
    {
        // In a coupled shop, the plan must first be timed as a whole.
        if (problem.IsCoupled)
            forecast.Compute(inForce, Sequence);

        // Sorted by end, all that the step waits for stands before all that it may overtake, so no cycle can arise.
        // Units that share a lane end their steps out of turn, so there the latest end so far counts.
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

    /// <summary>
    /// Behind earlier urgent work, and ahead of the ordinary work that would not be over when the step is ready.
    /// </summary>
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

    /// <summary>
    /// When the first unit of an option's lane is free, and what it is set up for, after the steps before a position.
    /// </summary>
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
