using CMfgTwin.Solvers;

namespace CMfgTwin.Studies;

/// <summary>
/// A log shows an order only once its first row has ended, so it hides those that have come lately.
/// This guesses them: orders like the earlier ones have kept coming since the last that a service took up.
/// </summary>
internal sealed class UnseenOrders
{
    private readonly LearntShop shop;
    private readonly List<OrderHistory> models;
    private readonly double meanGap;

    /// <summary>
    /// By service: about when the last step that it began had become ready.
    /// All that came before that have been seen.
    /// </summary>
    private readonly Dictionary<int, double> seenUntil = [];

    public UnseenOrders(LearntShop shop)
    {
        this.shop = shop;
        var history = shop.History;

        // Where the routes tell of releases, the orders that have come are known.
        var areKnown = history.Orders.Any(order => order.Route?.Planned.Release is not null);
        models = areKnown ? [] : [.. shop.Arrivals.SelectMany(stream => stream.Orders)];
        meanGap = history.Settings.Units.Seconds / shop.Arrivals.Sum(stream => 1 / stream.Every.Nominal);

        var queued = new Dictionary<int, double>();
        var visits = models.SelectMany(order =>
            order.Visits.Zip(shop.WaitReader.WaitsOf(order).Select(wait => (SeenWait?)wait).Prepend(null))
        );
        foreach (var (visit, wait) in visits.OrderBy(entry => entry.First.Start))
        {
            if (wait is { } seen)
            {
                queued[visit.Service] =
                    seen.Most - Math.Clamp(shop.Waits.At(seen.Place).Quantile(0.5), Math.Min(seen.Least, seen.Most), seen.Most);
            }

            seenUntil[visit.Service] = visit.Start - queued.GetValueOrDefault(visit.Service);
        }
    }

    /// <summary>One guess of them. Each is like an earlier order, and has come at some instant.</summary>
    public IEnumerable<(OrderHistory Like, double Since, NextStep First)> Guess(RandomStream random)
    {
        if (models.Count == 0)
            yield break;
        var firstSteps = models
            .Select(order => order.Visits[0].Step)
            .Distinct()
            .ToDictionary(step => step, shop.WaitReader.Surely);
        var earliest = firstSteps.Values.Min(SeenUntil);
        var instant = shop.History.Now;
        while ((instant += meanGap * Math.Log(random.Share())) > earliest)
        {
            var like = random.Pick(models);
            var first = firstSteps[like.Visits[0].Step];
            if (instant > SeenUntil(first))
                yield return (like, instant, first);
        }
    }

    private double SeenUntil(NextStep step) =>
        step.Services.Max(service => (double?)seenUntil.GetValueOrDefault(service.Service, shop.History.Now)) ?? shop.History.Now;
}
