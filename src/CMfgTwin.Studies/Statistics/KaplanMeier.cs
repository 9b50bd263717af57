namespace CMfgTwin.Studies;

/// <summary>A duration that has ended, or that had lasted so long when it was last seen.</summary>
internal readonly record struct SeenDuration(double Length, bool HasEnded);

/// <summary>
/// Kaplan and Meier's distribution of durations, in which those that have not ended count for as long as they were seen.
/// </summary>
internal sealed class KaplanMeier
{
    /// <summary>Products of shares such as 3/4 × 2/3 miss their exact value by less than this.</summary>
    private const double Slack = 1e-12;

    /// <summary>The lengths at which some duration ended, in rising order.</summary>
    private readonly List<double> ends = [];

    /// <summary>The share that lasts beyond each of them.</summary>
    private readonly List<double> lasting = [];

    public KaplanMeier(IEnumerable<SeenDuration> durations)
    {
        var sorted = durations.OrderBy(duration => duration.Length).ToList();
        var (atRisk, share) = (sorted.Count, 1.0);
        foreach (var alike in sorted.GroupBy(duration => duration.Length))
        {
            var ended = alike.Count(duration => duration.HasEnded);
            if (ended > 0)
            {
                share *= 1 - (double)ended / atRisk;
                ends.Add(alike.Key);
                lasting.Add(share);
            }

            atRisk -= alike.Count();
        }
    }

    /// <summary>The share of the durations that are longer than this.</summary>
    public double ShareBeyond(double length)
    {
        var found = ends.BinarySearch(length);
        var last = found >= 0 ? found : ~found - 1;
        return last < 0 ? 1 : lasting[last];
    }

    /// <summary>
    /// The least length within which this share ends, of the durations that are longer than the age.
    /// Null where too few of those were seen to end.
    /// </summary>
    public double? Quantile(double share, double age = double.NegativeInfinity)
    {
        var atAge = ShareBeyond(age);
        if (atAge == 0)
            return null;
        var found = lasting.BinarySearch(
            atAge * (1 - share + Slack),
            Comparer<double>.Create((left, right) => right.CompareTo(left))
        );
        var first = found >= 0 ? found : ~found;
        return first < ends.Count ? ends[first] : null;
    }
}
