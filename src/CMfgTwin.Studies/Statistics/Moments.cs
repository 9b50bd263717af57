using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Studies;

/// <summary>A sample's size, its mean, and the sums of its squared and cubed deviations.</summary>
internal readonly record struct Moments(long Count, double Mean, double Squares, double Cubes)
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
            squareSums = default,
            cubeSums = default;
        foreach (var pair in MemoryMarshal.Cast<double, Vector128<double>>(values[(values.Length % 2)..]))
        {
            var deviations = pair - Vector128.Create(shift);
            sums += deviations;
            squareSums += deviations * deviations;
            cubeSums += deviations * deviations * deviations;
        }

        var (sum, squares, cubes) = (sums[0] + sums[1], squareSums[0] + squareSums[1], cubeSums[0] + cubeSums[1]);
        var offset = sum / values.Length;
        return new Moments(
            values.Length,
            shift + offset,
            Math.Max(0, squares - sum * sum / values.Length),
            cubes - 3 * offset * squares + 2 * offset * offset * sum
        );
    }

    /// <summary>The pairwise update of Chan, Golub and LeVeque (1979), and its like for the cubes.</summary>
    public static Moments Merge(in Moments first, in Moments second)
    {
        if (first.Count == 0 || second.Count == 0)
            return first.Count == 0 ? second : first;
        var (count, gap) = (first.Count + second.Count, second.Mean - first.Mean);
        var share = (double)second.Count / count;
        var squaresOfGap = gap * gap * first.Count * share;
        var cubesOfGap = gap * (squaresOfGap * (1 - 2 * share) + 3 * ((1 - share) * second.Squares - share * first.Squares));
        return new Moments(
            count,
            first.Mean + gap * share,
            first.Squares + second.Squares + squaresOfGap,
            first.Cubes + second.Cubes + cubesOfGap
        );
    }

    /// <summary>How far the true mean may lie below and above the sample's. Neither is less than Student's half-width.</summary>
    /// <remarks>
    /// A sample that met a rare event too seldom understates the mean and the variance together, which fools Student's interval.
    /// So the variance is taken to grow with the mean, by Cubes / Squares: for a rare event, that is its size.
    /// A margin d then solves n d² = critical² (variance + size d), as in Wilson's interval for a chance.
    /// </remarks>
    public (double Below, double Above) Margins(double critical)
    {
        if (Squares == 0)
            return (0, 0);

        // No deviation exceeds the root of the squares. A size beyond it is the noise of rounding.
        var size = Math.Clamp(Cubes / Squares, -Math.Sqrt(Squares), Math.Sqrt(Squares));
        var halfWidth = critical * StandardError;
        var pull = critical * critical * size / (2 * Count);
        var longer = double.Hypot(halfWidth, pull) + Math.Abs(pull);
        return pull > 0 ? (halfWidth, longer) : (longer, halfWidth);
    }
}
