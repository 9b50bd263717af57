namespace CMfgTwin.Studies;

/// <summary>A sample's values in rising order. Ranks count from 0.</summary>
internal sealed class RankedValues
{
    private readonly List<ValueSpan> spans;

    /// <summary>The rank of each span's least value.</summary>
    private readonly long[] firstRanks;

    public RankedValues(List<ValueSpan> spans)
    {
        this.spans = spans;
        firstRanks = new long[spans.Count];
        for (var index = 0; index < spans.Count; index++)
        {
            firstRanks[index] = Count;
            Count += spans[index].Count;
        }
    }

    public long Count { get; }

    /// <summary>The values of a span are taken to lie evenly over it.</summary>
    public double Near(long rank)
    {
        var (span, position) = Find(rank);
        return span.Min + (span.Max - span.Min) * position / Math.Max(1, span.Count - 1);
    }

    /// <summary>A value that was observed, and is no less than the one of this rank.</summary>
    public double NoLessThan(long rank)
    {
        var (span, position) = Find(rank);
        return position == 0 ? span.Min : span.Max;
    }

    /// <summary>A value that was observed, and is no more than the one of this rank.</summary>
    public double NoMoreThan(long rank)
    {
        var (span, position) = Find(rank);
        return position == span.Count - 1 ? span.Max : span.Min;
    }

    /// <summary>Between ranks it interpolates, as R's default and NumPy's do.</summary>
    public double Quantile(double share)
    {
        var rank = share * (Count - 1);
        return Rounding.Tidy(double.Lerp(Near((long)rank), Near((long)Math.Ceiling(rank)), rank - Math.Floor(rank)));
    }

    /// <summary>The values of a span are taken to lie evenly over it.</summary>
    public double MeanOfWorst(double share, bool worstIsLow)
    {
        var (left, sum) = (share * Count, 0.0);
        for (var index = 0; left > 0; index++)
        {
            var (min, max, count) = worstIsLow ? spans[index] : spans[^(index + 1)];
            var (worst, best) = worstIsLow ? (min, max) : (max, min);
            var taken = Math.Min(left, count);
            left -= taken;
            sum += taken * double.Lerp(worst, best, taken / count / 2);
        }

        return Rounding.Tidy(sum / (share * Count));
    }

    private (ValueSpan Span, long Position) Find(long rank)
    {
        var found = Array.BinarySearch(firstRanks, rank);
        var index = found >= 0 ? found : ~found - 1;
        return (spans[index], rank - firstRanks[index]);
    }
}
