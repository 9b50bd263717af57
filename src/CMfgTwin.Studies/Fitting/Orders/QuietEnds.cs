namespace CMfgTwin.Studies;

/// <summary>
/// Without a route, a log does not say that an order is finished. It is taken to be if that is likelier than not,
/// given how often orders end at its last step, and how long it has been silent since.
/// </summary>
internal sealed class QuietEnds(IReadOnlyList<OrderHistory> orders, Silences silences, double now)
{
    /// <summary>
    /// How often orders end at a step, and which of them did, depend on each other.
    /// So many rounds settle both.
    /// </summary>
    private const int Rounds = 20;

    /// <summary>The orders that seem finished, each with the share of the others that end where it did.</summary>
    /// <param name="candidates">Those that may be finished. The others count only with the steps that they went on from.</param>
    public IEnumerable<(OrderHistory Order, double Share, int Others)> Among(List<OrderHistory> candidates)
    {
        var anyStep = (double)orders.Count / Math.Max(1, orders.Sum(order => order.Visits.Count));
        var ofStep = SharesOf(candidates, PlaceOf, _ => anyStep);

        // Without a product, the service tells what a step with a mere number is.
        Place OfProduct(OrderHistory order, int visit) =>
            PlaceOf(order, visit) with
            {
                Product = order.Product,
                Service = order.Product < 0 ? order.Visits[visit].Service : -1,
            };

        var ofProduct = SharesOf(candidates, OfProduct, index => ofStep[index].Share);
        return candidates
            .Select((order, index) => (Order: order, ofProduct[index].Share, ofProduct[index].Others))
            .Where(entry => ChanceOfEnd(entry.Order, entry.Share) >= 0.5);
    }

    private static Place PlaceOf(OrderHistory order, int visit)
    {
        var step = order.Visits[visit].Step;
        return new Place(step, order.Visits.Take(visit).Count(earlier => earlier.Step == step));
    }

    private double ChanceOfEnd(OrderHistory order, double share) =>
        share / (share + (1 - share) * silences.ChanceOf(now - order.LastSeen));

    /// <summary>For each candidate, how often the other orders ended at its place. The prior counts as one more order.</summary>
    private (double Share, int Others)[] SharesOf(
        List<OrderHistory> candidates,
        Func<OrderHistory, int, Place> placeOf,
        Func<int, double> priorOf
    )
    {
        var wentOn = orders
            .SelectMany(order =>
                Enumerable.Range(0, Math.Max(0, order.Visits.Count - 1)).Select(visit => placeOf(order, visit))
            )
            .CountBy(place => place)
            .ToDictionary();
        var shares = new (double Share, int Others)[candidates.Count];
        var byPlace = Enumerable
            .Range(0, candidates.Count)
            .GroupBy(index => placeOf(candidates[index], candidates[index].Visits.Count - 1));
        foreach (var place in byPlace)
        {
            int[] members = [.. place];
            var others = wentOn.GetValueOrDefault(place.Key) + members.Length - 1;
            var silent = Array.ConvertAll(members, index => silences.ChanceOf(now - candidates[index].LastSeen));
            var chances = Array.ConvertAll(members, _ => 0.5);
            for (var round = 0; round < Rounds; round++)
            {
                var ended = chances.Sum();
                for (var member = 0; member < members.Length; member++)
                {
                    var share = (ended - chances[member] + priorOf(members[member])) / (others + 1);
                    shares[members[member]] = (share, others);
                    chances[member] = share / (share + (1 - share) * silent[member]);
                }
            }
        }

        return shares;
    }

    /// <summary>A step, and how often the order had been there before. It may be that of one product or one service.</summary>
    private readonly record struct Place(int Step, int Earlier, int Product = -1, int Service = -1);
}
