namespace CMfgTwin.Solvers;

/// <summary>The volume that some points dominate, up to a reference point. Less is better on every axis.</summary>
internal static class Hypervolume
{
    /// <summary>Exact, by slices along the last axis, each with the volume that its point alone adds (While, Bradstreet and Barone, 2012).</summary>
    public static double Of(IEnumerable<double[]> points, double[] reference) =>
        Sliced(
            [.. points.Where(point => point.Zip(reference).All(pair => pair.First < pair.Second))],
            reference,
            reference.Length
        );

    /// <summary>From the same sample of the box between 0 and the reference point every time, so that two estimates differ only as their fronts do.</summary>
    public static double Estimate(double[][] points, double[] reference, int samples)
    {
        var random = new RandomStream();
        var sample = new double[reference.Length];
        var hits = 0;
        for (var count = 0; count < samples; count++)
        {
            for (var axis = 0; axis < sample.Length; axis++)
                sample[axis] = random.Share() * reference[axis];
            hits += Array.Exists(points, point => Covers(point, sample, sample.Length)) ? 1 : 0;
        }

        return reference.Aggregate((double)hits / samples, (volume, side) => volume * side);
    }

    /// <summary>Without the dominated points, and with one of each set of equal ones.</summary>
    public static List<double[]> NonDominated(IEnumerable<double[]> points, int axes)
    {
        var front = new List<double[]>();
        foreach (var point in points)
        {
            if (front.Exists(other => Covers(other, point, axes)))
                continue;
            front.RemoveAll(other => Covers(point, other, axes));
            front.Add(point);
        }

        return front;
    }

    private static bool Covers(double[] first, double[] second, int axes)
    {
        for (var axis = 0; axis < axes; axis++)
        {
            if (first[axis] > second[axis])
                return false;
        }

        return true;
    }

    private static double Sliced(List<double[]> points, double[] reference, int axes)
    {
        if (points.Count == 0)
            return 0;
        var (last, volume) = (axes - 1, 0.0);
        points.Sort((first, second) => first[last].CompareTo(second[last]));
        if (axes == 1)
            return reference[0] - points[0][0];
        var (below, area) = (new List<double[]>(), 0.0);
        for (var index = 0; index < points.Count; index++)
        {
            var point = points[index];
            if (axes == 2)
                area = Math.Max(area, reference[0] - point[0]);
            else
                area += AddedBy(point, below, reference, last);
            volume += area * ((index + 1 < points.Count ? points[index + 1][last] : reference[last]) - point[last]);
        }

        return volume;
    }

    /// <summary>Adds a point to a front, and returns by how much the front's volume grows.</summary>
    private static double AddedBy(double[] point, List<double[]> front, double[] reference, int axes)
    {
        if (front.Exists(other => Covers(other, point, axes)))
            return 0;
        var whole = 1.0;
        var shared = front.ConvertAll(_ => new double[axes]);
        for (var axis = 0; axis < axes; axis++)
        {
            whole *= reference[axis] - point[axis];
            for (var other = 0; other < shared.Count; other++)
                shared[other][axis] = Math.Max(point[axis], front[other][axis]);
        }

        front.RemoveAll(other => Covers(point, other, axes));
        front.Add(point);
        return whole - Sliced(axes > 2 ? NonDominated(shared, axes) : shared, reference, axes);
    }
}
