using MathNet.Numerics.Statistics;

namespace CMfgTwin.Solvers;

/// <summary>How near a front comes to a reference front, and how evenly it is spread. All distances are Euclidean.</summary>
internal static class FrontDistances
{
    /// <summary>GD: the mean distance from a point of the front to the nearest of the reference.</summary>
    public static double Generational(IReadOnlyList<double[]> front, IReadOnlyList<double[]> reference) =>
        front.Average(point => ToNearest(point, reference, except: -1));

    /// <summary>IGD: the same from the reference to the front, so that it also grows with the gaps in the front.</summary>
    public static double InvertedGenerational(IReadOnlyList<double[]> front, IReadOnlyList<double[]> reference) =>
        Generational(reference, front);

    /// <summary>The sample standard deviation of the distances to each point's nearest neighbour. One point has none.</summary>
    public static double Spacing(IReadOnlyList<double[]> front) =>
        front.Count < 2 ? 0 : front.Select((point, index) => ToNearest(point, front, except: index)).StandardDeviation();

    private static double ToNearest(double[] point, IReadOnlyList<double[]> others, int except)
    {
        var least = double.PositiveInfinity;
        for (var index = 0; index < others.Count; index++)
        {
            // MathNet's Distance.SSD allocates for each pair, and RINSGA-II asks in every generation.
            var (other, squares) = (others[index], 0.0);
            for (var axis = 0; axis < point.Length; axis++)
                squares += (point[axis] - other[axis]) * (point[axis] - other[axis]);
            if (index != except && squares < least)
                least = squares;
        }

        return Math.Sqrt(least);
    }
}
