using MathNet.Numerics;

namespace CMfgTwin.Studies;

/// <summary>
/// What the other steps of a shop say of one step's scatter. The more of them there are, and the more they agree, the more
/// observations that is worth. This is empirical Bayes for variances, by the moments of their logarithms.
/// </summary>
internal sealed class UsualScatter
{
    /// <summary>Steps are never taken to agree better than this variance of their log variances: 25% in their spreads.</summary>
    private const double LeastDisagreement = 0.2;

    /// <summary>The same variance where few steps show it: a factor of e in their spreads.</summary>
    private const double UnknownDisagreement = 4;

    /// <summary>With no other step to go by: times vary by 15%, which is worth one observation.</summary>
    private static readonly Scatter Assumed = new(0.15 * 0.15, 1);

    private readonly (int Count, double Logs, double Squares, double Noise) sums;

    public UsualScatter(IEnumerable<Scatter> steps)
    {
        foreach (var step in steps.Where(step => step.ShowsSpread))
            sums = With(sums, step, 1);
    }

    /// <summary>Whether any step's times differ.</summary>
    public bool ShowsSpread => sums.Count > 0;

    /// <summary>
    /// The shape of the gamma distribution whose logarithm has this variance, by two terms of the trigamma series.
    /// </summary>
    public static double ShapeFor(double logVariance) => (1 + Math.Sqrt(1 + 2 * logVariance)) / (2 * logVariance);

    /// <summary>The inverse of <see cref="ShapeFor"/>.</summary>
    public static double LogVarianceOf(double shape) => 1 / shape + 1 / (2 * shape * shape);

    /// <param name="own">The step's own scatter as it was given, which is left out.</param>
    public Scatter Without(Scatter own)
    {
        var (count, logs, squares, noise) = own.ShowsSpread ? With(sums, own, -1) : sums;
        if (count <= 0)
            return Assumed;
        var mean = logs / count;
        var seen = count > 1 ? (squares - count * mean * mean) / (count - 1) : 0;
        var disagreement = Math.Max(seen - noise / count, LeastDisagreement) + Math.Max(seen, UnknownDisagreement) / count;
        var freedom = Math.Max(1, 2 * ShapeFor(disagreement));
        return new Scatter(Math.Exp(mean + Bias(freedom)) * freedom, freedom);
    }

    /// <summary>The mean of the logarithm of an estimated variance, less the logarithm of the true one.</summary>
    private static double Bias(double freedom) => SpecialFunctions.DiGamma(freedom / 2) - Math.Log(freedom / 2);

    private static (int, double, double, double) With(
        (int Count, double Logs, double Squares, double Noise) sums,
        Scatter step,
        int sign
    )
    {
        var log = Math.Log(step.Variance) - Bias(step.Freedom);
        var noise = LogVarianceOf(step.Freedom / 2);
        return (sums.Count + sign, sums.Logs + sign * log, sums.Squares + sign * log * log, sums.Noise + sign * noise);
    }
}
