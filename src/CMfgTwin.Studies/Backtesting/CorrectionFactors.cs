namespace CMfgTwin.Studies;

/// <summary>For each stated chance in percent, a factor on the time from a promise to its date.</summary>
/// <param name="ByLevel">The factors.</param>
/// <param name="Orders">The finished orders that they were learnt from.</param>
internal sealed record CorrectionFactors(IReadOnlyDictionary<int, double> ByLevel, int Orders)
{
    /// <summary>With fewer finished orders not even one miss of a 95% date is to be expected.</summary>
    public const int FewestOrders = 20;

    /// <summary>No factor is taken from the far tail, where fewer promises than these remain.</summary>
    private const int FewestInTail = 3;

    /// <summary>
    /// The belief that a level needs no correction weighs as much as so many independent promises at 50%.
    /// It is the usual weak prior of ten observations, and was fitted to no log.
    /// </summary>
    private const double PriorPromises = 10;

    /// <summary>
    /// As in conformal prediction, each factor is the least that would have let the stated share of these promises hold.
    /// Null where too few of their orders have finished.
    /// </summary>
    public static CorrectionFactors? Learn(IEnumerable<Promise> promises)
    {
        var known = promises.Where(promise => promise.KnownUntil > promise.Made).ToList();
        var orders = known.Where(promise => promise.Finished is not null).DistinctBy(promise => promise.Order).Count();
        if (orders < FewestOrders)
            return null;
        var levels = PromiseScore.Of(known).Levels;
        return new CorrectionFactors(
            levels.ToDictionary(level => level.Percent, level => FactorOf(known, level, orders)),
            orders
        );
    }

    public Promise Apply(Promise promise) => promise with { Dates = Apply(promise.Made, promise.Dates) };

    /// <summary>A surer date is never earlier than a less sure one. A level without a factor keeps its date otherwise.</summary>
    public Dictionary<int, double> Apply(double from, IEnumerable<KeyValuePair<int, double>> dates)
    {
        var (corrected, latest) = (new Dictionary<int, double>(), double.NegativeInfinity);
        foreach (var (percent, date) in dates.OrderBy(entry => entry.Key))
        {
            var moved = date > from ? from + ByLevel.GetValueOrDefault(percent, 1) * (date - from) : date;
            corrected[percent] = latest = Math.Max(latest, moved);
        }

        return corrected;
    }

    private static double FactorOf(List<Promise> promises, LevelScore level, int orders)
    {
        // The factor that each promise needed. That of an open order is only known to be more than it is so far.
        var needed = (
            from promise in promises
            let promised = promise.Dates[level.Percent] - promise.Made
            where promised > 0 && double.IsFinite(promised) && promise.End > promise.Made
            select new SeenDuration((promise.End - promise.Made) / promised, promise.Finished is not null)
        ).ToList();
        if (needed.Count < FewestInTail)
            return 1;

        var chance = level.Percent / 100.0;
        var quantile = new KaplanMeier(needed).Quantile(Math.Min(1, chance * (needed.Count + 1) / needed.Count));
        var tail = needed.Select(factor => factor.Length).OrderDescending().ElementAt(FewestInTail - 1);
        var factor = Math.Min(quantile ?? double.PositiveInfinity, Math.Max(1, tail));

        // A promise tells less about a level that is seldom missed: 4p(1 − p) times what it tells about 50%.
        var evidence = Math.Min(orders, level.Independent) * 4 * chance * (1 - chance);
        return Rounding.Tidy(Math.Pow(factor, evidence / (evidence + PriorPromises)));
    }
}
