namespace CMfgTwin.Studies;

/// <summary>How long orders were not heard of between two steps: from the end of one to the first row of the next.</summary>
internal sealed class Silences
{
    private readonly double[] sorted;

    public Silences(IEnumerable<OrderHistory> orders)
    {
        sorted =
        [
            .. orders.SelectMany(order =>
                order.Visits.Zip(order.Visits.Skip(1), (one, next) => Math.Max(0, next.Seen - one.End))
            ),
        ];
        Array.Sort(sorted);
    }

    public int Count => sorted.Length;

    /// <summary>Zero if there are none.</summary>
    public double Quantile(double level) => Count == 0 ? 0 : sorted[Math.Min(Count - 1, (int)(level * Count))];

    /// <summary>The chance that an order which will go on is silent for so long. It is never zero.</summary>
    public double ChanceOf(double seconds)
    {
        var found = Array.BinarySearch(sorted, Math.BitDecrement(seconds));
        var shorter = found >= 0 ? found + 1 : ~found;
        return (Count - shorter + 1.0) / (Count + 1);
    }
}
