namespace CMfgTwin.Studies;

/// <summary>The logarithm of a typical time, or an exponent, and the variance of its error.</summary>
internal readonly record struct Measured(double Value, double Variance)
{
    /// <summary>The least variance. It keeps exact data from dividing by zero.</summary>
    public const double Exact = 1e-12;

    public double Error => Math.Sqrt(Variance);

    /// <summary>What this and an independent measure of the same thing say together.</summary>
    public Measured And(Measured other)
    {
        var share = other.Variance / (Variance + other.Variance);
        return new Measured(other.Value + share * (Value - other.Value), share * Variance);
    }
}
