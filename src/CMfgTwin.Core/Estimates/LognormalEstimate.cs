using Distributions = MathNet.Numerics.Distributions;

namespace CMfgTwin.Core;

internal sealed class LognormalEstimate : Estimate
{
    private readonly double mu;
    private readonly double sigma;

    public LognormalEstimate(double mean, double sd)
        : base(mean, sd)
    {
        sigma = Math.Sqrt(Math.Log(1 + sd / mean * (sd / mean)));
        mu = Math.Log(mean) - sigma * sigma / 2;
        Low = Quantile(0.05);
        Nominal = mean;
        High = Quantile(0.95);
    }

    internal override EstimateForm Form => EstimateForm.Lognormal;

    public override double Quantile(double probability) => Distributions.LogNormal.InvCDF(mu, sigma, probability);

    private protected override double MeanBeyond(double threshold)
    {
        var z = (mu - Math.Log(threshold)) / sigma;
        return Nominal * Distributions.Normal.CDF(0, 1, z + sigma) / Distributions.Normal.CDF(0, 1, z);
    }
}
