using System.Runtime.InteropServices;
using MathNet.Numerics.Distributions;

namespace CMfgTwin.Studies;

/// <summary>The regression of log time on log quantity, with one slope, and a level for each group of lots.</summary>
/// <param name="Quantities">The sum of squares of the log quantities within the groups.</param>
/// <param name="Slope">0 where quantities do not vary.</param>
/// <param name="Residual">What is left about the line.</param>
internal sealed record LotRegression(double Quantities, double Slope, Scatter Residual)
{
    /// <summary>Below this the quantities differ by rounding alone.</summary>
    private const double NoVariation = 1e-6;

    /// <summary>The level of significance at which products differ.</summary>
    private const double Significance = 0.01;

    public bool HasSlope => Quantities > NoVariation;

    /// <summary>Whether the lots lie on the line, and are too many to do so by chance.</summary>
    public bool IsExact => !Residual.ShowsSpread && Residual.Freedom >= 1;

    public static LotRegression Within<TKey>(IEnumerable<Lot> lots, Func<Lot, TKey> groupOf)
        where TKey : notnull
    {
        var groups = new Dictionary<TKey, (int Count, double X, double Y)>();
        var (count, xx, xy, yy) = (0, 0.0, 0.0, 0.0);
        foreach (var lot in lots)
        {
            // Welford's updates, which lose no digits where the data are exact.
            ref var mean = ref CollectionsMarshal.GetValueRefOrAddDefault(groups, groupOf(lot), out _);
            var (dx, dy) = (Math.Log(lot.Pieces) - mean.X, Math.Log(lot.Time) - mean.Y);
            mean = (mean.Count + 1, mean.X + dx / (mean.Count + 1), mean.Y + dy / (mean.Count + 1));
            var weight = 1 - 1.0 / mean.Count;
            (count, xx, xy, yy) = (count + 1, xx + weight * dx * dx, xy + weight * dx * dy, yy + weight * dy * dy);
        }

        var freedom = count - groups.Count;
        return xx > NoVariation
            ? new LotRegression(xx, xy / xx, new Scatter(Math.Max(0, yy - xy * xy / xx), freedom - 1))
            : new LotRegression(0, 0, new Scatter(yy, freedom));
    }

    /// <summary>
    /// The factor of the squared log quantity, where that is added to the regression within cells.
    /// Null with fewer than three quantities.
    /// </summary>
    public static Measured? BendOf(IEnumerable<Lot> lots)
    {
        // The sums of products of x, the log quantity, z, its square, and y, the log time.
        var (xx, xz, zz, xy, zy, yy, freedom) = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0, -2);
        foreach (var cell in lots.GroupBy(lot => lot.Cell, lot => (X: Math.Log(lot.Pieces), Y: Math.Log(lot.Time))))
        {
            var mean = (X: cell.Average(lot => lot.X), Z: cell.Average(lot => lot.X * lot.X), Y: cell.Average(lot => lot.Y));
            foreach (var lot in cell)
            {
                var (x, z, y) = (lot.X - mean.X, lot.X * lot.X - mean.Z, lot.Y - mean.Y);
                (xx, xz, zz, xy, zy, yy) = (xx + x * x, xz + x * z, zz + z * z, xy + x * y, zy + z * y, yy + y * y);
            }

            freedom += cell.Count() - 1;
        }

        if (xx <= NoVariation || freedom < 1)
            return null;

        // What the straight line leaves of them.
        (zz, zy, yy) = (zz - xz * xz / xx, zy - xz * xy / xx, yy - xy * xy / xx);
        return zz > NoVariation ? new Measured(zy / zz, Math.Max(Measured.Exact, (yy - zy * zy / zz) / freedom / zz)) : null;
    }

    /// <summary>The slope, if log times have this variance.</summary>
    public Measured SlopeGiven(double variance) => new(Slope, Math.Max(Measured.Exact, variance / Quantities));

    /// <summary>Fisher's test of whether these finer groups explain more than coarser ones do.</summary>
    public bool ExplainsMoreThan(LotRegression coarser)
    {
        var explained = coarser.Residual - Residual;
        if (explained.Freedom < 1 || Residual.Freedom < 1 || !explained.ShowsSpread)
            return false;
        var ratio = explained.Variance / Math.Max(Measured.Exact, Residual.Variance);
        return FisherSnedecor.CDF(explained.Freedom, Residual.Freedom, ratio) > 1 - Significance;
    }
}
