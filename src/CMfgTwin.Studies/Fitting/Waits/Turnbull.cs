namespace CMfgTwin.Studies;

/// <summary>
/// The likeliest distribution of waits of which only bounds are known (Turnbull, 1976).
/// Where each wait is either exact or still open, it is Kaplan and Meier's.
/// </summary>
internal static class Turnbull
{
    /// <summary>Of more bounds, so many evenly spaced ones can get a chance.</summary>
    private const int MostPoints = 400;

    private const int MostRounds = 2000;

    /// <summary>The rounds end when no chance moves by more than this.</summary>
    private const double Settled = 1e-7;

    /// <summary>The points ascend. There is one chance more than there are points: that of a wait beyond the last.</summary>
    public static (double[] Points, double[] Chances) Of(IReadOnlyList<SeenWait> waits)
    {
        var points = PointsOf(waits);
        var spans = waits.CountBy(wait => SpanOf(wait, points)).Select(span => (span.Key.First, span.Key.Last, span.Value));
        return (points, ChancesOf([.. spans], points));
    }

    /// <summary>
    /// Shares every wait out among its points, in the ratio of their present chances.
    /// These become the new ones.
    /// </summary>
    /// <returns>The most that a chance has moved.</returns>
    public static double ShareOut((int First, int Last, int Count)[] spans, double[] chances)
    {
        var total = spans.Sum(span => (double)span.Count);
        var below = new double[chances.Length + 1];
        for (var point = 0; point < chances.Length; point++)
            below[point + 1] = below[point] + chances[point];

        var steps = new double[chances.Length + 1];
        foreach (var (first, last, count) in spans)
        {
            var share = count / (below[last + 1] - below[first]) / total;
            steps[first] += share;
            steps[last + 1] -= share;
        }

        var (moved, factor) = (0.0, 0.0);
        for (var point = 0; point < chances.Length; point++)
        {
            factor += steps[point];
            moved = Math.Max(moved, Math.Abs(chances[point] * (factor - 1)));
            chances[point] *= Math.Max(0, factor);
        }

        return moved;
    }

    private static double[] PointsOf(IReadOnlyList<SeenWait> waits)
    {
        double[] bounds = [.. waits.Select(wait => wait.Least), .. waits.Select(wait => wait.Most).Where(double.IsFinite)];
        Array.Sort(bounds);
        var count = Math.Min(MostPoints, bounds.Length);
        var spaced = Enumerable.Range(0, count).Select(index => bounds[(long)index * bounds.Length / count]);
        return [.. spaced.Append(bounds[^1]).Distinct()];
    }

    /// <summary>The points that a wait may have had. One that lies between two points counts for the nearer.</summary>
    private static (int First, int Last) SpanOf(SeenWait wait, double[] points)
    {
        if (wait.IsOpen)
            return (CountUpTo(points, wait.Least), points.Length);
        var first = CountUpTo(points, Math.BitDecrement(wait.Least));
        var last = CountUpTo(points, wait.Most) - 1;
        if (first <= last)
            return (first, last);
        var nearer = points[first] - wait.Most < wait.Least - points[last] ? first : last;
        return (nearer, nearer);
    }

    private static int CountUpTo(double[] points, double value)
    {
        var found = Array.BinarySearch(points, value);
        return found >= 0 ? found + 1 : ~found;
    }

    private static double[] ChancesOf((int First, int Last, int Count)[] spans, double[] points)
    {
        var chances = StartOf(spans, points);
        var moved = double.PositiveInfinity;
        for (var round = 0; round < MostRounds && moved > Settled; round++)
            moved = ShareOut(spans, chances);
        return chances;
    }

    /// <summary>
    /// Only the innermost spans can have a chance: those from some wait's first point to the very next last point.
    /// </summary>
    private static double[] StartOf((int First, int Last, int Count)[] spans, double[] points)
    {
        var size = points.Length + 1;
        var firsts = spans.Select(span => span.First).ToHashSet();
        var lasts = spans.Select(span => span.Last).ToHashSet();
        var chances = new double[size];
        int? opened = null;
        for (var point = 0; point < size; point++)
        {
            if (firsts.Contains(point))
                opened = point;
            if (opened is { } first && lasts.Contains(point))
            {
                // Where there may have been no wait at all, there was none.
                var last = first == 0 && points[0] == 0 ? first : point;
                chances.AsSpan(first..(last + 1)).Fill(1.0 / size);
                opened = null;
            }
        }

        return chances;
    }
}
