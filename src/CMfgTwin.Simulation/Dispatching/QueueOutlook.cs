namespace CMfgTwin.Simulation;

/// <summary>Tells when a lane would have a unit for one more step, behind all that wait for it under a rule.</summary>
internal sealed class QueueOutlook(Seating seating, int unitCount)
{
    /// <summary>
    /// A queue of up to so many steps for each unit is dealt out step by step. A longer one counts by its sum of work, so
    /// that the cost does not grow with it. That is off by less than one step, set-ups apart.
    /// A queue for batches always counts so, since it is not known who will share one.
    /// </summary>
    private const int MostDealtPerUnit = 16;

    /// <summary>Per unit of the shop, by the clock. Never, for one that is gone.</summary>
    private readonly double[] unitFree = new double[unitCount];

    /// <summary>When a step that is ready by some time would end under an option, if it joined the station's queue now.</summary>
    public double EndOf(StepState step, RecipeOption option, RuledStation station, double ready, double now)
    {
        var lane = station.Lane;
        foreach (var machine in station.Machines)
            unitFree[machine.Unit.Number] = Ticks.Later(machine.Unit.ExpectedEnd(now), machine.Unit.ExpectedBack(now));
        var isShort = !lane.HasBatches && station.Queue.WaitingCount <= MostDealtPerUnit * lane.UnitCount;
        var (free, family) = isShort ? Deal(station) : Share(station);
        return EndOn(option.WorkLane, step, step.NominalTicksUnder(option), Ticks.Later(free, ready), family);
    }

    /// <summary>Under a rule, a set-up begins only once its step could.</summary>
    private static double EndOn(Lane lane, StepState step, double work, double turn, int family)
    {
        var setUp = lane.EndOf(turn, splits: true, lane.Setups?.NominalTime(family, step.Step.Family) ?? 0);
        return lane.EndOf(lane.FirstStart(setUp, step.Step.Splits, work), step.Step.Splits, work);
    }

    /// <summary>The waiting steps go, in the order in which they came, each to the unit that is free first.</summary>
    private (double Free, int Family) Deal(RuledStation station)
    {
        var lane = station.Lane;
        var first = station.Machines[0].Unit;
        var family = Expectations.FamilyOf(first);
        void Take(StepState step)
        {
            ref var free = ref unitFree[lane.FirstFree(unitFree)];
            free = EndOn(step.Planned.WorkLane, step, step.NominalTicks, free, family);
            family = SetupTable.FamilyAfter(family, step.Step.Family);
        }

        var beingSetUp = first is { Setup: not null, Step: { } next } && seating.WaitsIn(station.Queue, next) ? next : null;
        if (beingSetUp is not null)
            Take(beingSetUp);
        foreach (var seat in station.Queue.Seats)
        {
            if (seat.IsWaiting && seat.Step != beingSetUp)
                Take(seat.Step);
        }

        return (unitFree[lane.FirstFree(unitFree)], family);
    }

    /// <summary>The waiting work is spread evenly over the units, each of which joins in when it is free.</summary>
    private (double Free, int Family) Share(RuledStation station)
    {
        var lane = station.Lane;
        var free = unitFree.AsSpan(lane.FirstUnit, lane.UnitCount);
        free.Sort();
        var work = station.Queue.WaitingWork;
        var units = 1;
        for (; units < free.Length && free[units] < Ticks.Never; units++)
        {
            var doneBeforeNextJoins = units * lane.OpenBetween(free[units - 1], free[units]);
            if (doneBeforeNextJoins >= work)
                break;
            work -= doneBeforeNextJoins;
        }

        var family = SetupTable.FamilyAfter(station.Machines[0].Unit.Family, station.Queue.LastWaiting?.Step.Family ?? 0);
        return (lane.EndOf(free[units - 1], splits: true, Math.Floor(work / units)), family);
    }
}
