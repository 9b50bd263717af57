using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Studies;

/// <summary>A sample's size, mean and sum of squared deviations.</summary>
internal readonly record struct Moments(long Count, double Mean, double Squares)
{
    public double Variance => Squares / (Count - 1);

    public double StandardError => Math.Sqrt(Variance / Count);

    /// <summary>Deviations are taken from the first value, so equal values give their own mean and no variance at all.</summary>
    public static Moments Of(ReadOnlySpan<double> values)
    {
        if (values.IsEmpty)
            return default;
        var shift = values[0];
        Vector128<double> sums = default,
            squareSums = default;
        foreach (var pair in MemoryMarshal.Cast<double, Vector128<double>>(values[(values.Length % 2)..]))
        {
            var deviations = pair - Vector128.Create(shift);
            sums += deviations;
            squareSums += deviations * deviations;
        }

        var sum = sums[0] + sums[1];
        return new Moments(
            values.Length,
            shift + sum / values.Length,
            Math.Max(0, squareSums[0] + squareSums[1] - sum * sum / values.Length)
        );
    }

    /// <summary>The pairwise update of Chan, Golub and LeVeque (1979).</summary>
    public static Moments Merge(in Moments first, in Moments second)
    {
        if (first.Count == 0 || second.Count == 0)
            return first.Count == 0 ? second : first;
        var (count, gap) = (first.Count + second.Count, second.Mean - first.Mean);
        var share = (double)second.Count / count;
        return new Moments(count, first.Mean + gap * share, first.Squares + second.Squares + gap * gap * first.Count * share);
    }
}
