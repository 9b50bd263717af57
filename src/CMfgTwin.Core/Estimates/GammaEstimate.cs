using MathNet.Numerics;

namespace CMfgTwin.Core;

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
            upperEnd: mean + 40 * (sd + 1 / rate)
        );
        Low = Quantile(0.05);
        Nominal = mean;
        High = Quantile(0.95);
    }

    internal override EstimateForm Form => EstimateForm.Gamma;

    public override double Quantile(double probability) => solver.Solve(probability);

    private protected override double MeanBeyond(double threshold) =>
        Nominal
        * SpecialFunctions.GammaUpperRegularized(shape + 1, threshold * rate)
        / SpecialFunctions.GammaUpperRegularized(shape, threshold * rate);
}
