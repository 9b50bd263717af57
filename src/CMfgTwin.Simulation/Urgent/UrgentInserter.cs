namespace CMfgTwin.Simulation;

/// <summary>
/// Under <see cref="Policy.Keep"/>, puts urgent steps straight into the stations' queues, just where <see cref="PlanRepair"/>
/// would put them, at a cost that follows the near future and not the order book. It keeps neither the plan's one sequence
/// nor its starts up to date. In the rare case that those decide, it says that it cannot go on.
/// </summary>
internal sealed class UrgentInserter(ShopFloor floor)
{
    /// <summary>The forecast may recurse once through each lane, and a thread's stack may be 1 MB.</summary>
    private const int MostLanes = 2000;

    private const int Undecided = -1;

    private readonly QueueForecast forecast = new(floor.State, floor.PlannedStations);

    /// <summary>Whether the queues hold steps that the plan's sequence lacks.</summary>
    public bool HasInserted { get; private set; }

    /// <summary>
    /// Not where orders have routes: one that was not planned takes its turns by the planned starts.
    /// Nor where set-ups are forbidden: an urgent step's turn then depends on the work behind it.
    /// Its forecast knows none of the <see cref="Traits"/>.
    /// </summary>
    public static bool Serves(ShopModel model, Policy policy) =>
        policy is KeepPolicy
        && model.UrgentOrders.Length > 0
        && model.Streams.Length == 0
        && model.Traits == Traits.None
        && !model.Network.HasForbiddenSetups
        && model.Network.Lanes.Length <= MostLanes
        && !model.Orders.Concat(model.UrgentOrders).Any(order => order.Recipe.Forks.Length > 0);

    /// <summary>Inserts the steps of the orders that have just come. After false the shop is of no further use.</summary>
    public bool TryInsertArrivals()
    {
        var steps = floor.Arrivals.SelectMany(order => order.Steps).Where(step => step.Status == StepStatus.Pending).ToList();
        if (steps.Count == 0)
            return true;
        HasInserted = true;
        foreach (var station in floor.PlannedStations)
        {
            station.PutRunningFirst();
            if (HasTwoRepeatsFirst(station))
                return false;
        }

        forecast.Begin();
        floor.CheckAll();
        return steps.TrueForAll(TryInsert);
    }

    /// <summary>Of two steps that must be done again on a pool, only the plan's sequence knows which goes first.</summary>
    private static bool HasTwoRepeatsFirst(PlannedStation station)
    {
        if (station.Lane.UnitCount == 1)
            return false;
        var queue = station.Queue;
        var first = NextPending(queue, 0);
        var second = NextPending(queue, first + 1);
        return second < queue.Length && queue[first].GoesAgain && queue[second].GoesAgain;
    }

    /// <summary>The queue's length or more, if there is none.</summary>
    private static int NextPending(ReadOnlySpan<StepState> queue, int position)
    {
        while (position < queue.Length && queue[position].Status != StepStatus.Pending)
            position++;
        return position;
    }

    private static StepState? LastPending(ReadOnlySpan<StepState> steps)
    {
        for (var position = steps.Length - 1; position >= 0; position--)
        {
            if (steps[position].Status == StepStatus.Pending)
                return steps[position];
        }

        return null;
    }

    private bool TryInsert(StepState step)
    {
        var options = step.Step.Options;
        var best = (End: Ticks.Never, Option: StepState.Unplanned, Position: 0);
        for (var option = 0; option < options.Length; option++)
        {
            if (!floor.State.IsOnOffer(options[option]))
                continue;
            var position = PositionUnder(options[option], step);
            if (position == Undecided)
                return false;

            // An only option needs no end, which spares timing all the urgent work that it follows.
            var end = options.Length == 1 ? 0 : EndAt(position, options[option], step);
            if (end < best.End)
                best = (end, option, position);
        }

        if (best.Option == StepState.Unplanned)
            return false;
        floor.Emit(new ShopEvent(EventKind.StepAssigned, floor.Clock.Now, step) { Number = best.Option });
        floor.PlannedStations[step.Planned.Lane].InsertUrgent(best.Position, step);
        forecast.NoteInsertion(step.Planned.Lane, best.Position);
        return true;
    }

    private double EndAt(int position, RecipeOption option, StepState step) =>
        forecast.EndBehind(LastPending(floor.PlannedStations[option.Lane].Queue[..position]), step, option);

    /// <summary>Behind earlier urgent work, and ahead of the ordinary work that is not over when the step is ready.</summary>
    private int PositionUnder(RecipeOption option, StepState step)
    {
        var station = floor.PlannedStations[option.Lane];
        var queue = station.Queue;
        var position = station.PositionBehindUrgentWork();
        var next = NextPending(queue, position);
        if (next >= queue.Length)
            return position;

        // A step whose latest end is before that of a maker may be one that the maker waits for, and is not overtaken.
        // Where the two are equal, the plan's sequence decides.
        forecast.TryTimeMakers(step, Ticks.Never);
        var (ready, makersEnd) = forecast.SupplyOf(step, option.Place);
        var horizon = Ticks.Later(ready, makersEnd);
        for (; next < queue.Length && forecast.TryTime(queue[next], horizon); next = NextPending(queue, next + 1))
        {
            var other = forecast.TimesOf(queue[next]);
            if (other.End <= ready || other.LatestEnd < makersEnd)
                position = next + 1;
            else if (other.LatestEnd == makersEnd && !AreAllMakersOn(option.Lane, step))
                position = Undecided;
        }

        return position;
    }

    /// <summary>If so they are urgent work in that queue, and stand before all that the step may overtake.</summary>
    private static bool AreAllMakersOn(int lane, StepState step)
    {
        foreach (var link in step.Step.Inbound)
        {
            if (step.Order.Parts[link].Maker is { Status: StepStatus.Pending } maker && maker.Planned.Lane != lane)
                return false;
        }

        return true;
    }
}
