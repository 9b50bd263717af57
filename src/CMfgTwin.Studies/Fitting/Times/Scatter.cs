using MathNet.Numerics.Distributions;

namespace CMfgTwin.Studies;

/// <summary>How the logarithms of some times scatter: their sum of squares, and its degrees of freedom.</summary>
internal readonly record struct Scatter(double Squares, double Freedom)
{
    /// <summary>Times that differ by a thousandth are the same time, rounded.</summary>
    private const double Rounding = 0.001;

    /// <summary>The upper end of a 90% interval.</summary>
    private const double High = 0.95;

    public double Variance => Freedom > 0 ? Squares / Freedom : 0;

    public bool ShowsSpread => Variance > Rounding * Rounding;

    /// <summary>How much wider Student's 90% interval is than the normal one, since the variance is only estimated.</summary>
    public double Doubt => Freedom > 0 ? StudentT.InvCDF(0, 1, Freedom, High) / Normal.InvCDF(0, 1, High) : 1;

    public static Scatter operator +(Scatter a, Scatter b) => new(a.Squares + b.Squares, a.Freedom + b.Freedom);

    public static Scatter operator -(Scatter a, Scatter b) => new(Math.Max(0, a.Squares - b.Squares), a.Freedom - b.Freedom);

    /// <summary>Of positive values about their own level.</summary>
    public static Scatter Of(IEnumerable<double> values)
    {
        var (count, mean, squares) = (0, 0.0, 0.0);
        foreach (var log in values.Select(value => Math.Log(value)))
        {
            var step = log - mean;
            mean += step / ++count;
            squares += step * (log - mean);
        }

        return new Scatter(squares, Math.Max(0, count - 1));
    }

    public static Scatter Sum(IEnumerable<Scatter> parts) => parts.Aggregate(default(Scatter), (sum, part) => sum + part);

    /// <summary>The same variance, worth no more than so many degrees of freedom.</summary>
    public Scatter AtMost(double freedom) => Freedom <= freedom ? this : new Scatter(Variance * freedom, freedom);
}
