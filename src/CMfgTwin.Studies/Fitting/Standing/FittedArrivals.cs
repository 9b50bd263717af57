using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>A stream of new orders, like those that the log shows to have begun lately.</summary>
/// <param name="Orders">Those that it is learnt from.</param>
/// <param name="Every">The time between two, in the scenario's unit.</param>
internal sealed record FittedArrivals(List<OrderHistory> Orders, Estimate Every)
{
    /// <summary>A rate is learnt from at least so many orders, and from the latest so many.</summary>
    private const int EnoughOrders = 20;
    private const int MostOrders = 500;

    /// <summary>
    /// Products whose usual lots differ by more than this factor get streams of their own, so that each keeps its lots.
    /// </summary>
    private const double OtherLots = 3;

    /// <summary>
    /// Gaps that vary by this share of their mean are taken as purely random.
    /// Nights and weekends make first starts more uneven than arrivals are.
    /// </summary>
    private const double Random = 0.8;

    /// <summary>Gaps that vary by less than this share are taken as even.</summary>
    private const double Even = 0.01;

    /// <summary>Lots are written as at most so many equally likely values.</summary>
    private const int MostLots = 50;

    public Estimate Quantity
    {
        get
        {
            double[] lots = [.. Orders.Select(order => order.Quantity).Order()];
            var count = Math.Min(MostLots, lots.Length);
            var spaced = Enumerable.Range(0, count).Select(index => lots[(int)((index + 0.5) * lots.Length / count)]);
            return lots[0] == lots[^1] ? lots[0] : Estimate.Empirical(spaced);
        }
    }

    public static List<FittedArrivals> Of(ShopHistory history)
    {
        var orders = history.Orders.Where(history.BeganInView).OrderBy(ArrivalOf).TakeLast(MostOrders).ToList();
        if (orders.Count < EnoughOrders || ArrivalOf(orders[^1]) <= ArrivalOf(orders[0]))
            return [];
        var secondsPerUnit = history.Settings.Units.Seconds;
        var meanGap = (ArrivalOf(orders[^1]) - ArrivalOf(orders[0])) / (orders.Count - 1) / secondsPerUnit;
        return ByLots(orders).ConvertAll(alike => new FittedArrivals(alike, GapOf(alike, meanGap * orders.Count / alike.Count)));
    }

    private static double ArrivalOf(OrderHistory order) => order.Route?.Planned.Release ?? order.Began;

    private static List<List<OrderHistory>> ByLots(List<OrderHistory> orders)
    {
        var streams = new List<List<OrderHistory>>();
        var smallest = 0.0;
        var products = orders
            .GroupBy(order => order.Product)
            .Select(product => (Orders: product, Lot: product.Select(order => order.Quantity).Median()));
        foreach (var product in products.OrderBy(product => product.Lot))
        {
            if (product.Lot > OtherLots * smallest)
            {
                streams.Add([]);
                smallest = product.Lot;
            }

            streams[^1].AddRange(product.Orders);
        }

        return streams;
    }

    private static Estimate GapOf(List<OrderHistory> orders, double mean)
    {
        double[] instants = [.. orders.Select(ArrivalOf).Order()];
        double[] gaps = [.. instants.Zip(instants.Skip(1), (one, next) => next - one)];
        var variation = orders.Count >= EnoughOrders ? gaps.StandardDeviation() / gaps.Mean() : Random;
        if (variation < Even)
            return FittedEstimate.Short(mean);
        return variation < Random
            ? Estimate.Gamma(FittedEstimate.Short(mean), FittedEstimate.Short(variation * mean))
            : Estimate.Exponential(FittedEstimate.Short(mean));
    }
}
