namespace CMfgTwin.Core;

/// <summary>Keeps the noise of floating-point sums out of comparisons and out of what users read.</summary>
internal static class Rounding
{
    private const double RelativeNoise = 1e-12;
    private const int SignificantDigits = 13;

    public static bool Exceeds(double value, double limit) => value - limit > RelativeNoise * (1 + Math.Abs(limit));

    /// <summary>Turns 0.30000000000000004 into 0.3.</summary>
    public static double Tidy(double value)
    {
        if (value == 0 || !double.IsFinite(value))
            return value + 0.0;
        var decimals = SignificantDigits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return decimals < 0 ? value : Math.Round(value, Math.Min(decimals, 15)) + 0.0;
    }
}
