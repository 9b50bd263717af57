using System.Runtime.InteropServices;

namespace CMfgTwin.Studies;

/// <summary>
/// Observations of one quantity that is never negative, in bounded memory. A small sample is kept whole, and its
/// quantiles are exact; a large one goes into a histogram.
/// </summary>
internal sealed class Sample
{
    private const int MostKeptWhole = 2048;

    private Moments moments;
    private List<double> values = [];
    private Histogram? histogram;

    public long Count => moments.Count;

    public void Add(double value) => Add([value]);

    public void Add(ReadOnlySpan<double> observations)
    {
        moments = Moments.Merge(moments, Moments.Of(observations));
        Store(observations);
    }

    public void Merge(Sample other)
    {
        moments = Moments.Merge(moments, other.moments);
        if (other.histogram is null)
            Store(CollectionsMarshal.AsSpan(other.values));
        else
            SwitchToHistogram().Merge(other.histogram);
    }

    /// <summary>The mean with its 95% interval by Student's t. One observation gives no interval.</summary>
    public (double? Mean, double? Low, double? High) MeanWithInterval()
    {
        if (Count < 2)
            return (Count == 0 ? null : Rounding.Tidy(moments.Mean), null, null);
        var halfWidth = CriticalValues.Student(Count - 1, 0.05) * Math.Sqrt(moments.Variance / Count);
        return (Rounding.Tidy(moments.Mean), Rounding.Tidy(moments.Mean - halfWidth), Rounding.Tidy(moments.Mean + halfWidth));
    }

    public List<ValueSpan> Spans() => histogram?.Spans() ?? [.. Sorted().Select(value => new ValueSpan(value, value, 1))];

    public Statistic Summarise(bool moreIsBetter = false)
    {
        if (Count == 0)
            return new Statistic();
        var (mean, low, high) = MeanWithInterval();
        var sorted = Sorted();
        double At(long rank) => histogram?.ValueAt(rank) ?? sorted[rank];

        // Between ranks it interpolates, as R's default and NumPy's do.
        double Quantile(double share)
        {
            var rank = share * (Count - 1);
            return Rounding.Tidy(double.Lerp(At((long)rank), At((long)Math.Ceiling(rank)), rank - Math.Floor(rank)));
        }

        Interval? Around(double share) =>
            CriticalValues.QuantileRanks(Count, share) is var (first, last)
                ? new Interval(Rounding.Tidy(At(first)), Rounding.Tidy(At(last)))
                : null;

        return new Statistic
        {
            N = Count,
            Mean = mean,
            Sd = Count > 1 ? Rounding.Tidy(Math.Sqrt(moments.Variance)) : null,
            CiLow = low,
            CiHigh = high,
            Min = Quantile(0),
            P50 = Quantile(0.5),
            P80 = Quantile(0.8),
            P90 = Quantile(0.9),
            P95 = Quantile(0.95),
            P99 = Quantile(0.99),
            Max = Quantile(1),
            P50Interval = Around(0.5),
            P90Interval = Around(0.9),
            P95Interval = Around(0.95),
            Cvar95 = Rounding.Tidy(MeanOfWorst(0.05, moreIsBetter)),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(moments.Count);
        writer.WriteNumbers([moments.Mean, moments.Squares]);
        writer.WriteNumbers(CollectionsMarshal.AsSpan(values));
        histogram?.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        var count = reader.Read7BitEncodedInt64();
        var sums = reader.ReadNumbers(2);
        moments = new Moments(count, sums[0], sums[1]);
        values = [.. reader.ReadNumbers()];
        if (values.Count != count)
        {
            histogram =
                values.Count == 0
                    ? Histogram.Read(reader, count)
                    : throw new InvalidDataException("a sample has not as many values as it says.");
        }
    }

    /// <summary>The values of a span are taken to lie evenly over it.</summary>
    private double MeanOfWorst(double share, bool worstIsLow)
    {
        var (spans, left, sum) = (Spans(), share * Count, 0.0);
        if (!worstIsLow)
            spans.Reverse();
        foreach (var (min, max, count) in spans.TakeWhile(_ => left > 0))
        {
            var taken = Math.Min(left, count);
            left = left - taken;
            sum =
                sum + taken * (worstIsLow ? double.Lerp(min, max, taken / count / 2) : double.Lerp(max, min, taken / count / 2));
        }

        return sum / (share * Count);
    }

    private double[] Sorted()
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted;
    }

    private void Store(ReadOnlySpan<double> observations)
    {
        if (histogram is null && values.Count + observations.Length <= MostKeptWhole)
            values.AddRange(observations);
        else
            SwitchToHistogram().Add(observations);
    }

    private Histogram SwitchToHistogram()
    {
        if (histogram is not null)
            return histogram;
        histogram = new Histogram();
        histogram.Add(CollectionsMarshal.AsSpan(values));
        values = [];
        return histogram;
    }
}
