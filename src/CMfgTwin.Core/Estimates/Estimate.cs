using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Core;

/// <summary>An uncertain time or cost: a low, a nominal and a high value, and a distribution. No draw is negative.</summary>
/// <remarks>
/// A named distribution is planned at its mean, and its low and high values are the 5% and 95% quantiles. The factory
/// methods throw <see cref="ArgumentException"/> with the cause.
/// </remarks>
public abstract class Estimate
{
    internal const double Largest = 1e12;

    private protected Estimate(params double[] parameters) => Parameters = parameters;

    public double Low { get; private protected init; }

    /// <summary>The value that plans are made with.</summary>
    public double Nominal { get; private protected init; }

    public double High { get; private protected init; }

    internal abstract EstimateForm Form { get; }

    /// <summary>The numbers that it was made from, in the order of its form.</summary>
    internal IReadOnlyList<double> Parameters { get; }

    internal virtual double Minimum => 0;

    internal virtual double Maximum => double.PositiveInfinity;

    /// <summary>The mean of what is drawn, draws of zero included. <see cref="MeanRemaining"/> leaves those out, since they are over.</summary>
    internal virtual double Mean => Nominal;

    internal bool IsCertain => Minimum == Maximum;

    /// <summary>All that can be drawn, if that is a list. Null for a continuous distribution.</summary>
    internal virtual IReadOnlyList<double>? EquallyLikelyValues => IsCertain ? [Minimum] : null;

    /// <summary>Made when it is first needed. Threads that race for it make the same one.</summary>
    internal QuantileTable Table => field ??= new QuantileTable(this);

    public static implicit operator Estimate(double value) => Certain(value);

    public static Estimate Certain(double value) => new CertainEstimate(Checked(value));

    public static Estimate Uniform(double low, double high) =>
        Checked(low) > Checked(high)
            ? throw Invalid($"[{low}, {high}] has its low end above its high end. Write [{high}, {low}].")
        : low == high ? Certain(low)
        : new UniformEstimate(low, high);

    public static Estimate Triangular(double low, double mode, double high) =>
        HasWidth(low, mode, high) ? new TriangularEstimate(low, mode, high) : Certain(low);

    public static Estimate Pert(double low, double mode, double high) =>
        HasWidth(low, mode, high) ? new PertEstimate(low, mode, high) : Certain(low);

    public static Estimate Exponential(double mean) => new ExponentialEstimate(Positive(mean, "mean"));

    public static Estimate Lognormal(double mean, double sd) =>
        HasSpread(Positive(mean, "mean"), sd) ? new LognormalEstimate(mean, sd) : Certain(mean);

    /// <summary>A draw below zero counts as zero.</summary>
    public static Estimate Normal(double mean, double sd) =>
        HasSpread(Checked(mean), sd) ? new NormalEstimate(mean, sd) : Certain(mean);

    public static Estimate Gamma(double mean, double sd) =>
        HasSpread(Positive(mean, "mean"), sd) ? new GammaEstimate(mean, sd) : Certain(mean);

    public static Estimate Weibull(double shape, double scale) =>
        Positive(shape, "shape") < 0.1
            ? throw Invalid($"a shape of {shape} has a tail too long to plan with. Use 0.1 or more.")
            : new WeibullEstimate(shape, Positive(scale, "scale"));

    /// <summary>Each of the values is equally likely.</summary>
    public static Estimate Empirical(IEnumerable<double> values) =>
        values.Select(Checked).Order().ToArray() is { Length: > 0 } sorted
            ? new EmpiricalEstimate(sorted)
            : throw Invalid($"the list is empty. Give at least one observed value.");

    /// <summary>The inverse distribution function, for a probability strictly between 0 and 1.</summary>
    public abstract double Quantile(double probability);

    /// <summary>How much longer a thing is expected to last, given that it has outlasted <paramref name="elapsed"/>.</summary>
    public double MeanRemaining(double elapsed)
    {
        if (elapsed >= Maximum)
            return 0;
        var remaining = MeanBeyond(Math.Max(0, elapsed)) - elapsed;
        // So far out in a tail that its probability underflows, the end is taken to be at hand.
        return double.IsFinite(remaining) ? Math.Max(0, remaining) : 0;
    }

    /// <summary>Such as 5, or triangular(4, 5, 7).</summary>
    public override string ToString()
    {
        var numbers = string.Join(", ", Parameters.Select(number => number.ToString(CultureInfo.InvariantCulture)));
        return Form == EstimateForm.Certain ? numbers : $"{Form.Name}({numbers})";
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double At(Level level) =>
        level switch
        {
            Level.Low => Low,
            Level.High => High,
            _ => Nominal,
        };

    /// <summary>The same distribution, written the same way, with that nominal value. Most have their mean as it anyway.</summary>
    internal virtual Estimate PlannedOn(PlanOn wanted) => this;

    /// <summary>Each lane equals <see cref="Quantile(double)"/> to the last bit.</summary>
    internal virtual void Quantiles(Span<Vector512<double>> probabilities)
    {
        foreach (ref var lane in MemoryMarshal.Cast<Vector512<double>, double>(probabilities))
            lane = Quantile(lane);
    }

    /// <summary>E[X | X > threshold].</summary>
    private protected abstract double MeanBeyond(double threshold);

    // The incomplete gamma function stops converging for shapes far above 10^8.
    private static bool HasSpread(double mean, double sd) => Checked(sd) > mean * 1e-4;

    private static bool HasWidth(double low, double mode, double high) =>
        Checked(low) > Checked(high)
            ? throw Invalid($"[{low}, {mode}, {high}] has its low end above its high end. Write low, most likely, high.")
        : Checked(mode) < low || mode > high
            ? throw Invalid($"[{low}, {mode}, {high}] has its most likely value outside its ends. Write low, most likely, high.")
        : low < high;

    private static double Positive(double value, string name) =>
        Checked(value) > 0 ? value : throw Invalid($"the {name} is 0. It must be above 0.");

    private static double Checked(double value) =>
        !double.IsFinite(value) ? throw Invalid($"{value} is not a finite number.")
        : value < 0 ? throw Invalid($"{value} is negative. Use 0 or more.")
        : value > Largest ? throw Invalid($"{value} is too large. Use a larger unit, so that it is at most {Largest:0e0}.")
        : value;

    private static ArgumentException Invalid(FormattableString cause) => new(FormattableString.Invariant(cause));
}
