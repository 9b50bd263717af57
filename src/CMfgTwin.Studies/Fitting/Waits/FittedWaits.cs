namespace CMfgTwin.Studies;

/// <summary>A shop's unexplained waits: one distribution for all steps, and one for each step whose waits clearly differ.</summary>
internal sealed class FittedWaits
{
    /// <summary>The waits of the latest so many orders count.</summary>
    private const int MostOrders = 5000;

    /// <summary>A step needs so many waits to get a distribution of its own.</summary>
    private const int EnoughWaits = 20;

    /// <summary>Their ranks among all waits must be off by so many standard errors: by chance that happens once in 1,000.</summary>
    private const double Clearly = 3.3;

    /// <summary>And by this much, where 0.5 would be all before or all after the others.</summary>
    private const double Widely = 0.15;

    /// <summary>A wait below this share of the usual step is rounding in the log.</summary>
    private const double Rounding = 0.02;

    /// <summary>A distribution is written as so many equally likely values.</summary>
    private const int Values = 200;

    private readonly SortedDictionary<int, WaitCurve> ownCurves = [];
    private readonly double secondsPerUnit;
    private readonly double negligible;
    private readonly double waitsPerOrder;

    public FittedWaits(ShopHistory history, WaitReader reader)
    {
        secondsPerUnit = history.Settings.Units.Seconds;
        var orders = history.Orders.OrderBy(order => order.Began).TakeLast(MostOrders).ToList();
        double[] work = [.. orders.SelectMany(order => order.Visits).Select(visit => (double)visit.Work).Order()];
        negligible = work.Length == 0 ? 0 : Rounding * work[work.Length / 2];

        var all = orders.SelectMany(reader.WaitsOf).ToLookup(wait => wait.Step == SeenWait.AfterRelease);
        var rest = all[false].ToList();
        waitsPerOrder = (double)rest.Count / Math.Max(1, orders.Count);
        Shared = CurveOf(rest);
        while (MostUnlike(rest, Shared) is { } step)
        {
            ownCurves[step] = CurveOf(rest.FindAll(wait => wait.Step == step));
            rest.RemoveAll(wait => wait.Step == step);
            Shared = CurveOf(rest);
        }

        var beforeFirstStep = all[true].ToList();
        AfterRelease = beforeFirstStep.Count(wait => !wait.IsOpen) >= EnoughWaits ? CurveOf(beforeFirstStep) : Shared;
    }

    /// <summary>After the steps that have none of their own.</summary>
    public WaitCurve Shared { get; }

    /// <summary>From an order's release to its first step.</summary>
    public WaitCurve AfterRelease { get; }

    /// <summary>By the step that they follow.</summary>
    public IReadOnlyDictionary<int, WaitCurve> Own => ownCurves;

    public WaitCurve After(int step) => ownCurves.GetValueOrDefault(step, Shared);

    /// <summary>In the scenario's unit. It is 0 if orders do not wait.</summary>
    public Estimate EstimateOf(WaitCurve curve)
    {
        // An error in the curve hits all waits of an order alike. Stretching each wait gives their sum that variance too.
        var stretch = Math.Sqrt(1 + waitsPerOrder / Math.Max(1, curve.Ended));
        var median = curve.Quantile(0.5);
        return EstimateOf([.. curve.Values(Values).Select(wait => median + stretch * (wait - median))]);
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
    private static WaitCurve CurveOf(List<SeenWait> waits) => new(waits.Count > 0 ? waits : [new SeenWait(0, 0, 0)]);

    /// <summary>
    /// The step whose waits differ most from the curve of all, if they differ clearly. This is Peto's rank test:
    /// each wait scores its middle rank less a half, which averages 0 if the step is like the others.
    /// </summary>
    private int? MostUnlike(List<SeenWait> waits, WaitCurve curve)
    {
        double ScoreOf(SeenWait wait) =>
            (curve.RankOf(wait.Least - negligible) + curve.RankOf(wait.Most + negligible)) / 2 - 0.5;

        var variance = waits.Sum(wait => Math.Pow(ScoreOf(wait), 2)) / Math.Max(1, waits.Count);
        var unlike = new List<(int Step, double Errors)>();
        foreach (var step in waits.GroupBy(wait => wait.Step))
        {
            double[] scores = [.. step.Select(ScoreOf)];
            var others = waits.Count - scores.Length;
            if (Math.Min(scores.Length, others) < EnoughWaits)
                continue;

            // The step is part of the curve, so its distance from the others is greater than that from the curve.
            var distance = scores.Average() * waits.Count / others;
            var errors = distance / Math.Sqrt(variance * (1.0 / scores.Length + 1.0 / others));
            if (Math.Abs(errors) >= Clearly && Math.Abs(distance) >= Widely)
                unlike.Add((step.Key, errors));
        }

        // Of two steps that differ from each other, the one with the longer waits is the exception.
        return unlike.Count == 0 ? null : unlike.MaxBy(step => (Math.Round(Math.Abs(step.Errors), 3), step.Errors)).Step;
    }
}
