using MathNet.Numerics;

namespace CMfgTwin.Core;

internal sealed class PertEstimate : Estimate
{
    private readonly double alpha;
    private readonly double beta;
    private readonly QuantileSolver solver;

    public PertEstimate(double low, double mode, double high)
        : base(low, mode, high)
    {
        (Minimum, Maximum) = (low, high);
        alpha = 1 + 4 * (mode - low) / (high - low);
        beta = 1 + 4 * (high - mode) / (high - low);
        var normaliser = 1 / SpecialFunctions.Beta(alpha, beta);
        solver = new QuantileSolver(
            x => SpecialFunctions.BetaRegularized(alpha, beta, x),
            x => normaliser * Math.Pow(x, alpha - 1) * Math.Pow(1 - x, beta - 1),
            upperEnd: 1
        );
        Low = Quantile(0.05);
        Nominal = (low + 4 * mode + high) / 6;
        High = Quantile(0.95);
    }

    internal override EstimateForm Form => EstimateForm.Pert;

    internal override double Minimum { get; }

    internal override double Maximum { get; }

    public override double Quantile(double probability) => Minimum + (Maximum - Minimum) * solver.Solve(probability);

    private protected override double MeanBeyond(double threshold)
    {
        var shareLeft = Math.Min(1, (Maximum - threshold) / (Maximum - Minimum));
        var ratio =
            SpecialFunctions.BetaRegularized(beta, alpha + 1, shareLeft)
            / SpecialFunctions.BetaRegularized(beta, alpha, shareLeft);
        return Minimum + (Nominal - Minimum) * ratio;
    }
}
