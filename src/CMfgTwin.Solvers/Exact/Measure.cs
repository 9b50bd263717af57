using Google.OrTools.Sat;

namespace CMfgTwin.Solvers;

/// <summary>A linear quantity of a constraint program, held as a whole number: its value is that over the factor, plus the constant.</summary>
internal sealed class Measure
{
    private const double Unbounded = 1e17;

    /// <summary>The multiplier is a whole number that helps to make the terms' factors whole.</summary>
    public Measure(CpModel model, IEnumerable<(IntVar Variable, double Factor)> terms, double constant, double multiplier = 1)
    {
        var used = terms.Where(term => term.Factor != 0).ToList();
        var (power, isExact) = FactorFor(used.Select(term => term.Factor * multiplier));
        Factor = power * multiplier;
        Constant = constant;
        IsExact = isExact;
        var reach = used.Sum(term => Math.Abs(term.Factor * Factor * term.Variable.Proto.Domain.Max(Math.Abs)) + 1);
        if (reach > Unbounded)
            throw CpSatSolver.Refusal("objectives", "numbers that lie so many orders of magnitude apart");
        Variable = model.NewIntVar(-(long)reach - 1, (long)reach + 1, "");
        model.Add(
            Variable
                == LinearExpr.WeightedSum(
                    used.Select(term => term.Variable),
                    used.Select(term => (long)Math.Round(term.Factor * Factor))
                )
        );
        Widest = Most;
    }

    public IntVar Variable { get; }

    public double Factor { get; }

    public double Constant { get; }

    public bool IsExact { get; }

    public long Widest { get; }

    /// <summary>The most that the whole number may be.</summary>
    public long Most
    {
        get => Variable.Proto.Domain[^1];
        set => Variable.Proto.Domain[^1] = Math.Max(value, Variable.Proto.Domain[0]);
    }

    /// <summary>The least power of ten that makes all the values whole, or else one that keeps about four digits of the smallest.</summary>
    public static (double Factor, bool IsExact) FactorFor(IEnumerable<double> values)
    {
        var distinct = values.Where(value => value != 0).Select(Math.Abs).Distinct().ToList();
        for (var factor = 1.0; factor <= 1e7; factor *= 10)
        {
            if (distinct.TrueForAll(value => Math.Abs(value * factor - Math.Round(value * factor)) < 1e-9 * value * factor))
                return (factor, true);
        }

        return (Math.Pow(10, Math.Clamp(Math.Ceiling(3 - Math.Log10(distinct.Min())), 0, 9)), false);
    }

    public double ValueOf(double whole) => whole / Factor + Constant;

    /// <summary>The greatest whole number that keeps a limit.</summary>
    public long Within(double limit) => (long)Math.Clamp(Math.Floor((limit - Constant) * Factor + 1e-6), -Unbounded, Unbounded);
}
