namespace CMfgTwin.Solvers;

/// <summary>An interval with a most likely value, taken as a triangular variable.</summary>
internal readonly record struct Triangle(double Low, double Mode, double High)
{
    private const double Even = 1e-9;

    /// <summary>The two-point Gauss rule, which is exact for a cubic.</summary>
    private static readonly double GaussNode = 0.5 / Math.Sqrt(3);

    public double Middle => (Low + High) / 2;

    public double Width => High - Low;

    /// <summary>The possibility degree P(first ≥ second) of two independent variables. Two equal numbers have one half.</summary>
    public static double Possibility(in Triangle first, in Triangle second)
    {
        if (first.Width == 0)
            return second.Width > 0 ? second.Cdf(first.Mode) : 0.5 + 0.5 * first.Mode.CompareTo(second.Mode);
        if (second.Width == 0)
            return 1 - first.Cdf(second.Mode);
        return first.Integrate(second, first.Low, first.Mode) + first.Integrate(second, first.Mode, first.High);
    }

    /// <summary>The sign of P(first ≥ second) − ½. Most pairs need no integral.</summary>
    public static int Compare(in Triangle first, in Triangle second)
    {
        var low = first.Low - second.Low;
        var mode = first.Mode - second.Mode;
        var high = first.High - second.High;
        if (Math.Abs(low) + Math.Abs(mode) + Math.Abs(high) <= 1e-12 * Math.Abs(first.Mode))
            return 0;
        if (low >= 0 && mode >= 0 && high >= 0)
            return 1;
        if (low <= 0 && mode <= 0 && high <= 0)
            return -1;
        var excess = Possibility(first, second) - 0.5;
        return Math.Abs(excess) < Even ? 0 : Math.Sign(excess);
    }

    private double Cdf(double x) =>
        x <= Low ? 0
        : x >= High ? 1
        : x < Mode ? (x - Low) * (x - Low) / (Width * (Mode - Low))
        : 1 - (High - x) * (High - x) / (Width * (High - Mode));

    private double Density(double x) =>
        x < Mode ? 2 * (x - Low) / (Width * (Mode - Low)) : 2 * (High - x) / (Width * (High - Mode));

    /// <summary>This density times the other's distribution function, which is a cubic between the other's corners.</summary>
    private double Integrate(in Triangle other, double from, double to)
    {
        var sum = 0.0;
        ReadOnlySpan<double> corners = [other.Low, other.Mode, other.High, to];
        foreach (var corner in corners)
        {
            var end = Math.Min(corner, to);
            if (end <= from)
                continue;
            var (middle, length) = ((from + end) / 2, end - from);
            var (left, right) = (middle - GaussNode * length, middle + GaussNode * length);
            if (right < High)
                sum += length / 2 * (Density(left) * other.Cdf(left) + Density(right) * other.Cdf(right));
            from = end;
        }

        return sum;
    }
}
