namespace CMfgTwin.Studies;

/// <summary>
/// Intervals for means over promises, which are not independent: one order is promised many times, and the orders of one
/// period share their luck. The variance is clustered both ways (Cameron, Gelbach and Miller, 2011).
/// </summary>
internal sealed class SharedLuck
{
    private const double Error = 0.05;

    /// <summary>Fewer could not show how periods differ, so a short span is cut into so many.</summary>
    private const int FewestPeriods = 4;

    private readonly double first;

    /// <summary>
    /// Promises that are made within the usual time to an order's end meet the same days, so they are one period.
    /// </summary>
    private readonly double periodLength;

    public SharedLuck(IReadOnlyCollection<Promise> promises)
    {
        first = promises.Select(promise => promise.Made).DefaultIfEmpty().Min();
        var span = promises.Select(promise => promise.Made).DefaultIfEmpty().Max() - first;
        var usualTime = promises.Select(promise => promise.End - promise.Made).Order().ElementAtOrDefault(promises.Count / 2);
        periodLength = Math.Min(usualTime, span / (FewestPeriods - 0.5));
    }

    /// <summary>The mean of a value of each promise, with its 95% interval. One order alone gives no interval.</summary>
    public Difference MeanOf(IEnumerable<(Promise Promise, double Value)> values)
    {
        var all = values.ToList();
        if (all.Count == 0)
            return new Difference(0, null, null, null);
        var mean = all.Average(entry => entry.Value);
        if (SpreadOf(all, mean) is not var (variance, critical))
            return new Difference(all.Count, mean, null, null);
        var halfWidth = critical * Math.Sqrt(variance);
        return new Difference(all.Count, mean, mean - halfWidth, mean + halfWidth);
    }

    /// <summary>
    /// A share that is the mean of a value of each promise, and how many independent promises they are worth.
    /// The interval is Wilson's for that number. Null where there are none.
    /// </summary>
    public (Chance Share, double Independent)? ShareOf(IEnumerable<(Promise Promise, double Value)> values)
    {
        var all = values.ToList();
        if (all.Count == 0)
            return null;
        var share = all.Average(entry => entry.Value);
        if (SpreadOf(all, share) is not var (variance, critical))
            return (new Chance(all.Count, Rounding.Tidy(share), 0, 1), 1);

        // Where all fared alike, nothing shows how they hang together. Each order then counts once.
        var independent = variance > 0 ? share * (1 - share) / variance : all.DistinctBy(entry => entry.Promise.Order).Count();
        return (Chance.Of(share, all.Count, independent, critical), independent);
    }

    /// <summary>The variance of the mean if the groups are independent, with their number.</summary>
    private static (double Variance, int Groups) Clustered<T>(
        List<(Promise Promise, double Value)> values,
        double mean,
        Func<Promise, T> groupOf
    )
        where T : notnull
    {
        var sums = values.AggregateBy(entry => groupOf(entry.Promise), 0.0, (sum, entry) => sum + entry.Value - mean).ToList();
        var squares = sums.Sum(group => group.Value * group.Value) / values.Count / values.Count;
        return (sums.Count < 2 ? 0 : squares * sums.Count / (sums.Count - 1), sums.Count);
    }

    private double PeriodOf(Promise promise) =>
        periodLength > 0 ? Math.Floor((promise.Made - first) / periodLength) : promise.Made;

    /// <summary>The variance of the mean, and Student's critical value for it. Null for a single order.</summary>
    private (double Variance, double Critical)? SpreadOf(List<(Promise Promise, double Value)> values, double mean)
    {
        var (byOrder, orders) = Clustered(values, mean, promise => promise.Order);
        if (orders < 2)
            return null;
        var (byPeriod, periods) = Clustered(values, mean, PeriodOf);
        var (byBoth, _) = Clustered(values, mean, promise => (promise.Order, PeriodOf(promise)));

        // Sharing luck never makes a mean surer, though a small sample can look so.
        var ofPeriods = Math.Max(0, byPeriod - byBoth);
        var variance = Math.Max(byOrder, byBoth) + ofPeriods;
        double freedom = orders - 1;
        if (ofPeriods > 0)
        {
            // Satterthwaite's degrees of freedom: few periods say little about how periods differ.
            var doubt = byOrder * byOrder / (orders - 1) + byPeriod * byPeriod / (periods - 1);
            freedom = Math.Clamp(variance * variance / doubt, 1, freedom);
        }

        return (variance, CriticalValues.Student((long)Math.Round(freedom), Error));
    }
}
