namespace CMfgTwin.Live;

/// <summary>How the live twin's promises stand at one instant. Times are in the scenario's unit.</summary>
internal sealed class PromiseReview
{
    /// <param name="recorded">The oldest first.</param>
    /// <param name="state">The shop as it was reported.</param>
    public PromiseReview(IEnumerable<RecordedPromise> recorded, ShopState state)
    {
        Now = Ticks.ToUnits(state.Now);
        var orders = state.Orders.ToDictionary(order => order.Order.Id);
        All = [.. recorded.Select(promise => JudgedPromise.Of(promise, orders.GetValueOrDefault(promise.Simulated.Order), Now))];
        var counted = All.Where(promise => promise.Counts).ToList();
        Score = PromiseScore.Of(counted.ConvertAll(promise => promise.Simulated));
        var corrected = counted.Select(promise => promise.Corrected).OfType<Promise>().ToList();
        CorrectedScore = corrected.Count > 0 ? PromiseScore.Of(corrected) : null;

        var firsts = counted.Select(promise => promise.Simulated).DistinctBy(promise => promise.Order);
        FirstOfFinished = [.. firsts.Where(promise => promise.Finished is not null).OrderByDescending(promise => promise.End)];
    }

    public double Now { get; }

    /// <summary>The oldest first, with those that do not count.</summary>
    public IReadOnlyList<JudgedPromise> All { get; }

    public PromiseScore Score { get; }

    /// <summary>Of the promises that had corrected dates. Null if none had.</summary>
    public PromiseScore? CorrectedScore { get; }

    /// <summary>The first promise of each finished order. The order that finished last comes first.</summary>
    public IReadOnlyList<Promise> FirstOfFinished { get; }

    /// <summary>The score of the simulated dates, and that of the corrected ones if there are any.</summary>
    public IEnumerable<(string Dates, PromiseScore Score)> Scores =>
        CorrectedScore is null ? [("simulated", Score)] : [("simulated", Score), ("corrected", CorrectedScore)];
}
