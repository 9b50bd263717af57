namespace CMfgTwin.Simulation;

/// <summary>
/// Where a disruption stands when a replication starts. A stream that began in the past goes on from its last known event.
/// Those since then are drawn as they would have been, so the next comes in its turn. Times are in ticks; for wear, they
/// are the unit's working time.
/// </summary>
internal sealed record Rhythm
{
    /// <summary>Earlier gaps take their mean, which bounds the work for a long past. The phase then spreads by 16 gaps' deviations.</summary>
    private const int GapsDrawn = 256;

    /// <summary>Only a gap that is nearly always close to zero needs more draws to get through the past.</summary>
    private const int MostDraws = 100_000;

    /// <summary>A gap that has outlasted this quantile is taken to have ended without a report.</summary>
    private const double Believable = 0.999;

    private Rhythm(Estimate? every, ulong key, double present) => (Every, Key, Present) = (every, key, present);

    public ulong Key { get; }

    private Estimate? Every { get; }

    private double Present { get; }

    /// <summary>Of each outage. The gap counts from its end.</summary>
    private Estimate? Duration { get; init; }

    /// <summary>The time of the first event, where that is stated and no later event is known.</summary>
    private double? SetTime { get; init; }

    /// <summary>From when the next gap counts.</summary>
    private double Last { get; init; }

    /// <summary>The events up to then.</summary>
    private int Count { get; init; }

    /// <summary>The number of the first event to come, from 0, where that is known although the last one's time is not.</summary>
    private int? NextNumber { get; init; }

    /// <summary>An outage of the stream that is not over. The next gap counts from its end.</summary>
    private KeyedDowntime? GoingOn { get; init; }

    /// <summary>From when an event would have been reported.</summary>
    private double WatchedFrom { get; init; } = Ticks.Never;

    /// <summary>Whether an event at the present instant is still to come.</summary>
    private bool IncludesPresent { get; init; } = true;

    private double Until { get; init; } = Ticks.Never;

    /// <summary>Where the shop knows orders of the stream by their names, it is taken to know them all.</summary>
    public static Rhythm OfOrders(ShopState state, Timing timing, ulong key, (int Number, double? Arrival)? latest)
    {
        var rhythm = Timed(timing, key, state.Now);
        if (latest is not var (number, arrival))
            return rhythm;

        // An order without a release tells only its number. The stream's own first time then keeps the rhythm.
        if (arrival is null && timing.At is not (null or 0))
            return rhythm with { NextNumber = number };
        return rhythm with { SetTime = null, Last = arrival ?? 0, Count = number, WatchedFrom = arrival ?? 0 };
    }

    public static Rhythm OfOutages(ShopState state, int source, ulong key, KeyedDowntime[] goingOn)
    {
        var outage = state.Model.Scenario.Disruptions.Outages[source];
        var rhythm = Timed(outage.Timing, key, state.Now) with { Duration = outage.Duration, WatchedFrom = state.Beginning };
        if (Array.Find(goingOn, ongoing => ongoing.Downtime.Source == source && ongoing.Downtime.Duration is not null) is { } own)
            return rhythm with { SetTime = null, GoingOn = own };
        return state.Repairs.LastEnd(source) is { } end ? rhythm with { SetTime = null, Last = end } : rhythm;
    }

    /// <summary>A unit that is being repaired will be as new.</summary>
    public static Rhythm OfWear(ShopState state, int source, UnitState unit, ulong key)
    {
        var wear = unit.WearBy(state.Now);
        var isRepaired = Array.Exists(unit.Outages, outage => outage.Source == source);
        return new Rhythm(state.Model.Scenario.Disruptions.Outages[source].EveryBusy, key, wear)
        {
            Last = isRepaired ? wear : state.Repairs.WearAtLast(source, unit),
            WatchedFrom = unit.WearAtBeginning + 1,
            IncludesPresent = false,
        };
    }

    /// <summary>For wear: the working time that the unit has left, and the number of that failure from 0.</summary>
    public (double Left, int Occurrence) LifeIn(Future future)
    {
        var (time, occurrence) = FirstIn(future);
        return (time - Present, occurrence);
    }

    /// <summary>The first event that is still to come, which may be never, and its number from 0.</summary>
    public (double Time, int Occurrence) FirstIn(Future future)
    {
        if (SetTime is { } set && set >= Present)
            return (set, NextNumber ?? 0);
        if (Every is null)
            return (Ticks.Never, 0);
        var (time, occurrence) = NextIn(future, Every);
        return (time <= Until ? time : Ticks.Never, NextNumber ?? occurrence);
    }

    private static Rhythm Timed(Timing timing, ulong key, double now) =>
        new(timing.Every, key, now)
        {
            SetTime = timing.At is { } at ? Ticks.From(at) : null,
            Until = Ticks.From(timing.Until ?? Ticks.Never),
        };

    private (double Time, int Occurrence) NextIn(Future future, Estimate every)
    {
        double Gap(int occurrence) => Ticks.From(future.Draw(every, DrawKey.Gap(Key, occurrence)));
        double Repair(int occurrence) =>
            Duration is null ? 0 : Ticks.From(future.Draw(Duration, DrawKey.Repair(Key, occurrence)));

        // An exponential gap has no memory, so its past does not matter.
        var last = GoingOn?.EndIn(future, Present) ?? Last;
        if (every is ExponentialEstimate || (SetTime is null && last >= Present))
            return (Ticks.Later(last, Present) + Gap(Count), Count);

        (last, var first) = SkipLongPast(every, SetTime is { } set ? (set + Repair(0), 1) : (last, Count));
        for (var occurrence = first; occurrence < first + MostDraws; occurrence++)
        {
            var next = last + Gap(occurrence);
            if (next > Present || (next == Present && IncludesPresent))
                return (next, occurrence);

            // Where it would have been reported, it has not happened. Then the gap is a long one.
            var waited = Ticks.ToUnits(Present - last);
            if (next >= WatchedFrom && waited <= every.Quantile(Believable))
            {
                var gap = future.DrawBeyond(every, future.Probability(DrawKey.LongGap(Key)), waited);
                return (Ticks.Later(Present, last + Ticks.From(gap)), occurrence);
            }

            last = next + Repair(occurrence);
        }

        return (Present + Gap(first + MostDraws), first + MostDraws);
    }

    private (double Last, int Count) SkipLongPast(Estimate every, (double Last, int Count) from)
    {
        var cycle = Math.Max(1, Ticks.From(every.Mean) + Ticks.From(Duration?.Mean ?? 0));
        var drawn = every.IsCertain && Duration?.IsCertain != false ? 1 : GapsDrawn;
        var skipped = Math.Max(0, Math.Floor((Present - from.Last) / cycle) - drawn);
        return (from.Last + skipped * cycle, (int)Math.Min(from.Count + skipped, int.MaxValue / 2));
    }
}
