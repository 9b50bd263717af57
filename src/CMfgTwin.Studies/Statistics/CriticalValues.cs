using MathNet.Numerics.Distributions;

namespace CMfgTwin.Studies;

internal static class CriticalValues
{
    /// <summary>The t beyond which so much of Student's distribution lies, both tails together.</summary>
    /// <remarks>Past a thousand degrees of freedom Fisher's expansion is right to six digits or more, and MathNet's root search is not.</remarks>
    public static double Student(long freedom, double error)
    {
        if (freedom <= 1000)
            return freedom == 1 ? 1 / Math.Tan(Math.PI * error / 2) : StudentT.InvCDF(0, 1, freedom, 1 - error / 2);
        var z = Normal.InvCDF(0, 1, 1 - error / 2);
        return z
            + (Math.Pow(z, 3) + z) / (4.0 * freedom)
            + (5 * Math.Pow(z, 5) + 16 * Math.Pow(z, 3) + 3 * z) / (96.0 * freedom * freedom);
    }

    /// <summary>The ranks, from 0, between which a quantile lies with at least 95% confidence, whatever the distribution. Null where there are too few values.</summary>
    public static (long Low, long High)? QuantileRanks(long count, double share)
    {
        long FewestWith(double chance)
        {
            var below = (long)
                Math.Clamp(
                    Math.Round(count * share + Normal.InvCDF(0, 1, chance) * Math.Sqrt(count * share * (1 - share))),
                    0,
                    count
                );
            while (count <= 5000 && below > 0 && Binomial.CDF(share, (int)count, below - 1) >= chance)
                below--;
            while (count <= 5000 && Binomial.CDF(share, (int)count, below) < chance)
                below++;
            return below;
        }

        var (low, high) = (FewestWith(0.025) - 1, FewestWith(0.975));
        return low >= 0 && high < count ? (low, high) : null;
    }
}
