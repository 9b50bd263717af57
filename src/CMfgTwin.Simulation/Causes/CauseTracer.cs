namespace CMfgTwin.Simulation;

/// <summary>What an order's time from release to completion went on.</summary>
public enum LeadTimePart
{
    Work,

    /// <summary>Waiting for a service, its set-up, material or a decision.</summary>
    Queueing,
    Transport,

    /// <summary>Waiting for a repair, and work that an outage spoilt.</summary>
    Outage,
    Closed,

    /// <summary>Work that failed its inspection.</summary>
    Rework,

    /// <summary>The waits after its steps, such as for cooling or drying.</summary>
    Wait,

    /// <summary>Waiting for a delivery, or for another order to be complete.</summary>
    Supply,
}

/// <summary>Walks back through a finished replication.</summary>
internal sealed class CauseTracer(Logbook logbook)
{
    /// <summary>The attempts on the critical path, from the last order's completion backwards.</summary>
    public IEnumerable<Attempt> CriticalPath(ShopState state)
    {
        var last = state.Orders.Where(order => order.IsComplete).MaxBy(order => order.LastDelivery);
        var number = last is null ? Logbook.None : MadeBy(LastDelivered(last));
        while (number != Logbook.None)
        {
            var attempt = logbook.AttemptAt(number);
            yield return attempt;
            number = LastWaitedFor(attempt);
        }
    }

    /// <summary>In ticks, by <see cref="LeadTimePart"/>. It follows the part that came last to each step, so the sum is the lead time to the tick.</summary>
    public LeadTimeSplit LeadTimeOf(OrderState order)
    {
        var whole = new LeadTimeSplit(LeadTimeSplit.UsualParts);
        var split = whole.Parts;
        var part = LastDelivered(order);
        while (true)
        {
            split[(int)LeadTimePart.Transport] += TravelTimeOf(part);
            if (part.Maker is not { } step)
                break;
            part = LastToArrive(step);
            AddStep(step, part, split);
        }

        split[(int)LeadTimePart.Queueing] = order.LastDelivery - order.Order.Release - split.Sum();
        return whole;
    }

    private static PartState LastDelivered(OrderState order)
    {
        PartState? last = null;
        foreach (var part in order.Parts)
        {
            if (part.Status == PartStatus.Delivered && (last is null || part.Since > last.Since))
                last = part;
        }

        return last ?? order.Parts[^1];
    }

    /// <summary>Among those that were needed.</summary>
    private static PartState LastToArrive(StepState step)
    {
        var parts = step.Order.Parts;
        var last = parts[step.Step.Inbound[0]];
        foreach (var link in step.Step.Inbound.AsSpan(1))
        {
            var part = parts[link];
            if (part.IsNeeded == last.IsNeeded ? part.Since >= last.Since : part.IsNeeded)
                last = part;
        }

        return last;
    }

    private static double OpenBetween(Lane lane, double from, double to) => to <= from ? 0 : lane.OpenBetween(from, to);

    /// <summary>For a step that was finished before the replication began.</summary>
    private static Attempt PastAttempt(StepState step, UnitState unit) =>
        new(step, unit, step.Start.At)
        {
            End = step.End,
            Worked = step.Worked,
            Outcome = EventKind.StepEnded,
        };

    private static void AddWork(in Attempt attempt, double[] split)
    {
        var span = attempt.End - attempt.Start;

        // Reported work may have run in closed hours.
        var lane = attempt.Unit.Lane;
        var open = attempt.Worked == span ? span : lane.WorkBetween(attempt.Start, attempt.End, attempt.Step.Step.Splits);
        var closed = span - Math.Max(attempt.Worked, open);
        var spentOn = attempt.Outcome switch
        {
            EventKind.StepEnded => LeadTimePart.Work,
            EventKind.StepFailed => LeadTimePart.Rework,
            _ => LeadTimePart.Outage,
        };
        split[(int)spentOn] += attempt.Worked;
        split[(int)LeadTimePart.Closed] += closed;
        split[(int)LeadTimePart.Outage] += span - closed - attempt.Worked;
    }

    /// <summary>The position of the first that ends after a time.</summary>
    private static int FirstAfter(ReadOnlySpan<(double From, double To)> downtimes, double time)
    {
        var (low, high) = (0, downtimes.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (downtimes[middle].To > time)
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }

    /// <summary>An attempt waited last for its unit, for the try at its step before it, or for its part.</summary>
    private int LastWaitedFor(in Attempt attempt)
    {
        var part = LastToArrive(attempt.Step);
        var supplied = LastArrivalBy(part, attempt.Start) ?? MadeAt(part);
        var supplier = MadeBy(part);
        if (attempt.Earlier != Logbook.None)
        {
            supplier = attempt.Earlier;
            supplied = Math.Max(supplied, logbook.AttemptAt(supplier).End);
        }

        return attempt.Ahead != Logbook.None && logbook.AttemptAt(attempt.Ahead).End > supplied ? attempt.Ahead : supplier;
    }

    private int MadeBy(PartState part) => part.Maker is { } maker ? logbook.LastAttemptOf(maker) : Logbook.None;

    private double MadeAt(PartState part)
    {
        if (part.Maker is { } maker)
            return maker.End;
        if (part.Order.Delay is null)
            return part.Order.Order.Release;

        // Late material was there when it set out on its first trip.
        var there = part.Since;
        for (var trip = logbook.LastTripOf(part); trip != Logbook.None; trip = logbook.TripAt(trip).Earlier)
            there = logbook.TripAt(trip).From;
        return there;
    }

    private double TravelTimeOf(PartState part)
    {
        var time = 0.0;
        for (var trip = logbook.LastTripOf(part); trip != Logbook.None; trip = logbook.TripAt(trip).Earlier)
            time += logbook.TripAt(trip).To - logbook.TripAt(trip).From;
        return time;
    }

    private double? LastArrivalBy(PartState part, double time)
    {
        for (var trip = logbook.LastTripOf(part); trip != Logbook.None; trip = logbook.TripAt(trip).Earlier)
        {
            if (logbook.TripAt(trip).To <= time)
                return logbook.TripAt(trip).To;
        }

        return null;
    }

    private void AddStep(StepState step, PartState part, double[] split)
    {
        var last = logbook.LastAttemptOf(step);
        if (last == Logbook.None && step.Start.Unit is { } unit)
            AddAttempt(PastAttempt(step, unit), part, split);
        for (var number = last; number != Logbook.None; number = logbook.AttemptAt(number).Earlier)
            AddAttempt(logbook.AttemptAt(number), part, split);
    }

    private void AddAttempt(in Attempt attempt, PartState part, double[] split)
    {
        AddWork(attempt, split);
        var possible = attempt.Earlier == Logbook.None ? MadeAt(part) : logbook.AttemptAt(attempt.Earlier).End;
        var ready = Math.Max(possible, LastArrivalBy(part, attempt.Start) ?? possible);
        if (ready < attempt.Start)
            AddWait(attempt.Unit, ready, attempt.Start, split);
    }

    /// <summary>A wait counts by what kept the unit on which it ended from working.</summary>
    private void AddWait(UnitState unit, double from, double to, double[] split)
    {
        split[(int)LeadTimePart.Closed] += to - from - unit.Lane.OpenBetween(from, to);
        var downtimes = logbook.DowntimesOf(unit);
        foreach (var down in downtimes[FirstAfter(downtimes, from)..])
        {
            if (down.From >= to)
                break;
            split[(int)LeadTimePart.Outage] += OpenBetween(unit.Lane, Math.Max(from, down.From), Math.Min(to, down.To));
        }
    }
}
