namespace CMfgTwin.Studies;

/// <summary>
/// Finds a group of waits that clearly differs from the others, by Peto's rank test.
/// Each wait scores its middle rank less a half, which averages 0 in a group that is like the others.
/// </summary>
internal static class WaitGroups
{
    /// <summary>A group needs so many waits to get a distribution of its own, and must leave as many.</summary>
    public const int EnoughWaits = 20;

    /// <summary>Its mean score must be off by so many standard errors: by chance that happens once in 1,000.</summary>
    private const double Clearly = 3.3;

    /// <summary>And by this much, where 0.5 would be all before or all after the others.</summary>
    private const double Widely = 0.1;

    /// <param name="waits">All that are left.</param>
    /// <param name="curve">Their distribution.</param>
    /// <param name="negligible">Waits that differ by no more seconds are alike.</param>
    public static WaitGroup? MostUnlike(List<SeenWait> waits, WaitCurve curve, double negligible)
    {
        var scores = waits.ConvertAll(wait =>
            (curve.RankOf(wait.Least - negligible) + curve.RankOf(wait.Most + negligible) - 1) / 2
        );
        var mean = scores.Sum() / Math.Max(1, scores.Count);
        var variance = scores.Sum(score => (score - mean) * (score - mean)) / Math.Max(1, scores.Count);
        var groups = waits
            .SelectMany((wait, index) => wait.Place.Groups().Select(group => (Group: group, Score: scores[index] - mean)))
            .GroupBy(entry => entry.Group, entry => entry.Score);

        var unlike = new List<(WaitGroup Group, double Errors)>();
        foreach (var group in groups)
        {
            var count = group.Count();
            var others = waits.Count - count;
            if (Math.Min(count, others) < EnoughWaits)
                continue;

            // The group is part of the mean, so it is further from the others than from that.
            var distance = group.Average() * waits.Count / others;
            var errors = distance / Math.Sqrt(variance * (1.0 / count + 1.0 / others));
            if (Math.Abs(errors) >= Clearly && Math.Abs(distance) >= Widely)
                unlike.Add((group.Key, Math.Round(errors, 3)));
        }

        // Of two groups that differ from each other, the one with the longer waits is the exception.
        var ranked = unlike.OrderByDescending(entry => (Math.Abs(entry.Errors), entry.Errors)).ThenBy(entry => entry.Group.Side);
        return ranked.Select(entry => (WaitGroup?)entry.Group).FirstOrDefault();
    }
}
