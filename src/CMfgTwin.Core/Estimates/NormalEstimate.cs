using Distributions = MathNet.Numerics.Distributions;

namespace CMfgTwin.Core;

internal sealed class NormalEstimate : Estimate
{
    /// <summary>A plan on means keeps the stated mean unless that of the draws is higher by this share. So 5 ± 1 stays 5, not 5.00000005.</summary>
    private const double NegligibleShare = 1e-4;

    private readonly double statedMean;
    private readonly double sd;
    private readonly PlanOn planOn;

    public NormalEstimate(double mean, double sd, PlanOn planOn = PlanOn.Mode)
        : base(mean, sd)
    {
        (statedMean, this.sd, this.planOn) = (mean, sd, planOn);
        (Low, High) = (Quantile(0.05), Quantile(0.95));
        Nominal = planOn == PlanOn.Mean && Mean > mean * (1 + NegligibleShare) ? Mean : mean;
    }

    internal override EstimateForm Form => EstimateForm.Normal;

    /// <summary>A draw below zero counts as zero, which puts this above the stated mean.</summary>
    internal override double Mean => Distributions.Normal.CDF(0, 1, statedMean / sd) * MeanBeyond(0);

    public override double Quantile(double probability) => Math.Max(0, Distributions.Normal.InvCDF(statedMean, sd, probability));

    internal override Estimate PlannedOn(PlanOn wanted) => wanted == planOn ? this : new NormalEstimate(statedMean, sd, wanted);

    private protected override double MeanBeyond(double threshold)
    {
        var z = (threshold - statedMean) / sd;
        return statedMean + sd * Distributions.Normal.PDF(0, 1, z) / Distributions.Normal.CDF(0, 1, -z);
    }
}
