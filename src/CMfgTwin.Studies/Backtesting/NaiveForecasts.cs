namespace CMfgTwin.Studies;

/// <summary>
/// What a planner could promise from past orders alone, without a model of the shop.
/// Instants are the log's seconds.
/// </summary>
internal static class NaiveForecasts
{
    /// <summary>How often a past order is looked at, on average. More looks change the dates little.</summary>
    private const int LooksPerOrder = 16;

    /// <summary>Bounds the memory for a long log.</summary>
    private const int MostLooks = 200_000;

    /// <summary>From the lead times of the past orders that got at least as old as each open order is.</summary>
    public static List<Promise> ByLeadTime(IReadOnlyList<OrderHistory> orders, double now, int[] levels)
    {
        var leadTimes = new PastDurations([.. orders.Select(order => TimeLeft(order, order.Began, now))]);
        return Promises(orders, now, levels, (order, share) => order.Began + leadTimes.Quantile(share, age: now - order.Began));
    }

    /// <summary>
    /// From the time that past orders took for each step that they had left.
    /// It promises only orders with a given route.
    /// </summary>
    public static List<Promise> ByStepsLeft(IReadOnlyList<OrderHistory> orders, double now, int[] levels)
    {
        var routed = orders.Where(order => order.StepsLeft is not null).ToList();
        if (!routed.Exists(order => order.Finished is not null))
            return [];

        // A promise is made at any moment, and so more often in a long wait than in a short one. Past orders are looked at alike.
        var openTime = routed.Sum(order => TimeLeft(order, order.Began, now).Length);
        var spacing = Math.Max(1, openTime / Math.Min(MostLooks, LooksPerOrder * routed.Count));
        var perStep = new PastDurations([.. routed.SelectMany(order => TimesPerStep(order, now, spacing))]);
        return Promises(routed, now, levels, (order, share) =>
            now + StepsToGo(order.StepsLeft ?? 0) * perStep.Quantile(share, age: 0)
        );
    }

    /// <summary>The step at which an order was last seen may not be over, so it counts too.</summary>
    private static int StepsToGo(int notBegun) => notBegun + 1;

    private static SeenDuration TimeLeft(OrderHistory order, double from, double now) =>
        new(WatchedUntil(order, now) - from, order.Finished is not null);

    private static double WatchedUntil(OrderHistory order, double now) =>
        order.Finished ?? (order.IsAbandoned ? order.LastSeen : now);

    /// <summary>At evenly spaced instants before now, from the order's first reported step to its end.</summary>
    private static IEnumerable<SeenDuration> TimesPerStep(OrderHistory order, double now, double spacing)
    {
        var visits = order.Visits.Where(visit => visit.StepsLeft is not null).OrderBy(visit => visit.Seen).ToList();
        var (seen, stepsLeft) = (0, int.MaxValue);
        for (var look = Math.Floor((now - order.Began) / spacing); look > 0; look--)
        {
            var instant = now - look * spacing;
            if (instant >= WatchedUntil(order, now))
                yield break;
            for (; seen < visits.Count && visits[seen].Seen <= instant; seen++)
                stepsLeft = Math.Min(stepsLeft, visits[seen].StepsLeft ?? stepsLeft);
            var left = TimeLeft(order, instant, now);
            if (seen > 0)
                yield return left with { Length = left.Length / StepsToGo(stepsLeft) };
        }
    }

    private static List<Promise> Promises(
        IEnumerable<OrderHistory> orders,
        double now,
        int[] levels,
        Func<OrderHistory, double, double> dateOf
    ) =>
        [
            .. from order in orders
            where order.IsOpen
            select new Promise(order.Id, now, levels.ToDictionary(percent => percent, percent => dateOf(order, percent / 100.0))),
        ];

    /// <summary>
    /// A short history has seen no long duration end. Beyond the longest that did, the rest are taken to end at the mean rate.
    /// Without that tail the surer dates would be far too early, and the forecast too easy to beat.
    /// </summary>
    private sealed class PastDurations(SeenDuration[] durations)
    {
        private readonly KaplanMeier curve = new(durations);

        private readonly double longestEnded = durations.Max(double? (duration) => duration.HasEnded ? duration.Length : null)
            ?? 0;

        private readonly double timePerEnd = durations.Any(duration => duration.HasEnded)
            ? durations.Sum(duration => duration.Length) / durations.Count(duration => duration.HasEnded)
            : double.PositiveInfinity;

        public double Quantile(double share, double age)
        {
            if (curve.Quantile(share, age) is { } seen)
                return seen;
            var reachingTail = age < longestEnded ? curve.ShareBeyond(longestEnded) / curve.ShareBeyond(age) : 1;
            return Math.Max(age, longestEnded) + timePerEnd * Math.Log(reachingTail / (1 - share));
        }
    }
}
