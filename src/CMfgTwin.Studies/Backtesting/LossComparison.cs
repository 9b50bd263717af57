namespace CMfgTwin.Studies;

internal enum LossVerdict
{
    /// <summary>Chance could explain the difference.</summary>
    NoBetter,
    Better,
    Worse,
}

/// <summary>The loss of one forecast against that of another, on the orders and instants that both have promised.</summary>
/// <param name="Loss">The one's mean.</param>
/// <param name="OtherLoss">The other's.</param>
/// <param name="Difference">The one's less the other's, promise by promise.</param>
internal sealed record LossComparison(double Loss, double OtherLoss, Difference Difference)
{
    public LossVerdict Verdict =>
        Difference switch
        {
            { CiHigh: < 0 } => LossVerdict.Better,
            { CiLow: > 0 } => LossVerdict.Worse,
            _ => LossVerdict.NoBetter,
        };

    /// <summary>Null where they have no promise in common.</summary>
    public static LossComparison? Of(IEnumerable<Promise> promises, IEnumerable<Promise> others)
    {
        static (string, double) Key(Promise promise) => (promise.Order, promise.Made);
        var pairs = promises.Join(others, Key, Key, (one, other) => (One: one, Other: other)).ToList();
        if (pairs.Count == 0)
            return null;
        var luck = new SharedLuck(pairs.ConvertAll(pair => pair.One));
        return new LossComparison(
            pairs.Average(pair => pair.One.Loss),
            pairs.Average(pair => pair.Other.Loss),
            luck.MeanOf(pairs.Select(pair => (pair.One, pair.One.Loss - pair.Other.Loss)))
        );
    }
}
