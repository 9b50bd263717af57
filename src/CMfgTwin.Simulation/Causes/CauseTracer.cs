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
}

/// <summary>Walks back through a finished replication.</summary>
internal sealed class CauseTracer(Logbook logbook)
{
    /// <summary>The attempts on the critical path, from the last order's completion backwards. Each waited last for its part, or for its unit.</summary>
    public IEnumerable<Attempt> CriticalPath(ShopState state)
    {
        var last = state.Orders.Where(order => order.IsComplete).MaxBy(order => order.LastDelivery);
        for (var attempt = last is null ? null : MadeBy(LastDelivered(last)); attempt is not null;)
        {
            yield return attempt;
            var (part, current) = (LastToArrive(attempt.Step), attempt);
            var arrival = logbook
                .TripsOf(part)
                .Select(trip => trip.To)
                .Where(time => time <= current.Start)
                .DefaultIfEmpty(MadeAt(part))
                .Last();
            var (supplier, supplied) = attempt.Earlier is { } earlier
                ? (earlier, Math.Max(arrival, earlier.End))
                : (MadeBy(part), arrival);
            attempt = attempt.Ahead?.End > supplied ? attempt.Ahead : supplier;
        }
    }

    /// <summary>In ticks, by <see cref="LeadTimePart"/>. It follows the part that came last to each step, so the sum is the lead time to the tick.</summary>
    public double[] LeadTimeOf(OrderState order)
    {
        var split = new double[Enum.GetValues<LeadTimePart>().Length];
        for (var part = LastDelivered(order); ; part = LastToArrive(part.Maker))
        {
            split[(int)LeadTimePart.Transport] += logbook.TripsOf(part).Sum(trip => trip.To - trip.From);
            if (part.Maker is null)
                break;
            AddStep(part.Maker, split);
        }

        split[(int)LeadTimePart.Queueing] = order.LastDelivery - order.Order.Release - split.Sum();
        return split;
    }

    private static PartState LastDelivered(OrderState order) =>
        order.Parts.Where(part => part.Status == PartStatus.Delivered).MaxBy(part => part.Since) ?? order.Parts[^1];

    private static PartState LastToArrive(StepState step) =>
        step.Step.Inbound is [var only]
            ? step.Order.Parts[only]
            : step.Step.Inbound.Select(link => step.Order.Parts[link]).OrderBy(part => (part.IsNeeded, part.Since)).Last();

    private static double OpenBetween(Lane lane, double from, double to) => to <= from ? 0 : lane.OpenBetween(from, to);

    private Attempt? MadeBy(PartState part) => part.Maker is { } maker ? logbook.LastAttemptOf(maker) : null;

    private double MadeAt(PartState part) =>
        part.Maker?.End
        ?? (
            part.Order.Delay is null
                ? part.Order.Order.Release
                : logbook.TripsOf(part).Select(trip => trip.From).DefaultIfEmpty(part.Since).First()
        );

    private void AddStep(StepState step, double[] split)
    {
        var part = LastToArrive(step);
        var last = logbook.LastAttemptOf(step);
        if (last is null && step.Start.Unit is { } unit)
        {
            last = new Attempt(step, unit, step.Start.At, null, null)
            {
                End = step.End,
                Worked = step.Step.Splits ? OpenBetween(unit.Lane, step.Start.At, step.End) : step.End - step.Start.At,
                Outcome = EventKind.StepEnded,
            };
        }

        for (var attempt = last; attempt is not null; attempt = attempt.Earlier)
        {
            var (lane, span) = (attempt.Unit.Lane, attempt.End - attempt.Start);
            var closed = step.Step.Splits ? span - OpenBetween(lane, attempt.Start, attempt.End) : 0;
            split[
                (int)(
                    attempt.Outcome switch
                    {
                        EventKind.StepEnded => LeadTimePart.Work,
                        EventKind.StepFailed => LeadTimePart.Rework,
                        _ => LeadTimePart.Outage,
                    }
                )
            ] += attempt.Worked;
            split[(int)LeadTimePart.Closed] += closed;
            split[(int)LeadTimePart.Outage] += span - closed - attempt.Worked;

            // A wait counts by what kept the unit on which it ended from working.
            var from = logbook
                .TripsOf(part)
                .Select(trip => trip.To)
                .Where(time => time <= attempt.Start)
                .Append(attempt.Earlier?.End ?? MadeAt(part))
                .Max();
            split[(int)LeadTimePart.Closed] += Math.Max(0, attempt.Start - from) - OpenBetween(lane, from, attempt.Start);
            split[(int)LeadTimePart.Outage] += logbook
                .DowntimesOf(attempt.Unit)
                .Sum(down => OpenBetween(lane, Math.Max(from, down.From), Math.Min(attempt.Start, down.To)));
        }
    }
}
