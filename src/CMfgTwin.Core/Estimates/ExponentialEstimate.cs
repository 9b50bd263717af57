using Distributions = MathNet.Numerics.Distributions;

namespace CMfgTwin.Core;

internal sealed class ExponentialEstimate : Estimate
{
    public ExponentialEstimate(double mean)
        : base(mean)
    {
        Nominal = mean;
        Low = -mean * Math.Log(0.95);
        High = -mean * Math.Log(0.05);
    }

    internal override EstimateForm Form => EstimateForm.Exponential;

    public override double Quantile(double probability) => Distributions.Exponential.InvCDF(1 / Nominal, probability);

    private protected override double MeanBeyond(double threshold) => threshold + Nominal;
}
