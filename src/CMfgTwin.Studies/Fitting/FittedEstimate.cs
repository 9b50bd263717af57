using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>An estimate from N observations, and their largest distance from its distribution function (Kolmogorov and Smirnov's D).</summary>
internal sealed record FittedEstimate(Estimate Estimate, int N, double? Distance)
{
    /// <summary>Fewer observations do not tell the form of a distribution.</summary>
    public const int Fewest = 8;

    /// <summary>Of more observations, so many evenly spaced quantiles are fitted.</summary>
    private const int MostUsed = 4000;

    /// <summary>The longest time that a scenario takes.</summary>
    public const double Longest = 1e9;

    public static FittedEstimate Certain(double time, int count) => new(Short(Math.Min(time, Longest)), count, null);

    /// <summary>
    /// The median, if all but the outer hundredths lie within 0.2% of each other, as rounding leaves a certain time.
    /// </summary>
    public static double? SameTimeOf(IReadOnlyList<double> values) => SameTimeIn(SampleOf(values));

    /// <summary>A normal distribution is for times that stay well clear of zero.</summary>
    public static bool FitsNormal(double mean, double sd) => mean > 3 * sd;

    /// <summary>The distribution that is the likeliest by Akaike's criterion.</summary>
    public static FittedEstimate Of(IReadOnlyList<double> values)
    {
        var sample = SampleOf(values);
        if (SameTimeIn(sample) is { } time)
            return Certain(time, values.Count);

        var (estimate, law, _) = Candidates(sample)
            .MaxBy(candidate =>
                sample.Sum(candidate.Law.DensityLn) is var likelihood && double.IsFinite(likelihood)
                    ? likelihood - candidate.Parameters
                    : double.MinValue
            );
        var shares = sample.Select(law.CumulativeDistribution);
        var distance = shares
            .Select((share, rank) => Math.Max(share - (double)rank / sample.Length, (rank + 1.0) / sample.Length - share))
            .Max();
        return new FittedEstimate(estimate, values.Count, Math.Round(distance, 3));
    }

    /// <summary>To four digits.</summary>
    public static double Short(double value) =>
        double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double[] SampleOf(IReadOnlyList<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length <= MostUsed
            ? sorted
            : [.. Enumerable.Range(0, MostUsed).Select(index => sorted[(int)((index + 0.5) * sorted.Length / MostUsed)])];
    }

    private static double? SameTimeIn(double[] sorted)
    {
        var middle = SortedArrayStatistics.Median(sorted);
        var range = SortedArrayStatistics.Quantile(sorted, 0.99) - SortedArrayStatistics.Quantile(sorted, 0.01);
        return range <= 0.002 * middle ? middle : null;
    }

    private static List<(Estimate Estimate, IContinuousDistribution Law, int Parameters)> Candidates(double[] sample)
    {
        var logs = sample.Select(value => Math.Log(value));
        var mean = sample.Mean();
        var sd = sample.PopulationStandardDeviation();
        var logMean = logs.Mean();
        var logSd = logs.PopulationStandardDeviation();
        var lognormal = new LogNormal(logMean, logSd);
        var gap = Math.Log(mean) - logMean;
        List<(Estimate, IContinuousDistribution, int)> candidates =
        [
            (Estimate.Exponential(Short(mean)), new Exponential(1 / mean), 1),
        ];
        void Add(Func<(Estimate, IContinuousDistribution)> create)
        {
            try
            {
                var (estimate, law) = create();
                candidates.Add((estimate, law, 2));
            }
            catch (Exception exception) when (exception is ArgumentException or NonConvergenceException)
            {
                // Its parameters would lie beyond what an estimate can have.
            }
        }

        Add(() => (Estimate.Lognormal(Short(lognormal.Mean), Short(lognormal.StdDev)), lognormal));
        Add(() => LikeliestGamma(mean, gap));
        Add(() => LikeliestWeibull(sample, logMean, logSd));
        if (FitsNormal(mean, sd))
            Add(() => (Estimate.Normal(Short(mean), Short(sd)), new Normal(mean, sd)));
        return candidates;
    }

    /// <summary>The gap is the logarithm of the mean less the mean of the logarithms.</summary>
    private static (Estimate, IContinuousDistribution) LikeliestGamma(double mean, double gap)
    {
        var shape = FindRoots.OfFunction(
            shape => Math.Log(shape) - SpecialFunctions.DiGamma(shape) - gap,
            0.4 / gap,
            1.1 / gap,
            1e-9
        );
        return (Estimate.Gamma(Short(mean), Short(mean / Math.Sqrt(shape))), new Gamma(shape, shape / mean));
    }

    /// <summary>Values are taken as shares of the largest, so that no power overflows.</summary>
    private static (Estimate, IContinuousDistribution) LikeliestWeibull(double[] sorted, double logMean, double logSd)
    {
        double Power(double value, double shape) => Math.Pow(value / sorted[^1], shape);
        double Equation(double shape) =>
            sorted.Sum(value => Power(value, shape) * Math.Log(value)) / sorted.Sum(value => Power(value, shape))
            - 1 / shape
            - logMean;

        var shape = FindRoots.OfFunction(Equation, 0.3 / logSd, 4 / logSd, 1e-6);
        var scale = sorted[^1] * Math.Pow(sorted.Average(value => Power(value, shape)), 1 / shape);
        return (Estimate.Weibull(Short(shape), Short(scale)), new Weibull(shape, scale));
    }
}
