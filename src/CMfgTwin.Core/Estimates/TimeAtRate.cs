using System.Runtime.Intrinsics;

namespace CMfgTwin.Core;

/// <summary>The time of one piece at an estimated rate. A draw is 1 / a draw of the rate.</summary>
internal sealed class TimeAtRate : Estimate
{
    /// <summary>Up to this shape, 1 / a gamma or Weibull draw has no finite variance.</summary>
    private const double LeastShape = 2;

    private readonly PlanOn planOn;

    public TimeAtRate(Estimate rate, PlanOn planOn = PlanOn.Mode)
        : base([.. rate.Parameters])
    {
        (Rate, this.planOn) = (rate.PlannedOn(PlanOn.Mode), planOn);
        (Low, High) = (1 / Rate.High, 1 / Rate.Low);
        Nominal = planOn == PlanOn.Mean && !CanStall ? Mean : 1 / Rate.Nominal;
    }

    public Estimate Rate { get; }

    /// <summary>Whether the rate can be 0, or comes so near it that work may all but never end. That is bad input.</summary>
    public bool CanStall =>
        Rate switch
        {
            LognormalEstimate => false,
            GammaEstimate { Parameters: [var mean, var sd] } => mean / sd * (mean / sd) <= LeastShape,
            WeibullEstimate { Parameters: [var shape, _] } => shape <= LeastShape,
            _ => Rate.Minimum == 0,
        };

    /// <summary>That of the rate, which is what a file states.</summary>
    internal override EstimateForm Form => Rate.Form;

    internal override double Minimum => 1 / Rate.Maximum;

    internal override double Maximum => 1 / Rate.Minimum;

    internal override double Mean => IsCertain ? Minimum : Table.Mean;

    internal override IReadOnlyList<double>? EquallyLikelyValues => Rate.EquallyLikelyValues?.Select(rate => 1 / rate).ToList();

    public override double Quantile(double probability) => 1 / Rate.Quantile(1 - probability);

    public override string ToString() => $"1 / {Rate}";

    internal override Estimate PlannedOn(PlanOn wanted) => wanted == planOn ? this : new TimeAtRate(Rate, wanted);

    internal override void Quantiles(Span<Vector512<double>> probabilities)
    {
        foreach (ref var lanes in probabilities)
            lanes = Vector512<double>.One - lanes;
        Rate.Quantiles(probabilities);
        foreach (ref var lanes in probabilities)
            lanes = Vector512<double>.One / lanes;
    }

    private protected override double MeanBeyond(double threshold)
    {
        if (threshold < Minimum || threshold == 0)
            return Mean;
        var (chance, excess) = Table.Beyond(threshold);
        return threshold + excess / chance;
    }
}
