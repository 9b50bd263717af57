using MathNet.Numerics;
using Distributions = MathNet.Numerics.Distributions;

namespace CMfgTwin.Core;

// Each of these is planned at its mean, and its low and high values are the 5% and 95% quantiles.

internal sealed class ExponentialEstimate : Estimate
{
    public ExponentialEstimate(double mean)
        : base(mean) => (Nominal, Low, High) = (mean, -mean * Math.Log(0.95), -mean * Math.Log(0.05));

    internal override EstimateForm Form => EstimateForm.Exponential;

    public override double Quantile(double probability) => Distributions.Exponential.InvCDF(1 / Nominal, probability);

    private protected override double MeanBeyond(double threshold) => threshold + Nominal;
}

internal sealed class LognormalEstimate : Estimate
{
    private readonly double mu;
    private readonly double sigma;

    public LognormalEstimate(double mean, double sd)
        : base(mean, sd)
    {
        sigma = Math.Sqrt(Math.Log(1 + sd / mean * (sd / mean)));
        mu = Math.Log(mean) - sigma * sigma / 2;
        (Low, Nominal, High) = (Quantile(0.05), mean, Quantile(0.95));
    }

    internal override EstimateForm Form => EstimateForm.Lognormal;

    public override double Quantile(double probability) => Distributions.LogNormal.InvCDF(mu, sigma, probability);

    private protected override double MeanBeyond(double threshold)
    {
        var z = (mu - Math.Log(threshold)) / sigma;
        return Nominal * Distributions.Normal.CDF(0, 1, z + sigma) / Distributions.Normal.CDF(0, 1, z);
    }
}

internal sealed class NormalEstimate : Estimate
{
    private readonly double sd;

    public NormalEstimate(double mean, double sd)
        : base(mean, sd)
    {
        (Nominal, this.sd) = (mean, sd);
        (Low, High) = (Quantile(0.05), Quantile(0.95));
    }

    internal override EstimateForm Form => EstimateForm.Normal;

    public override double Quantile(double probability) => Math.Max(0, Distributions.Normal.InvCDF(Nominal, sd, probability));

    private protected override double MeanBeyond(double threshold)
    {
        var z = (threshold - Nominal) / sd;
        return Nominal + sd * Distributions.Normal.PDF(0, 1, z) / Distributions.Normal.CDF(0, 1, -z);
    }
}

internal sealed class GammaEstimate : Estimate
{
    private readonly double shape;
    private readonly double rate;
    private readonly QuantileSolver solver;

    public GammaEstimate(double mean, double sd)
        : base(mean, sd)
    {
        (shape, rate) = (mean / sd * (mean / sd), mean / sd / sd);
        var logNormaliser = shape * Math.Log(rate) - SpecialFunctions.GammaLn(shape);
        solver = new QuantileSolver(
            x => SpecialFunctions.GammaLowerRegularized(shape, x * rate),
            x => Math.Exp(logNormaliser + (shape - 1) * Math.Log(x) - rate * x),
            upperEnd: mean + 40 * (sd + 1 / rate));
        (Low, Nominal, High) = (Quantile(0.05), mean, Quantile(0.95));
    }

    internal override EstimateForm Form => EstimateForm.Gamma;

    public override double Quantile(double probability) => solver.Solve(probability);

    private protected override double MeanBeyond(double threshold) =>
        Nominal * SpecialFunctions.GammaUpperRegularized(shape + 1, threshold * rate) / SpecialFunctions.GammaUpperRegularized(shape, threshold * rate);
}

internal sealed class WeibullEstimate : Estimate
{
    private readonly double shape;
    private readonly double scale;

    public WeibullEstimate(double shape, double scale)
        : base(shape, scale)
    {
        (this.shape, this.scale) = (shape, scale);
        (Low, Nominal, High) = (Quantile(0.05), scale * SpecialFunctions.Gamma(1 + 1 / shape), Quantile(0.95));
    }

    internal override EstimateForm Form => EstimateForm.Weibull;

    public override double Quantile(double probability) => scale * Math.Pow(-Math.Log(1 - probability), 1 / shape);

    private protected override double MeanBeyond(double threshold)
    {
        var hazard = Math.Pow(threshold / scale, shape);
        return Nominal * SpecialFunctions.GammaUpperRegularized(1 + 1 / shape, hazard) / Math.Exp(-hazard);
    }
}

internal sealed class PertEstimate : Estimate
{
    private readonly double alpha;
    private readonly double beta;
    private readonly QuantileSolver solver;

    public PertEstimate(double low, double mode, double high)
        : base(low, mode, high)
    {
        (Minimum, Maximum) = (low, high);
        (alpha, beta) = (1 + 4 * (mode - low) / (high - low), 1 + 4 * (high - mode) / (high - low));
        var normaliser = 1 / SpecialFunctions.Beta(alpha, beta);
        solver = new QuantileSolver(
            x => SpecialFunctions.BetaRegularized(alpha, beta, x),
            x => normaliser * Math.Pow(x, alpha - 1) * Math.Pow(1 - x, beta - 1),
            upperEnd: 1);
        (Low, Nominal, High) = (Quantile(0.05), (low + 4 * mode + high) / 6, Quantile(0.95));
    }

    internal override EstimateForm Form => EstimateForm.Pert;

    internal override double Minimum { get; }

    internal override double Maximum { get; }

    public override double Quantile(double probability) => Minimum + (Maximum - Minimum) * solver.Solve(probability);

    private protected override double MeanBeyond(double threshold)
    {
        var shareLeft = Math.Min(1, (Maximum - threshold) / (Maximum - Minimum));
        var ratio = SpecialFunctions.BetaRegularized(beta, alpha + 1, shareLeft) / SpecialFunctions.BetaRegularized(beta, alpha, shareLeft);
        return Minimum + (Nominal - Minimum) * ratio;
    }
}

internal sealed class EmpiricalEstimate : Estimate
{
    private readonly double[] sorted;

    public EmpiricalEstimate(double[] sorted)
        : base(sorted)
    {
        this.sorted = sorted;
        (Low, Nominal, High) = (Quantile(0.05), sorted.Average(), Quantile(0.95));
    }

    internal override EstimateForm Form => EstimateForm.Empirical;

    internal override double Minimum => sorted[0];

    internal override double Maximum => sorted[^1];

    public override double Quantile(double probability) =>
        sorted[Math.Clamp((int)Math.Ceiling(probability * sorted.Length) - 1, 0, sorted.Length - 1)];

    private protected override double MeanBeyond(double threshold)
    {
        var (sum, count) = (0.0, 0);
        while (count < sorted.Length && sorted[^(count + 1)] > threshold) sum += sorted[^++count];
        return sum / count;
    }
}
