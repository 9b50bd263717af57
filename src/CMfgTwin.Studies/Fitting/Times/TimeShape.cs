using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static CMfgTwin.Studies.FittedEstimate;

namespace CMfgTwin.Studies;

/// <summary>The form of some times, apart from their level. It makes the distribution of the next one.</summary>
internal sealed class TimeShape
{
    /// <summary>
    /// The most that doubt about the spread adds to the variance of the logarithm.
    /// More would leave a median of nothing.
    /// </summary>
    private const double MostDoubt = 0.75;

    /// <summary>The widest standard deviation of a logarithm, at which a tenth of the times lie beyond a factor of 60.</summary>
    private const double Widest = 2.5;

    /// <summary>An exponential distribution has no spread to set. It stands for those that are this near to its own.</summary>
    private const double Near = 0.05;

    /// <summary>The quantiles at the ends of a triangle.</summary>
    private const double Least = 0.01;
    private const double Most = 0.99;

    private static readonly Estimate UnitLognormal = Estimate.Lognormal(1, Math.Sqrt(Math.E - 1));

    /// <summary>For the times as they were seen, and the standard deviation of their logarithms.</summary>
    private readonly Estimate fitted = UnitLognormal;
    private readonly double seen = 1;
    private readonly double? distance;
    private readonly bool wantsIntervals;

    /// <summary>Too few times to tell a form are taken as lognormal.</summary>
    public TimeShape(IReadOnlyList<double> times, bool wantsIntervals)
    {
        this.wantsIntervals = wantsIntervals;
        if (times.Count < Fewest)
            return;
        var mean = times.Average();
        var fit = FittedEstimate.Of([.. times.Select(time => time / mean)]);
        if (fit.Estimate.IsCertain)
            return;
        (fitted, distance) = (fit.Estimate, fit.Distance);
        seen = times.Select(time => Math.Log(time)).PopulationStandardDeviation();
    }

    /// <summary>
    /// The next time. Its logarithm varies as times do, and by the error of their level, and by Student's factor for the
    /// error of their spread. Its mean stays the one that was seen, so that the load is right.
    /// </summary>
    /// <param name="level">The logarithm of the mean time.</param>
    /// <param name="scatter">Of single times about their level.</param>
    /// <param name="count">The observations that it rests on.</param>
    public FittedEstimate Next(Measured level, Scatter scatter, int count)
    {
        var known = scatter.Variance + level.Variance;
        var variance = Math.Min(known * scatter.Doubt * scatter.Doubt, known + MostDoubt);
        var mean = Math.Min(Math.Exp(level.Value), Longest);
        if (!new Scatter(variance, 1).ShowsSpread)
            return Certain(mean, count);
        var next = Widened(mean, Math.Min(Math.Sqrt(variance), Widest) / seen);
        var triangle = wantsIntervals ? Triangle(next, Math.Exp((variance - scatter.Variance) / 2)) : null;
        return new FittedEstimate(triangle ?? next, count, distance);
    }

    /// <summary>Widening about the mean lowers the median. A triangle is planned at its median, so that is put back.</summary>
    private static Estimate Triangle(Estimate time, double factor) =>
        Estimate.Triangular(
            Short(factor * time.Quantile(Least)),
            Short(factor * time.Quantile(0.5)),
            Short(Math.Min(factor * time.Quantile(Most), Estimate.Largest))
        );

    /// <summary>The same form with this mean, whose logarithm spreads so many times as widely.</summary>
    private Estimate Widened(double mean, double factor)
    {
        var form = fitted.Form;
        if (form == EstimateForm.Exponential && Math.Abs(factor - 1) < Near)
            return Estimate.Exponential(Short(mean));
        if (form == EstimateForm.Exponential || form == EstimateForm.Weibull)
        {
            var shape = Short((form == EstimateForm.Weibull ? fitted.Parameters[0] : 1) / factor);
            return Estimate.Weibull(
                Math.Max(shape, 1 / Widest),
                Short(mean / SpecialFunctions.Gamma(1 + Math.Min(1 / shape, Widest)))
            );
        }

        var relative = fitted.Parameters[1] / fitted.Parameters[0];
        if (form == EstimateForm.Normal && FitsNormal(1, relative * factor))
            return Estimate.Normal(Short(mean), Short(mean * relative * factor));
        if (form == EstimateForm.Lognormal)
            return Estimate.Lognormal(Short(mean), Short(mean * Math.Sqrt(Math.Exp(Math.Pow(seen * factor, 2)) - 1)));
        var logVariance = UsualScatter.LogVarianceOf(1 / (relative * relative)) * factor * factor;
        return Estimate.Gamma(Short(mean), Short(mean / Math.Sqrt(UsualScatter.ShapeFor(logVariance))));
    }
}
