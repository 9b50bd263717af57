namespace CMfgTwin.Core;

/// <summary>
/// Inverts a distribution function on [0, upperEnd] by Newton's method, started from a table of its quantiles.
/// MathNet's inverse beta and gamma functions search from scratch for every draw, and a study makes millions.
/// </summary>
internal sealed class QuantileSolver(Func<double, double> distribution, Func<double, double> density, double upperEnd)
{
    private const int Cells = 64;
    private const int MostIterations = 200;
    private const double Tolerance = 1e-7;

    private double[]? edges;

    public double Solve(double probability)
    {
        var table = edges ??= Tabulate();
        var cell = Math.Clamp((int)(probability * Cells), 0, Cells - 1);
        var (below, above) = (table[cell], table[cell + 1]);
        return Refine(probability, below + (above - below) * (probability * Cells - cell), below, above);
    }

    private double[] Tabulate()
    {
        var table = new double[Cells + 1];
        table[Cells] = upperEnd;
        for (var cell = Cells - 1; cell > 0; cell--)
            table[cell] = Refine((double)cell / Cells, table[cell + 1] / 2, 0, table[cell + 1]);
        return table;
    }

    private double Refine(double probability, double x, double below, double above)
    {
        for (var iteration = 0; iteration < MostIterations && above > double.Epsilon; iteration++)
        {
            var error = distribution(x) - probability;
            if (error == 0)
                break;
            if (error > 0)
                above = x;
            else
                below = x;
            var next = x - error / density(x);
            // Convergence is quadratic, so the step that is this small leaves an error near its square.
            if (Math.Abs(next - x) <= Tolerance * x && Math.Abs(error) < Tolerance)
                return Math.Clamp(next, below, above);
            x = next > below && next < above ? next : (below + above) / 2;
        }

        return x;
    }
}
