using MathNet.Numerics.LinearAlgebra;

namespace CMfgTwin.Solvers;

/// <summary>NSGA-III's survival (Deb and Jain, 2014): the last layer fills the reference lines that have the fewest members.</summary>
internal sealed class ReferenceSelection(int axes, int size, RandomStream random)
{
    private readonly double[][] lines =
    [
        .. ReferencePoints.For(axes, size).Select(point => Vector<double>.Build.Dense(point).Normalize(2).ToArray()),
    ];
    private readonly Normalisation normalisation = new(axes);

    public List<T> Survive<T>(IEnumerable<T> pool)
        where T : Ranked => Layers.Survive(pool, size, members => Layers.Sort(members, axes), Niche);

    private IEnumerable<T> Niche<T>(List<T> chosen, List<T> last, int count)
        where T : Ranked
    {
        var points = normalisation.Apply([.. chosen, .. last]);
        var crowd = new int[lines.Length];
        foreach (var point in points.Take(chosen.Count))
            crowd[Nearest(point).Line]++;
        var waiting = last.Select((member, index) => (Member: member, Place: Nearest(points[chosen.Count + index])))
            .GroupBy(
                entry => entry.Place.Line,
                (line, entries) =>
                    (Line: line, Members: entries.OrderBy(entry => entry.Place.Distance).Select(entry => entry.Member).ToList())
            )
            .ToList();
        for (; count > 0; count--)
        {
            var fewest = waiting.Min(niche => crowd[niche.Line]);
            var (line, members) = random.Pick(waiting.FindAll(niche => crowd[niche.Line] == fewest));
            var index = crowd[line]++ == 0 ? 0 : random.Below(members.Count);
            yield return members[index];
            members.RemoveAt(index);
            if (members.Count == 0)
                waiting.RemoveAll(niche => niche.Line == line);
        }
    }

    /// <summary>The line onto which a point projects farthest is the nearest, as no coordinate is negative.</summary>
    private (int Line, double Distance) Nearest(double[] point)
    {
        var (nearest, longest) = (0, double.NegativeInfinity);
        for (var line = 0; line < lines.Length; line++)
        {
            var projection = 0.0;
            for (var axis = 0; axis < point.Length; axis++)
                projection += point[axis] * lines[line][axis];
            if (projection > longest)
                (nearest, longest) = (line, projection);
        }

        return (nearest, point.Sum(value => value * value) - longest * longest);
    }
}
