namespace CMfgTwin.Studies;

/// <summary>
/// The share of all promises that hold, the undecided ones included. Each of those is taken to fare as the promises did that
/// had outlasted the same stated chance. That is Kaplan and Meier's estimate, with the stated chance in place of time.
/// </summary>
internal sealed class CensoredCoverage(IReadOnlyCollection<Promise> promises)
{
    /// <summary>Fewer dates that have come cannot stand in for a larger number of undecided ones.</summary>
    private const int FewestDue = 10;

    private readonly SharedLuck luck = new(promises);

    private readonly List<IGrouping<double, Promise>> byChance = [.. promises.GroupBy(ChanceReached).OrderBy(alike => alike.Key)];

    /// <summary>The level with this estimate as its coverage. It has none where too few of its dates have come.</summary>
    public LevelScore Estimate(LevelScore level)
    {
        var due = promises.Count(promise => promise.HasComeDue(level.Percent));
        var coverage = due < Math.Min(FewestDue, level.Undecided) ? null : luck.ShareOf(Contributions(level.Percent));
        return level with { Coverage = coverage?.Share, Independent = coverage?.Independent ?? 0 };
    }

    /// <summary>The chance in percent that was stated for the order's end, or for as long as it was seen open.</summary>
    private static double ChanceReached(Promise promise)
    {
        var (lastChance, lastDate) = (0.0, promise.Made);
        foreach (var (percent, date) in promise.Dates.OrderBy(entry => entry.Key))
        {
            if (promise.OutcomeAt(percent) != PromiseOutcome.Missed)
            {
                var part = date > lastDate ? (promise.End - lastDate) / (date - lastDate) : 1;
                return Math.Clamp(double.Lerp(lastChance, percent, part), Math.BitIncrement(lastChance), percent);
            }

            (lastChance, lastDate) = (percent, date);
        }

        return double.PositiveInfinity;
    }

    /// <summary>
    /// For each promise, the estimate plus that promise's influence on it. Their mean is the estimate, and has its variance.
    /// Where nothing is undecided, they are 1 for a promise that held and 0 for one that was missed.
    /// </summary>
    private List<(Promise Promise, double Value)> Contributions(int percent)
    {
        var influences = new List<(Promise Promise, double Influence)>();
        var (atRisk, lasting, greenwood) = (promises.Count, 1.0, 0.0);
        foreach (var alike in byChance)
        {
            bool Holds(Promise promise) => alike.Key <= percent && promise.Finished is not null;
            var held = alike.Count(Holds);
            if (held == atRisk)
                return [.. promises.Select(promise => (promise, 1.0))];
            var weight = 1.0 / (atRisk - held);
            lasting *= 1 - (double)held / atRisk;
            greenwood += weight * held / atRisk;
            foreach (var promise in alike)
                influences.Add((promise, (Holds(promise) ? weight : 0) - greenwood));
            atRisk -= alike.Count();
        }

        return influences.ConvertAll(entry => (entry.Promise, 1 - lasting + lasting * promises.Count * entry.Influence));
    }
}
