namespace CMfgTwin.Simulation;

/// <summary>Splits one order's lead time in a shop with waits, helpers, batches or supplies, and names what held it up.</summary>
internal sealed class HoldupTracer(Logbook logbook, TeamLog teams)
{
    private readonly LeadTimeSplit split = new(LeadTimeSplit.AllParts);

    /// <summary>
    /// It follows the part that came last to each step. A step that the next one overlaps counts only until that starts,
    /// so the sum is the lead time to the tick. What has no other cause is queueing.
    /// </summary>
    public LeadTimeSplit LeadTimeOf(OrderState order)
    {
        var part = order.LastDelivered();
        var until = order.LastDelivery;
        AddWay(part, part.Lag);
        while (part.Maker is { } step)
        {
            part = step.LastToArrive();
            var attempts = AttemptsOf(step);
            var from = part.IsAhead ? Math.Min(until, HandoverOf(part, attempts)) : -Ticks.Never;
            foreach (var attempt in attempts)
                AddAttempt(attempt, part, new StretchTracer(logbook, teams.State.Model.Network, split, attempt, from, until));

            // A state may have a step start sooner than its first pieces can have come.
            var lag = part.IsAhead ? Math.Clamp(from - order.Order.Release, 0, part.Lag) : part.Lag;
            AddWay(part, lag);
            until = part.IsAhead ? from - lag : until;
        }

        split.Add(LeadTimePart.Queueing, order.LastDelivery - order.Order.Release - split.Parts.Sum());
        return split;
    }

    /// <summary>When the next step started on a part's first pieces, or when its last pieces came if that was sooner.</summary>
    private static double HandoverOf(PartState part, List<Attempt> attempts)
    {
        var starts = attempts.Select(attempt => attempt.Start).Where(start => start >= part.Since);
        return starts.Append((part.Maker?.End ?? 0) + part.Lag).Min();
    }

    private List<Attempt> AttemptsOf(StepState step)
    {
        var attempts = new List<Attempt>();
        for (var number = logbook.LastAttemptOf(step); number != Logbook.None; number = logbook.AttemptAt(number).Earlier)
            attempts.Add(logbook.AttemptAt(number));
        if (attempts.Count == 0 && step.Start.Unit is { } unit)
            attempts.Add(Hindsight.PastAttempt(step, unit));
        return attempts;
    }

    /// <summary>A part's wait and its trips, which took so long together.</summary>
    private void AddWay(PartState part, double lag)
    {
        var wait = Math.Min(lag, teams.WaitOf(part));
        split.Add(LeadTimePart.Wait, wait);
        split.Add(LeadTimePart.Transport, lag - wait);
        if (part.Maker is { } maker)
            split.Blame(new Holdup(HoldupKind.Wait, maker.Step.Id), wait);
    }

    private void AddAttempt(in Attempt attempt, PartState part, StretchTracer stretches)
    {
        var made = logbook.MadeAt(part) + teams.WaitOf(part);
        var possible = attempt.Earlier == Logbook.None ? made : logbook.AttemptAt(attempt.Earlier).End;
        var ready = Math.Max(possible, logbook.LastArrivalBy(part, attempt.Start) ?? possible);
        if (attempt.Earlier == Logbook.None && part.IsAhead)
            ready = part.Since;
        if (LastAwaitedBy(attempt.Step) is var (until, holdup) && until > ready)
        {
            stretches.AddAwaiting(ready, Math.Min(until, attempt.Start), holdup);
            ready = until;
        }

        stretches.AddWaiting(ready);
        stretches.AddWork();
    }

    /// <summary>Of a step's release, its deliveries and the orders that it awaited: the one that came last, and when.</summary>
    private (double Until, Holdup Holdup) LastAwaitedBy(StepState step)
    {
        var (at, delivery, order) = teams.State.Stockroom.LastSupplyOf(step);
        if (delivery is not null && at >= step.Step.EarliestStart)
            return (at, new Holdup(HoldupKind.Material, delivery.Material));
        if (order is not null && at >= step.Step.EarliestStart)
            return (at, new Holdup(HoldupKind.Order, order.Order.Id));
        return (step.Step.EarliestStart, new Holdup(HoldupKind.Release, step.Step.Id));
    }
}
