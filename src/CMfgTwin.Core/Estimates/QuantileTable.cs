using Distributions = MathNet.Numerics.Distributions;

namespace CMfgTwin.Core;

/// <summary>
/// An estimate cut into slices, each of which is uniform between two quantiles. It answers what has no closed form.
/// The cuts are evenly spaced in normal scores, so that the tails are cut finest.
/// </summary>
internal sealed class QuantileTable
{
    /// <summary>Beyond this normal score lies a chance of 10^-12.</summary>
    private const double FarthestScore = 7;

    /// <summary>The widest slice then has a chance of 2%.</summary>
    private const int SliceCount = 280;

    /// <summary>Per slice, the chance of it and all above it; and the same sum over chance × middle.</summary>
    private readonly (double Chance, double Moment)[] fromSlice;

    public QuantileTable(Estimate estimate)
    {
        if (estimate.EquallyLikelyValues is { } values)
        {
            Slices = [.. values.Order().Select(value => new Slice(1.0 / values.Count, value, value))];
            Mean = values.Average();
        }
        else
        {
            (Slices, Mean) = Cut(estimate);
        }

        fromSlice = new (double, double)[Slices.Length + 1];
        for (var index = Slices.Length - 1; index >= 0; index--)
        {
            var (slice, above) = (Slices[index], fromSlice[index + 1]);
            fromSlice[index] = (above.Chance + slice.Chance, above.Moment + slice.Chance * slice.Middle);
        }
    }

    /// <summary>From the lowest values to the highest.</summary>
    public Slice[] Slices { get; }

    public double Mean { get; }

    /// <summary>P(X > threshold), and E[max(0, X − threshold)].</summary>
    public (double Chance, double Excess) Beyond(double threshold)
    {
        var first = FirstSliceBeyond(threshold);
        if (first == Slices.Length)
            return (0, 0);
        var (slice, above) = (Slices[first], fromSlice[first + 1]);
        var from = Math.Max(threshold, slice.From);
        var inSlice = from > slice.From ? slice.Chance * (slice.To - from) / (slice.To - slice.From) : slice.Chance;
        var excess = above.Moment - above.Chance * threshold + inSlice * ((from + slice.To) / 2 - threshold);
        return (above.Chance + inSlice, excess);
    }

    /// <summary>The mean is by the trapezoid rule over the normal scores, which is far closer than the slices' middles.</summary>
    private static (Slice[] Slices, double Mean) Cut(Estimate estimate)
    {
        var scores = MathNet.Numerics.Generate.LinearSpaced(SliceCount + 1, -FarthestScore, FarthestScore);
        var chances = Array.ConvertAll(scores, score => Distributions.Normal.CDF(0, 1, score));
        var densities = Array.ConvertAll(scores, score => Distributions.Normal.PDF(0, 1, score));
        var cuts = Array.ConvertAll(chances, estimate.Quantile);
        var slices = new Slice[SliceCount];
        for (var index = 0; index < SliceCount; index++)
            slices[index] = new Slice(chances[index + 1] - chances[index], cuts[index], cuts[index + 1]);
        return (slices, cuts.Zip(densities, (cut, density) => cut * density).Sum() / densities.Sum());
    }

    private int FirstSliceBeyond(double threshold)
    {
        var (low, high) = (0, Slices.Length);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Slices[middle].To > threshold ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    public readonly record struct Slice(double Chance, double From, double To)
    {
        public double Middle => (From + To) / 2;
    }
}
