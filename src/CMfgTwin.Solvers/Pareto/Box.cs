namespace CMfgTwin.Solvers;

/// <summary>The best and worst of some points on each axis, by which fronts are scaled from 0 to 1. Less is better.</summary>
internal sealed record Box(double[] Best, double[] Worst)
{
    /// <summary>A reference point a little beyond the worst gives the ends of a front a volume too.</summary>
    public const double Reach = 1.1;

    public int Axes => Best.Length;

    public double[] ScaledReference => [.. Best.Select(_ => Reach)];

    public double[] Reference => [.. Best.Select((best, axis) => best + Reach * Size(axis))];

    public static Box Around(IReadOnlyList<double[]> points) =>
        new(
            [.. points[0].Select((_, axis) => points.Min(point => point[axis]))],
            [.. points[0].Select((_, axis) => points.Max(point => point[axis]))]
        );

    public double[][] Scale(IEnumerable<double[]> points) =>
        [.. points.Select(point => point.Select((value, axis) => (value - Best[axis]) / Size(axis)).ToArray())];

    /// <summary>An axis on which all are equal has the size 1.</summary>
    private double Size(int axis) => Rounding.Exceeds(Worst[axis], Best[axis]) ? Worst[axis] - Best[axis] : 1;
}
