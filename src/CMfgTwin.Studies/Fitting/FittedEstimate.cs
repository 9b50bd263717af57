using System.Globalization;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>An estimate from N observations, and their largest distance from its distribution function (Kolmogorov and Smirnov's D).</summary>
internal sealed record FittedEstimate(Estimate Estimate, int N, double? Distance)
{
    /// <summary>Fewer observations give an interval, and no distribution.</summary>
    public const int Fewest = 8;

    /// <summary>Of more observations, so many evenly spaced quantiles are fitted.</summary>
    private const int MostUsed = 4000;

    /// <summary>The distribution is the likeliest by Akaike's criterion. An interval is a triangle over the median.</summary>
    public static FittedEstimate Of(IReadOnlyList<double> values, bool wantsInterval)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        var sample = sorted.Length <= MostUsed ? sorted : [.. Enumerable.Range(0, MostUsed).Select(index => sorted[(int)((index + 0.5) * sorted.Length / MostUsed)])];
        var (low, middle, high) = (Short(SortedArrayStatistics.Quantile(sample, 0.01)), Short(SortedArrayStatistics.Median(sample)), Short(SortedArrayStatistics.Quantile(sample, 0.99)));
        if (high - low <= 0.002 * middle) return new FittedEstimate(middle, values.Count, null);

        var (estimate, law, _) = wantsInterval || sample.Length < Fewest
            ? (Estimate.Triangular(low, middle, high), new Triangular(low, high, middle), 0)
            : Candidates(sample).MaxBy(candidate => sample.Sum(candidate.Law.DensityLn) is var likelihood && double.IsFinite(likelihood) ? likelihood - candidate.Parameters : double.MinValue);
        var distance = sample.Select((value, rank) => law.CumulativeDistribution(value) is var share ? Math.Max(share - (double)rank / sample.Length, (rank + 1.0) / sample.Length - share) : 0).Max();
        return new FittedEstimate(estimate, values.Count, Math.Round(distance, 3));
    }

    /// <summary>To four digits.</summary>
    public static double Short(double value) => double.Parse(value.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static List<(Estimate Estimate, IContinuousDistribution Law, int Parameters)> Candidates(double[] sample)
    {
        var ((mean, sd), (logMean, logSd)) = ((sample.Mean(), sample.PopulationStandardDeviation()), (sample.Select(value => Math.Log(value)).Mean(), sample.Select(value => Math.Log(value)).PopulationStandardDeviation()));
        var (lognormal, gap) = (new LogNormal(logMean, logSd), Math.Log(mean) - logMean);
        List<(Estimate, IContinuousDistribution, int)> candidates = [(Estimate.Exponential(Short(mean)), new Exponential(1 / mean), 1)];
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

        // The likeliest shapes solve these equations.
        double WeibullEquation(double shape) => sample.Sum(value => Math.Pow(value / sample[^1], shape) * Math.Log(value)) / sample.Sum(value => Math.Pow(value / sample[^1], shape)) - 1 / shape - logMean;
        double GammaShape() => FindRoots.OfFunction(shape => Math.Log(shape) - SpecialFunctions.DiGamma(shape) - gap, 0.4 / gap, 1.1 / gap, 1e-9);

        Add(() => (Estimate.Lognormal(Short(lognormal.Mean), Short(lognormal.StdDev)), lognormal));
        Add(() => GammaShape() is var shape ? (Estimate.Gamma(Short(mean), Short(mean / Math.Sqrt(shape))), new Gamma(shape, shape / mean)) : default);
        Add(() => FindRoots.OfFunction(WeibullEquation, 0.3 / logSd, 4 / logSd, 1e-6) is var shape && sample[^1] * Math.Pow(sample.Average(value => Math.Pow(value / sample[^1], shape)), 1 / shape) is var scale
            ? (Estimate.Weibull(Short(shape), Short(scale)), new Weibull(shape, scale))
            : default);
        if (mean > 3 * sd) Add(() => (Estimate.Normal(Short(mean), Short(sd)), new Normal(mean, sd)));
        return candidates;
    }
}
