using System.Collections.Frozen;
using System.Diagnostics.CodeAnalysis;

namespace CMfgTwin.Core;

/// <summary>Ordinary orders that nobody knows of before they come, named id#1, id#2 and so on.</summary>
[SuppressMessage("Naming", "CA1711", Justification = "The manual calls it a stream of orders.")]
public sealed record ArrivalStream(string Id, Timing Timing)
{
    /// <summary>A quantity without an upper end is cut here, so that its largest order can be checked beforehand.</summary>
    private const double HighestQuantile = 1 - 1e-6;

    /// <summary>The mix: by product, a number in proportion to its share of the orders.</summary>
    public IReadOnlyDictionary<string, double> Products { get; init; } = FrozenDictionary<string, double>.Empty;

    /// <summary>Where it is written in whole numbers and is hardly ever below 1, a draw is rounded to whole pieces.</summary>
    public Estimate Quantity { get; init; } = 1;

    /// <summary>The time from an order's arrival until it is due. Without this or a factor, it has no due date.</summary>
    public Estimate? DueIn { get; init; }

    /// <summary>In place of that: an order is due so many times its expected work after it arrives.</summary>
    public double? DueFactor { get; init; }

    internal bool HasWholePieces => Quantity.Low >= 1 && Quantity.Parameters.All(double.IsInteger);

    internal double LargestQuantity
    {
        get
        {
            var largest = double.IsFinite(Quantity.Maximum) ? Quantity.Maximum : Quantity.Quantile(HighestQuantile);
            return HasWholePieces ? Math.Round(largest) : largest;
        }
    }

    /// <summary>One for each product that can come. Where the shop can do these, it can do all of the stream.</summary>
    internal IEnumerable<Order> LargestOrders
    {
        get
        {
            var quantity = LargestQuantity;
            return Products
                .Where(share => share.Value > 0)
                .Select(share => new Order($"{Id} ({share.Key})") { Product = share.Key, Quantity = quantity });
        }
    }

    /// <summary>About how many orders it brings from some time on.</summary>
    internal double OrdersFrom(double now)
    {
        if (Timing is not { Every: { } gap, Until: { } until })
            return 1;
        return Math.Max(0, until - Math.Max(now, Timing.At ?? now)) / gap.Mean;
    }
}
