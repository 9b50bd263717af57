namespace CMfgTwin.Core;

/// <summary>
/// Parts that add up, and are long or short together: one draw gives each the same quantile of its own distribution.
/// </summary>
internal sealed class LockstepEstimate : Estimate
{
    /// <summary>They pin a probability down to 10⁻¹².</summary>
    private const int Halvings = 40;

    /// <summary>No scenario states a sum, so none is read.</summary>
    private static readonly EstimateForm Sum = new("sum", [], _ => throw new NotSupportedException());

    private readonly Estimate[] parts;

    private LockstepEstimate(Estimate[] parts)
        : base(Array.ConvertAll(parts, part => part.Nominal))
    {
        this.parts = parts;
        Low = parts.Sum(part => part.Low);
        Nominal = parts.Sum(part => part.Nominal);
        High = parts.Sum(part => part.High);
        Minimum = parts.Sum(part => part.Minimum);
        Maximum = parts.Sum(part => part.Maximum);
        Mean = parts.Sum(part => part.Mean);
    }

    internal override EstimateForm Form => Sum;

    internal override double Minimum { get; }

    internal override double Maximum { get; }

    internal override double Mean { get; }

    public static Estimate Of(IEnumerable<Estimate> terms)
    {
        var parts = terms.SelectMany(term => term is LockstepEstimate sum ? sum.parts : [term]).ToArray();
        if (parts is [var only])
            return only;
        return Array.TrueForAll(parts, part => part.IsCertain)
            ? new CertainEstimate(parts.Sum(part => part.Nominal))
            : new LockstepEstimate(parts);
    }

    public override double Quantile(double probability)
    {
        var sum = 0.0;
        foreach (var part in parts)
            sum += part.Quantile(probability);
        return sum;
    }

    /// <summary>
    /// The sum exceeds the threshold just in the draws above some probability. So each part is averaged over those.
    /// </summary>
    private protected override double MeanBeyond(double threshold)
    {
        if (threshold < Minimum)
            return Mean;
        var passed = FirstProbabilityAbove(this, threshold);
        return parts.Sum(part => MeanOfDrawsAbove(part, passed));
    }

    /// <summary>
    /// A part may keep its value for some of those draws, as an empirical one does. The rest exceed it by the usual mean.
    /// </summary>
    private static double MeanOfDrawsAbove(Estimate part, double probability)
    {
        var value = part.Quantile(probability);
        if (part.IsCertain)
            return value;
        var shareThatExceeds = (1 - FirstProbabilityAbove(part, value)) / (1 - probability);
        return value + Math.Min(1, shareThatExceeds) * part.MeanRemaining(value);
    }

    private static double FirstProbabilityAbove(Estimate estimate, double value)
    {
        var (below, above) = (0.0, 1 - Math.ScaleB(1, -Halvings));
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (below + above) / 2;
            (below, above) = estimate.Quantile(middle) > value ? (below, middle) : (middle, above);
        }

        return above;
    }
}
