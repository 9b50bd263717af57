namespace CMfgTwin.Core;

internal sealed class EmpiricalEstimate : Estimate
{
    private readonly double[] sorted;

    public EmpiricalEstimate(double[] sorted)
        : base(sorted)
    {
        this.sorted = sorted;
        Low = Quantile(0.05);
        Nominal = sorted.Average();
        High = Quantile(0.95);
    }

    internal override EstimateForm Form => EstimateForm.Empirical;

    internal override double Minimum => sorted[0];

    internal override double Maximum => sorted[^1];

    internal override IReadOnlyList<double> EquallyLikelyValues => sorted;

    public override double Quantile(double probability) =>
        sorted[Math.Clamp((int)Math.Ceiling(probability * sorted.Length) - 1, 0, sorted.Length - 1)];

    private protected override double MeanBeyond(double threshold)
    {
        var (sum, count) = (0.0, 0);
        while (count < sorted.Length && sorted[^(count + 1)] > threshold)
            sum += sorted[^++count];
        return sum / count;
    }
}
