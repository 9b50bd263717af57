using MathNet.Numerics.LinearAlgebra;

namespace CMfgTwin.Solvers;

/// <summary>
/// Moves the ideal point to the origin and scales each axis by where the plane through the extreme points cuts it.
/// Where those points span no such plane, the worst values of the first layer serve, and failing that those of all.
/// </summary>
internal sealed class Normalisation(int axes)
{
    private const double OtherAxesWeight = 1e-6;

    /// <summary>Objectives differ in size by many orders, so an extreme point is sought among values scaled to their range, and this near an axis counts as on it.</summary>
    private const double OnAxis = 1e-3;

    private const double LeastIntercept = 1e-6;

    /// <summary>The members come by rank.</summary>
    public double[][] Apply(Ranked[] members)
    {
        var all = Enumerable.Range(0, axes).ToArray();
        var ideal = Array.ConvertAll(all, axis => members.Min(member => member.Fitness.Values[axis]));
        var range = Array.ConvertAll(all, axis =>
            members.Max(member => member.Fitness.Values[axis]) is var worst && Rounding.Exceeds(worst, ideal[axis])
                ? worst - ideal[axis]
                : double.PositiveInfinity
        );
        var points = Array.ConvertAll(members, member =>
            Array.ConvertAll(all, axis => (member.Fitness.Values[axis] - ideal[axis]) / range[axis])
        );
        var best = points[..members.Count(member => member.Rank == 0)];
        var intercepts = Intercepts([.. all.Select(axis => Extreme(best, axis))])
            ?? Array.ConvertAll(all, axis => best.Max(point => point[axis]) is > LeastIntercept and var worst ? worst : 1);
        foreach (var point in points)
        {
            foreach (var axis in all)
                point[axis] /= intercepts[axis];
        }

        return points;
    }

    /// <summary>The point that minimises the achievement scalarising function of an axis.</summary>
    private static double[] Extreme(double[][] points, int axis)
    {
        var (extreme, least) = (points[0], double.PositiveInfinity);
        foreach (var point in points)
        {
            var achievement = point[axis];
            for (var other = 0; other < point.Length; other++)
            {
                if (other != axis && point[other] > OnAxis)
                    achievement = Math.Max(achievement, point[other] / OtherAxesWeight);
            }

            if (achievement < least)
                (extreme, least) = (point, achievement);
        }

        return extreme;
    }

    private static double[]? Intercepts(double[][] extremes)
    {
        var plane = Matrix<double>.Build.DenseOfRowArrays(extremes).Solve(Vector<double>.Build.Dense(extremes.Length, 1));
        double[] intercepts = [.. plane.Select(slope => 1 / slope)];
        return intercepts.All(intercept => intercept is > LeastIntercept and < 1 / LeastIntercept) ? intercepts : null;
    }
}
