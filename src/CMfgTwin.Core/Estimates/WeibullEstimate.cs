using MathNet.Numerics;

namespace CMfgTwin.Core;

internal sealed class WeibullEstimate : Estimate
{
    private readonly double shape;
    private readonly double scale;

    public WeibullEstimate(double shape, double scale)
        : base(shape, scale)
    {
        (this.shape, this.scale) = (shape, scale);
        Low = Quantile(0.05);
        Nominal = scale * SpecialFunctions.Gamma(1 + 1 / shape);
        High = Quantile(0.95);
    }

    internal override EstimateForm Form => EstimateForm.Weibull;

    public override double Quantile(double probability) => scale * Math.Pow(-Math.Log(1 - probability), 1 / shape);

    private protected override double MeanBeyond(double threshold)
    {
        var hazard = Math.Pow(threshold / scale, shape);
        return Nominal * SpecialFunctions.GammaUpperRegularized(1 + 1 / shape, hazard) / Math.Exp(-hazard);
    }
}
