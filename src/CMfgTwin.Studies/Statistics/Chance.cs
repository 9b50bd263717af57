using MathNet.Numerics.Distributions;

namespace CMfgTwin.Studies;

/// <summary>How likely something is, from N replications, with Wilson's 95% interval.</summary>
public sealed record Chance(long N, double Mean, double CiLow, double CiHigh)
{
    private static readonly double Z = Normal.InvCDF(0, 1, 0.975);

    internal static Chance Of(long successes, long trials) => Of((double)successes / trials, trials, trials, Z);

    /// <summary>
    /// For trials that are worth a lesser number of independent ones, with the critical value that goes with that.
    /// </summary>
    internal static Chance Of(double share, long trials, double independent, double critical)
    {
        var pull = critical * critical / independent;
        var centre = (share + pull / 2) / (1 + pull);
        var halfWidth = Math.Sqrt(pull * share * (1 - share) + pull * pull / 4) / (1 + pull);
        return new Chance(
            trials,
            Rounding.Tidy(share),
            share == 0 ? 0 : Rounding.Tidy(centre - halfWidth),
            share == 1 ? 1 : Rounding.Tidy(centre + halfWidth)
        );
    }
}
