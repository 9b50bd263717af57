namespace CMfgTwin.Studies;

/// <summary>
/// The distribution of the next wait, in seconds.
/// Beyond the longest that was seen, it goes on as an exponential tail.
/// </summary>
internal sealed class WaitCurve
{
    /// <summary>The tail's mean is taken from the waits beyond this quantile of those that ended.</summary>
    private const double TailFrom = 0.9;

    private readonly double[] points;

    /// <summary>For each point, the chance of a wait up to it.</summary>
    private readonly double[] levels;
    private readonly double tailMean;

    public WaitCurve(IReadOnlyList<SeenWait> waits)
    {
        (points, var chances) = Turnbull.Of(HiddenWaits.Filled(waits));
        if (chances[^1] == 0)
        {
            // A bound that no wait reached is not the longest wait.
            var count = Array.FindLastIndex(chances, chance => chance > 0) + 1;
            (points, chances) = (points[..count], [.. chances[..count], 0]);
        }

        Ended = waits.Count(wait => !wait.IsOpen);
        Open = waits.Count - Ended;
        Unresolved = chances[^1];
        tailMean = TailMeanOf(points, chances);

        // The next wait is the longest of n + 1 with a chance of 1 / (n + 1).
        levels = new double[points.Length];
        var sum = 0.0;
        for (var point = 0; point < points.Length; point++)
        {
            sum += chances[point];
            levels[point] = sum * Ended / (Ended + 1);
        }
    }

    public int Ended { get; }

    public int Open { get; }

    /// <summary>The share of the waits that last longer than any that was seen to end.</summary>
    public double Unresolved { get; }

    public double Quantile(double level)
    {
        var found = Array.BinarySearch(levels, level);
        var point = found >= 0 ? Array.IndexOf(levels, level) : ~found;
        return point < points.Length ? points[point] : points[^1] - tailMean * Math.Log((1 - level) / (1 - levels[^1]));
    }

    /// <summary>The share of the waits that were seen that last at most so many seconds.</summary>
    public double RankOf(double seconds) =>
        double.IsPositiveInfinity(seconds) ? 1 : ChanceUpTo(seconds) * (Ended + 1) / Math.Max(1, Ended);

    /// <summary>So many equally likely values, in ascending order.</summary>
    public double[] Values(int count) => [.. Levels(count).Select(Quantile)];

    /// <summary>The same, for a wait that is known to last longer than some seconds.</summary>
    public double[] ValuesBeyond(double seconds, int count)
    {
        if (seconds <= 0)
            return Values(count);
        if (seconds < points[^1])
        {
            var passed = ChanceUpTo(seconds);
            return [.. Levels(count).Select(level => Quantile(passed + level * (1 - passed)))];
        }

        // An order that has outwaited all others may well take as long again as it is overdue.
        var mean = Math.Max(tailMean, seconds - points[^1]);
        return [.. Levels(count).Select(level => seconds - mean * Math.Log(1 - level))];
    }

    private double ChanceUpTo(double seconds)
    {
        var found = Array.BinarySearch(points, seconds);
        var count = found >= 0 ? found + 1 : ~found;
        return count == 0 ? 0 : levels[count - 1];
    }

    private static IEnumerable<double> Levels(int count) => Enumerable.Range(0, count).Select(index => (index + 0.5) / count);

    /// <summary>
    /// The likeliest mean of an exponential excess, of which some is still open.
    /// It is at most the longest wait.
    /// </summary>
    private static double TailMeanOf(double[] points, double[] chances)
    {
        var ended = 1 - chances[^1];
        if (ended <= 0)
            return points[^1];

        // The threshold is the last point that has enough of the ended waits above it.
        var (threshold, above) = (points.Length - 1, 0.0);
        while (threshold > 0 && above < (1 - TailFrom) * ended)
            above += chances[threshold--];
        while (threshold > 0 && chances[threshold] == 0)
            threshold--;
        if (chances[threshold] == 0 || above == 0)
            return chances[^1] > 0 ? points[^1] : 0;

        var excess = chances[^1] * (points[^1] - points[threshold]);
        for (var point = threshold + 1; point < points.Length; point++)
            excess += chances[point] * (points[point] - points[threshold]);
        return Math.Min(excess / above, points[^1]);
    }
}
