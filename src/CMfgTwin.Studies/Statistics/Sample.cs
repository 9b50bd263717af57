using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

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
        if (other.histogram is null) Store(CollectionsMarshal.AsSpan(other.values));
        else SwitchToHistogram().Merge(other.histogram);
    }

    /// <summary>The mean with its 95% interval by Student's t. One observation gives no interval.</summary>
    public (double? Mean, double? Low, double? High) MeanWithInterval()
    {
        if (Count < 2) return (Count == 0 ? null : Rounding.Tidy(moments.Mean), null, null);
        var halfWidth = CriticalT(Count - 1) * Math.Sqrt(moments.Variance / Count);
        return (Rounding.Tidy(moments.Mean), Rounding.Tidy(moments.Mean - halfWidth), Rounding.Tidy(moments.Mean + halfWidth));
    }

    public List<ValueSpan> Spans() => histogram?.Spans() ?? [.. values.Order().Select(value => new ValueSpan(value, value, 1))];

    public Statistic Summarise()
    {
        if (Count == 0) return new Statistic();
        var (mean, low, high) = MeanWithInterval();
        var sorted = values.Order().ToArray();
        double Quantile(double share) => Rounding.Tidy(histogram?.Quantile(share) ?? SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7));
        return new Statistic
        {
            N = Count,
            Mean = mean,
            Sd = Count > 1 ? Rounding.Tidy(Math.Sqrt(moments.Variance)) : null,
            CiLow = low,
            CiHigh = high,
            Min = Quantile(0),
            P50 = Quantile(0.5),
            P90 = Quantile(0.9),
            P95 = Quantile(0.95),
            Max = Quantile(1),
        };
    }

    /// <summary>Past a thousand degrees of freedom Fisher's expansion is right to nine digits, and MathNet's root search is not.</summary>
    private static double CriticalT(long freedom)
    {
        if (freedom <= 1000) return StudentT.InvCDF(0, 1, freedom, 0.975);
        var z = Normal.InvCDF(0, 1, 0.975);
        return z + (Math.Pow(z, 3) + z) / (4.0 * freedom) + (5 * Math.Pow(z, 5) + 16 * Math.Pow(z, 3) + 3 * z) / (96.0 * freedom * freedom);
    }

    private void Store(ReadOnlySpan<double> observations)
    {
        if (histogram is null && values.Count + observations.Length <= MostKeptWhole) values.AddRange(observations);
        else SwitchToHistogram().Add(observations);
    }

    private Histogram SwitchToHistogram()
    {
        if (histogram is not null) return histogram;
        histogram = new Histogram();
        histogram.Add(CollectionsMarshal.AsSpan(values));
        values = [];
        return histogram;
    }
}
