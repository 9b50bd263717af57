namespace CMfgTwin.Core;

/// <summary>
/// Inside the engine every time is a whole number of ticks held in a double, so sums are exact, equal instants
/// compare equal, and "never" is infinity. Public types carry times in the scenario's unit.
/// </summary>
internal static class Ticks
{
    /// <summary>Divisible by 10^7 and by 86,400: seven decimals of any unit, and the seconds of a day, are whole.</summary>
    public const double PerUnit = 270_000_000;

    public const double Never = double.PositiveInfinity;

    public static double From(double units) => Math.Round(units * PerUnit);

    public static double From(double unitsPerPiece, double pieces) => Math.Round(unitsPerPiece * (pieces * PerUnit));

    public static double ToUnits(double ticks) => ticks / PerUnit;

    /// <summary>Of those that are finite and above zero; a whole unit if there are none.</summary>
    public static double GreatestDivisor(IEnumerable<double> times)
    {
        var divisor = 0.0;
        foreach (var time in times)
        {
            for (var other = double.IsFinite(time) ? Math.Abs(time) : 0; other > 0 && divisor != 1;)
                (divisor, other) = (other, divisor % other);
        }

        return divisor > 0 ? divisor : PerUnit;
    }

    /// <summary>One instruction, where <see cref="Math.Max(double, double)"/> also looks after NaN, which no time is.</summary>
    public static double Later(double first, double second) => double.MaxNative(first, second);
}
