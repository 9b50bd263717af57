namespace CMfgTwin.Simulation;

/// <summary>
/// The times that <see cref="Timetable"/> would give the plan in force, for the steps that are asked about and for those
/// that they wait for. It reads the stations' queues from their heads, so the far future costs nothing.
/// </summary>
internal sealed class QueueForecast(ShopState state, PlannedStation[] stations)
{
    private readonly Network network = state.Model.Network;
    private readonly TravelTable travel = state.Model.Network.TravelAt(Level.Nominal);
    private readonly Cursor[] cursors = new Cursor[stations.Length];
    private readonly double[] unitFree = new double[state.Units.Length];
    private Expectations expected = new(state);

    /// <summary>By the steps' numbers.</summary>
    private StepTimes[] times = [];

    /// <summary>Times and cursors of an earlier round are void, which spares clearing them.</summary>
    private int round;

    /// <summary>Forgets all, since the shop has moved on.</summary>
    public void Begin()
    {
        expected = new Expectations(state);
        if (times.Length < state.Book.StepCount)
            times = new StepTimes[state.Book.StepCount + state.Book.StepCount / 2];
        round++;
    }

    /// <summary>A step has been put into a queue. That voids the times only if some step behind it has one.</summary>
    public void NoteInsertion(int lane, int position)
    {
        if (position < CursorOf(lane).Next)
            round++;
    }

    /// <summary>The step must have been timed.</summary>
    public ref readonly StepTimes TimesOf(StepState step) => ref times[step.Number];

    /// <summary>Times a step in a queue. It may decline only if that step, and all behind it, start after the horizon.</summary>
    public bool TryTime(StepState step, double horizon)
    {
        while (times[step.Number].Round != round)
        {
            if (!TryTimeNext(step.Planned.Lane, horizon))
                return false;
        }

        return true;
    }

    /// <summary>Times the steps whose parts a step needs. It may decline only if one of them starts after the horizon.</summary>
    public bool TryTimeMakers(StepState step, double horizon)
    {
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link].Maker is { Status: StepStatus.Pending } maker && !TryTime(maker, horizon))
                return false;
        }

        return true;
    }

    /// <summary>When a step's parts can be at a place, and its makers' latest end. They must have been timed.</summary>
    public (double Ready, double LatestEnd) SupplyOf(StepState step, int place)
    {
        var ready = Ticks.Later(state.Now, step.Step.Pin?.Start ?? 0);
        var latestEnd = double.NegativeInfinity;
        foreach (var link in step.Step.Inbound)
        {
            var part = step.Order.Parts[link];
            if (part.Maker is { Status: StepStatus.Pending } maker)
            {
                ready = Ticks.Later(ready, TimesOf(maker).End + travel.Time(maker.Planned.Place, place));
                latestEnd = Ticks.Later(latestEnd, TimesOf(maker).LatestEnd);
            }
            else if (expected.Of(part) is { } at)
            {
                ready = Ticks.Later(ready, at.JourneyTo(place, network, travel).Arrival);
            }
        }

        return (ready, latestEnd);
    }

    /// <summary>When a step would end under an option, right behind a step in that queue, or with null ahead of all.</summary>
    public double EndBehind(StepState? ahead, StepState step, RecipeOption option)
    {
        TryTimeMakers(step, Ticks.Never);
        var ready = SupplyOf(step, option.Place).Ready;
        if (ahead is null)
            return EndOf(step, option, ready, CursorOf(option.Lane).AtFirst);
        TryTime(ahead, Ticks.Never);
        return EndOf(step, option, ready, new Opening(TimesOf(ahead).LaneFree, TimesOf(ahead).Family));
    }

    private double EndOf(StepState step, RecipeOption option, double ready, Opening opening)
    {
        var lane = network.Lanes[option.Lane];
        var free = opening.Time;
        if (lane.Setups?.Between(opening.Family, step.Step.Family) is { } setup)
            free = lane.EndOf(free, splits: true, setup.TimeAt(Level.Nominal));
        var work = step.NominalTicksUnder(option);
        return lane.EndOf(lane.FirstStart(Ticks.Later(ready, free), step.Step.Splits, work), step.Step.Splits, work);
    }

    private bool TryTimeNext(int laneNumber, double horizon)
    {
        ref var cursor = ref CursorOf(laneNumber);
        if (cursor.Opening.Time > horizon)
            return false;
        var station = stations[laneNumber];
        var queue = station.Queue;
        while (queue[cursor.Next].Status != StepStatus.Pending)
            cursor.Next++;

        // Where units share the lane, a step behind this one may start before it, so this one needs its time in any case.
        var step = queue[cursor.Next];
        if (!TryTimeMakers(step, station.Lane.UnitCount == 1 ? horizon : Ticks.Never))
            return false;
        var option = step.Planned;
        var supply = SupplyOf(step, option.Place);
        var end = EndOf(step, option, supply.Ready, cursor.Opening);
        var family = SetupTable.FamilyAfter(cursor.Opening.Family, step.Step.Family);
        cursor.Opening = new Opening(Occupy(station.Lane, end), family);
        cursor.LatestEnd = Ticks.Later(cursor.LatestEnd, Ticks.Later(end, supply.LatestEnd));
        cursor.Next++;
        times[step.Number] = new StepTimes(round, end, cursor.LatestEnd, cursor.Opening.Time, family);
        return true;
    }

    /// <summary>The unit that is free first works until then. Returns when one is free next.</summary>
    private double Occupy(Lane lane, double until)
    {
        // The times are kept in rising order, since it does not matter here which unit has which.
        var free = unitFree.AsSpan(lane.FirstUnit, lane.UnitCount);
        var position = 0;
        for (; position + 1 < free.Length && free[position + 1] < until; position++)
            free[position] = free[position + 1];
        free[position] = until;
        return free[0];
    }

    private ref Cursor CursorOf(int lane)
    {
        if (cursors[lane].Round != round)
            cursors[lane] = AtHeadOf(network.Lanes[lane]);
        return ref cursors[lane];
    }

    private Cursor AtHeadOf(Lane lane)
    {
        var free = unitFree.AsSpan(lane.FirstUnit, lane.UnitCount);
        for (var unit = 0; unit < free.Length; unit++)
            free[unit] = expected.FreeTimeOf(state.Units[lane.FirstUnit + unit]);
        free.Sort();
        var opening = new Opening(free[0], Expectations.FamilyOf(state.Units[lane.FirstUnit]));
        return new Cursor { Round = round, AtFirst = opening, Opening = opening };
    }

    /// <summary>When the first unit of a lane is free, and what it is set up for.</summary>
    private readonly record struct Opening(double Time, int Family);

    /// <summary>How far a queue has been timed.</summary>
    private struct Cursor
    {
        public int Round;
        public int Next;
        public Opening AtFirst;
        public Opening Opening;
        public double LatestEnd;
    }
}

/// <summary>What a <see cref="QueueForecast"/> expects of a step, in ticks.</summary>
/// <param name="Round">When it was worked out.</param>
/// <param name="End">The step's own.</param>
/// <param name="LatestEnd">Of the step and all before it, in its queue and in its order. It is later only through a pool.</param>
/// <param name="LaneFree">When a unit is free for the step behind it.</param>
/// <param name="Family">What that unit is set up for then.</param>
internal readonly record struct StepTimes(int Round, double End, double LatestEnd, double LaneFree, int Family);
