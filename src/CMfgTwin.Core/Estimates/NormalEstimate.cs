using Distributions = MathNet.Numerics.Distributions;

namespace CMfgTwin.Core;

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

    /// <summary>A draw below zero counts as zero, which puts this above the stated mean.</summary>
    internal override double Mean => Distributions.Normal.CDF(0, 1, Nominal / sd) * MeanBeyond(0);

    public override double Quantile(double probability) => Math.Max(0, Distributions.Normal.InvCDF(Nominal, sd, probability));

    private protected override double MeanBeyond(double threshold)
    {
        var z = (threshold - Nominal) / sd;
        return Nominal + sd * Distributions.Normal.PDF(0, 1, z) / Distributions.Normal.CDF(0, 1, -z);
    }
}
