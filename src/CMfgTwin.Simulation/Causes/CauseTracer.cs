namespace CMfgTwin.Simulation;

/// <summary>Walks back through a finished replication.</summary>
internal sealed class CauseTracer(Logbook logbook)
{
    /// <summary>The attempts on the critical path, from the last order's completion backwards.</summary>
    public IEnumerable<Attempt> CriticalPath(ShopState state) => new CriticalPath(logbook, state).Walk();

    /// <summary>In ticks, by <see cref="LeadTimePart"/>. It follows the part that came last to each step, so the sum is the lead time to the tick.</summary>
    public LeadTimeSplit LeadTimeOf(OrderState order)
    {
        if (logbook.Teams is { } teams)
            return new HoldupTracer(logbook, teams).LeadTimeOf(order);
        var whole = new LeadTimeSplit(LeadTimeSplit.UsualParts);
        var split = whole.Parts;
        var part = order.LastDelivered();
        while (true)
        {
            split[(int)LeadTimePart.Transport] += TravelTimeOf(part);
            if (part.Maker is not { } step)
                break;
            part = step.LastToArrive();
            AddStep(step, part, split);
        }

        split[(int)LeadTimePart.Queueing] = order.LastDelivery - order.Order.Release - split.Sum();
        return whole;
    }

    private static double OpenBetween(Lane lane, double from, double to) => to <= from ? 0 : lane.OpenBetween(from, to);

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

    private double TravelTimeOf(PartState part)
    {
        var time = 0.0;
        for (var trip = logbook.LastTripOf(part); trip != Logbook.None; trip = logbook.TripAt(trip).Earlier)
            time += logbook.TripAt(trip).To - logbook.TripAt(trip).From;
        return time;
    }

    private void AddStep(StepState step, PartState part, double[] split)
    {
        var last = logbook.LastAttemptOf(step);
        if (last == Logbook.None && step.Start.Unit is { } unit)
            AddAttempt(Hindsight.PastAttempt(step, unit), part, split);
        for (var number = last; number != Logbook.None; number = logbook.AttemptAt(number).Earlier)
            AddAttempt(logbook.AttemptAt(number), part, split);
    }

    private void AddAttempt(in Attempt attempt, PartState part, double[] split)
    {
        AddWork(attempt, split);
        var possible = attempt.Earlier == Logbook.None ? logbook.MadeAt(part) : logbook.AttemptAt(attempt.Earlier).End;
        var ready = Math.Max(possible, logbook.LastArrivalBy(part, attempt.Start) ?? possible);
        if (ready < attempt.Start)
            AddWait(attempt.Unit, ready, attempt.Start, split);
    }

    /// <summary>A wait counts by what kept the unit on which it ended from working.</summary>
    private void AddWait(UnitState unit, double from, double to, double[] split)
    {
        split[(int)LeadTimePart.Closed] += to - from - unit.Lane.OpenBetween(from, to);
        foreach (var down in logbook.DowntimesOf(unit).After(from))
        {
            if (down.From >= to)
                break;
            split[(int)LeadTimePart.Outage] += OpenBetween(unit.Lane, Math.Max(from, down.From), Math.Min(to, down.To));
        }
    }
}
