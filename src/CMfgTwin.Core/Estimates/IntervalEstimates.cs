using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Core;

/// <summary>An estimate whose low and high values are the ends of its range.</summary>
internal abstract class IntervalEstimate : Estimate
{
    protected IntervalEstimate(double low, double nominal, double high, double[] parameters)
        : base(parameters)
    {
        Low = low;
        Nominal = nominal;
        High = high;
    }

    internal override double Minimum => Low;

    internal override double Maximum => High;
}

internal sealed class CertainEstimate(double value) : IntervalEstimate(value, value, value, [value])
{
    internal override EstimateForm Form => EstimateForm.Certain;

    public override double Quantile(double probability) => Nominal;

    private protected override double MeanBeyond(double threshold) => Nominal;
}

internal sealed class UniformEstimate(double low, double high) : IntervalEstimate(low, (low + high) / 2, high, [low, high])
{
    internal override EstimateForm Form => EstimateForm.Uniform;

    public override double Quantile(double probability) => Low + probability * (High - Low);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Quantiles(Span<Vector512<double>> probabilities)
    {
        var start = Vector512.Create(Low);
        var width = Vector512.Create(High - Low);
        foreach (ref var lanes in probabilities)
            lanes = start + lanes * width;
    }

    private protected override double MeanBeyond(double threshold) => (Math.Max(threshold, Low) + High) / 2;
}

internal sealed class TriangularEstimate(double low, double mode, double high, PlanOn planOn = PlanOn.Mode)
    : IntervalEstimate(low, planOn == PlanOn.Mean ? (low + mode + high) / 3 : mode, high, [low, mode, high])
{
    private readonly double chanceBelowMode = (mode - low) / (high - low);
    private readonly double risingArea = (high - low) * (mode - low);
    private readonly double fallingArea = (high - low) * (high - mode);

    internal override EstimateForm Form => EstimateForm.Triangular;

    internal override double Mean => (Low + Mode + High) / 3;

    private double Mode => Parameters[1];

    public override double Quantile(double probability) =>
        probability < chanceBelowMode
            ? Low + Math.Sqrt(probability * risingArea)
            : High - Math.Sqrt((1 - probability) * fallingArea);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void Quantiles(Span<Vector512<double>> probabilities)
    {
        var start = Vector512.Create(Low);
        var end = Vector512.Create(High);
        var split = Vector512.Create(chanceBelowMode);
        var rising = Vector512.Create(risingArea);
        var falling = Vector512.Create(fallingArea);
        foreach (ref var lanes in probabilities)
        {
            var below = Vector512.LessThan(lanes, split);
            var root = Vector512.Sqrt(
                Vector512.ConditionalSelect(below, lanes * rising, (Vector512<double>.One - lanes) * falling)
            );
            lanes = Vector512.ConditionalSelect(below, start + root, end - root);
        }
    }

    internal override Estimate PlannedOn(PlanOn wanted) =>
        wanted == planOn ? this : new TriangularEstimate(Low, Mode, High, wanted);

    private protected override double MeanBeyond(double threshold)
    {
        if (threshold <= Low)
            return Mean;
        if (threshold >= Mode)
            return threshold + (High - threshold) / 3;
        var passed = (threshold - Low) * (threshold - Low) / risingArea;
        var meanOfPassed = Low + 2 * (threshold - Low) / 3;
        return (Mean - passed * meanOfPassed) / (1 - passed);
    }
}
