namespace CMfgTwin.Studies;

/// <summary>How one order fared in some replications.</summary>
/// <param name="id">The order's.</param>
/// <param name="pattern">The scenario's order that it comes from.</param>
/// <param name="isUrgent">Whether it is one of the urgent orders.</param>
/// <param name="now">The instant at which the replications begin, in the scenario's unit.</param>
/// <param name="units">The scenario's.</param>
internal sealed class OrderSummary(string id, ShopOrder pattern, bool isUrgent, double now, Units units)
{
    private readonly Sample completion = Sample.OfCompletions(Math.Max(now, Ticks.ToUnits(pattern.Release)), units);

    /// <summary>It stays empty for an order of a stream, which has another date in every replication.</summary>
    private readonly DueTally dues = new();

    /// <summary>The replications in which it had a date, and was not cancelled.</summary>
    private long timesDated;
    private long timesOnTime;
    private long timesUnfinished;
    private long timesCancelled;

    public string Id => id;

    public ShopOrder Pattern => pattern;

    public LeadTimeTally LeadTimes { get; } = new();

    private bool IsOfStream => id != pattern.Id;

    /// <summary>
    /// A cancellation counts as never finishing too. It catches only the slow futures, so without them a promise would be too early.
    /// </summary>
    private long TimesNever => timesUnfinished + timesCancelled;

    /// <summary>The replications that had it. An order of a stream does not come in all.</summary>
    private long TimesKnown => completion.Count + TimesNever;

    public void Add(OrderState order)
    {
        if (order.IsCancelled)
        {
            timesCancelled++;
            return;
        }

        timesDated += order.Order.HasDue ? 1 : 0;
        if (order.Order.HasDue && !IsOfStream)
            dues.Add(order.Order.Due, 1);
        if (!order.IsComplete)
        {
            timesUnfinished++;
            return;
        }

        completion.Add(Ticks.ToUnits(order.LastDelivery));
        timesOnTime += order.Order.HasDue && order.LastDelivery <= order.Order.Due ? 1 : 0;
    }

    /// <summary>Adds completions in ticks. The scratch is a row that is at least as wide.</summary>
    public void Add(ReadOnlySpan<double> completions, Span<double> scratch)
    {
        var inUnits = scratch[..FutureRows.WidthFor(completions.Length)];
        completions.CopyTo(inUnits);
        inUnits.Divide(Ticks.PerUnit);
        completion.Add(inUnits[..completions.Length]);
        if (!pattern.HasDue)
            return;

        var (due, onTime) = (pattern.Due, 0);
        foreach (var time in completions)
            onTime += time <= due ? 1 : 0;
        timesDated += completions.Length;
        timesOnTime += onTime;
        dues.Add(due, completions.Length);
    }

    /// <summary>The times by which it is complete with these chances in percent. Null where there is no such time.</summary>
    public double?[] PromisesAt(int[] levels) => completion.PromisesAt(levels, TimesNever);

    public void Merge(OrderSummary other)
    {
        completion.Merge(other.completion);
        dues.Merge(other.dues);
        LeadTimes.Merge(other.LeadTimes);
        timesDated = timesDated + other.timesDated;
        timesOnTime = timesOnTime + other.timesOnTime;
        timesUnfinished = timesUnfinished + other.timesUnfinished;
        timesCancelled = timesCancelled + other.timesCancelled;
    }

    public void Write(BinaryWriter writer)
    {
        completion.Write(writer);
        dues.Write(writer);
        foreach (var count in (ReadOnlySpan<long>)[timesDated, timesOnTime, timesUnfinished, timesCancelled])
            writer.Write7BitEncodedInt64(count);
        LeadTimes.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        completion.Read(reader);
        dues.Read(reader);
        timesDated = reader.Read7BitEncodedInt64();
        timesOnTime = reader.Read7BitEncodedInt64();
        timesUnfinished = reader.Read7BitEncodedInt64();
        timesCancelled = reader.Read7BitEncodedInt64();
        LeadTimes.Read(reader);
        if (timesOnTime < 0 || timesOnTime > timesDated)
            throw new InvalidDataException("an order is on time more often than it has a date.");
        if (timesUnfinished < 0 || timesCancelled < 0)
            throw new InvalidDataException("an order has a count below zero.");
    }

    /// <param name="firstDue">The date that the order has before the replications change it.</param>
    /// <param name="planned">Its completion in the plan.</param>
    /// <param name="atStart">How far it had come when the replications began. Null if it was yet to arrive.</param>
    public OrderResult ToResult(double? firstDue, double? planned, OrderState? atStart)
    {
        var judged = dues.Shares();
        var ends = completion.SummariseAsPromises(TimesNever);

        // With all steps finished, its parts may still be on their way to the customer.
        var hasArrived = TimesNever == 0 && ends.Max is { } last && !Rounding.Exceeds(last, now);
        return new OrderResult(id, isUrgent, ends)
        {
            IsDone = atStart is { IsComplete: true, IsDeclined: false } || (atStart is { StepsLeft: 0 } && hasArrived),
            Due = judged.FirstOrDefault()?.Due ?? firstDue,
            FirstDue = judged.Exists(entry => entry.Due != firstDue) ? firstDue : null,
            Dues = judged.Count > 1 ? judged : [],
            PlannedCompletion = planned,
            OnTime = timesDated > 0 ? Chance.Of(timesOnTime, timesDated) : null,
            Finishes = TimesKnown > 0 ? Chance.Of(completion.Count, TimesKnown) : null,
            CancelledShare = timesCancelled > 0 ? Rounding.Tidy((double)timesCancelled / TimesKnown) : 0,
            Stream = IsOfStream ? pattern.Id : null,
            LeadTime = LeadTimes.ToResult(),
        };
    }
}
