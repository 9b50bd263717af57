namespace CMfgTwin.Studies;

/// <summary>A shop's unexplained waits: one distribution for all, and one for each group of them that clearly differs.</summary>
internal sealed class FittedWaits
{
    /// <summary>A wait below this share of the usual step is rounding in the log.</summary>
    private const double Rounding = 0.02;

    /// <summary>The shared distribution is written as so many equally likely values, and a step's own as so many.</summary>
    private const int SharedValues = 200;
    private const int OwnValues = 100;

    private readonly List<(WaitGroup Group, WaitCurve Curve)> own = [];
    private readonly WaitCurve? afterRelease;
    private readonly double secondsPerUnit;
    private readonly double negligible;
    private readonly double waitsPerOrder;

    public FittedWaits(ShopHistory history, WaitReader reader)
    {
        Overlaps = reader.Overlaps;
        secondsPerUnit = history.Settings.Units.Seconds;
        var orders = reader.Orders;
        double[] work = [.. orders.SelectMany(order => order.Visits).Select(visit => (double)visit.Work).Order()];
        negligible = work.Length == 0 ? 0 : Rounding * work[work.Length / 2];

        var all = orders.SelectMany(reader.WaitsOf).ToLookup(wait => wait.Place.After == WaitPlace.Release);
        var rest = all[false].ToList();
        waitsPerOrder = (double)rest.Count / Math.Max(1, orders.Count);
        Shared = CurveOf(rest);
        while (WaitGroups.MostUnlike(rest, Shared, negligible) is { } group)
        {
            own.Add((group, CurveOf(rest.FindAll(wait => wait.Place.Groups().Contains(group)))));
            rest.RemoveAll(wait => wait.Place.Groups().Contains(group));
            Shared = CurveOf(rest);
        }

        if (all[true].Count(wait => !wait.IsOpen) >= WaitGroups.EnoughWaits)
            afterRelease = CurveOf([.. all[true]]);
    }

    /// <inheritdoc cref="WaitReader.Overlaps"/>
    public IReadOnlyDictionary<int, double> Overlaps { get; }

    /// <summary>For the waits that are in none of the groups.</summary>
    public WaitCurve Shared { get; }

    /// <summary>A wait belongs to the first of these groups that it is in.</summary>
    public IReadOnlyList<(WaitGroup Group, WaitCurve Curve)> Own => own;

    /// <summary>The shared wait in the scenario's unit. It is 0 if orders do not wait.</summary>
    public Estimate Between => EstimateOf(ValuesOf(Shared, SharedValues));

    public WaitCurve At(WaitPlace place)
    {
        if (place.After == WaitPlace.Release)
            return afterRelease ?? Shared;
        return own.Where(entry => place.Groups().Contains(entry.Group)).Select(entry => entry.Curve).FirstOrDefault(Shared);
    }

    /// <summary>The wait after a step, which chance may lead to one of several places. Null if it is the shared one.</summary>
    public Estimate? OwnWaitAt(IEnumerable<(WaitPlace Place, double Chance)> places)
    {
        var curves = places.GroupBy(entry => At(entry.Place), entry => entry.Chance).ToList();
        if (curves.TrueForAll(curve => curve.Key == Shared))
            return null;
        return EstimateOf([
            .. curves.SelectMany(curve => ValuesOf(curve.Key, (int)Math.Ceiling(curve.Sum() * OwnValues - 0.5))).Order(),
        ]);
    }

    /// <summary>Of equally likely seconds in ascending order. Those below zero count as none.</summary>
    public Estimate EstimateOf(double[] seconds)
    {
        double InUnits(double wait) => wait <= negligible ? 0 : FittedEstimate.Short(wait / secondsPerUnit);
        return Math.Max(0, seconds[^1]) - Math.Max(0, seconds[0]) <= negligible
            ? InUnits(seconds[seconds.Length / 2])
            : Estimate.Empirical(seconds.Select(InUnits));
    }

    /// <summary>A shop that shows no wait at all has none.</summary>
    private static WaitCurve CurveOf(List<SeenWait> waits) => new(waits.Count > 0 ? waits : [default]);

    /// <summary>
    /// An error in a curve hits all waits of an order alike.
    /// Stretching each wait gives their sum that variance too.
    /// </summary>
    private double[] ValuesOf(WaitCurve curve, int count)
    {
        var stretch = Math.Sqrt(1 + waitsPerOrder / Math.Max(1, curve.Ended));
        var median = curve.Quantile(0.5);
        return Array.ConvertAll(curve.Values(count), wait => median + stretch * (wait - median));
    }
}
