namespace CMfgTwin.Studies;

/// <summary>How a forecast's promises fared. Times are in the promises' own unit.</summary>
/// <param name="Promises">One for each order at each instant.</param>
/// <param name="Orders">The different orders among them.</param>
/// <param name="Levels">One for each chance that all the promises state, from the lowest.</param>
/// <param name="Bias">By how much the 50% date was too late, on average.</param>
/// <param name="AbsoluteError">By how much it was off, either way.</param>
/// <param name="Loss">See <see cref="Promise.Loss"/>.</param>
internal sealed record PromiseScore(
    int Promises,
    int Orders,
    IReadOnlyList<LevelScore> Levels,
    Difference Bias,
    Difference AbsoluteError,
    Difference Loss
)
{
    private const int Median = 50;

    /// <summary>At 50, 80 and 95%.</summary>
    public IEnumerable<LevelScore> UsualLevels => Promise.Levels.Select(At);

    /// <summary>Each promise needs a date for each of <see cref="Promise.Levels"/>.</summary>
    public static PromiseScore Of(IReadOnlyCollection<Promise> promises)
    {
        var luck = new SharedLuck(promises);
        var stated = promises.FirstOrDefault()?.Dates.Keys ?? Promise.Levels;
        var levels = stated.Where(percent => promises.All(promise => promise.Dates.ContainsKey(percent))).Order();
        Difference MeanOf(Func<Promise, double> value) => luck.MeanOf(promises.Select(promise => (promise, value(promise))));
        return new PromiseScore(
            promises.Count,
            promises.DistinctBy(promise => promise.Order).Count(),
            [.. levels.Select(percent => ScoreLevel(promises, percent, luck))],
            MeanOf(promise => promise.ErrorAt(Median)),
            MeanOf(promise => Math.Abs(promise.ErrorAt(Median))),
            MeanOf(promise => promise.Loss)
        );
    }

    /// <summary>
    /// The same, with a coverage that is estimated for all the promises. Near the end of a log the dates that have come are
    /// mostly those of orders with little left to do, which need not fare as the others do.
    /// </summary>
    public static PromiseScore WithUndecided(IReadOnlyCollection<Promise> promises)
    {
        var score = Of(promises);
        return score with { Levels = [.. score.Levels.Select(new CensoredCoverage(promises).Estimate)] };
    }

    public LevelScore At(int percent) => Levels.First(level => level.Percent == percent);

    private static LevelScore ScoreLevel(IReadOnlyCollection<Promise> promises, int percent, SharedLuck luck)
    {
        int Count(PromiseOutcome outcome) => promises.Count(promise => promise.OutcomeAt(percent) == outcome);
        var due = promises.Where(promise => promise.HasComeDue(percent));
        var coverage = luck.ShareOf(
            due.Select(promise => (promise, promise.OutcomeAt(percent) == PromiseOutcome.Held ? 1.0 : 0))
        );
        return new LevelScore(percent, Count(PromiseOutcome.Held), Count(PromiseOutcome.Missed), Count(PromiseOutcome.Undecided))
        {
            Coverage = coverage?.Share,
            Independent = coverage?.Independent ?? 0,
        };
    }
}
