using MathNet.Numerics;

namespace CMfgTwin.Solvers;

/// <summary>Evenly spread points whose coordinates add up to 1 (Das and Dennis, 1998).</summary>
internal static class ReferencePoints
{
    /// <summary>The finest grid of no more points than the population. One so coarse that it has only borders gets an inner grid too.</summary>
    public static List<double[]> For(int axes, int population)
    {
        if (axes == 1)
        {
            return
            [
                [1],
            ];
        }

        var divisions = Math.Max(1, MostDivisions(axes, population));
        var points = Grid(axes, divisions);
        if (divisions < axes && MostDivisions(axes, population - points.Count) is > 0 and var inner)
            points.AddRange(Grid(axes, inner).Select(point => point.Select(value => (value + 1.0 / axes) / 2).ToArray()));
        return points;
    }

    private static int MostDivisions(int axes, int count)
    {
        var divisions = 0;
        while (SpecialFunctions.Binomial(axes + divisions, divisions + 1) <= count)
            divisions++;
        return divisions;
    }

    private static List<double[]> Grid(int axes, int divisions) =>
        [.. Splits(axes, divisions).Select(split => split.Select(part => (double)part / divisions).ToArray())];

    private static IEnumerable<int[]> Splits(int parts, int total) =>
        parts == 1
            ?
            [
                [total],
            ]
            : Enumerable
                .Range(0, total + 1)
                .SelectMany(first => Splits(parts - 1, total - first).Select(rest => (int[])[first, .. rest]));
}
