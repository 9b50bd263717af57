namespace CMfgTwin.Solvers;

/// <summary>NSGA-II's survival (Deb, Pratap, Agarwal and Meyarivan, 2002).</summary>
internal static class CrowdingSelection
{
    public static List<T> Survive<T>(IEnumerable<T> pool, int size, int axes)
        where T : Ranked => Survive(pool, size, members => Layers.Sort(members, axes), layer => MeasureCrowding(layer, axes));

    public static List<T> Survive<T>(
        IEnumerable<T> pool,
        int size,
        Func<List<T>, List<List<T>>> sort,
        Action<List<T>> measureCrowding
    )
        where T : Ranked
    {
        List<List<T>> SortAndMeasure(List<T> members)
        {
            var (layers, measured) = (sort(members), 0);
            foreach (var layer in layers.TakeWhile(_ => measured < size))
            {
                measureCrowding(layer);
                measured += layer.Count;
            }

            return layers;
        }

        return Layers.Survive(pool, size, SortAndMeasure, (_, layer, count) =>
            layer.OrderByDescending(member => member.Crowding).Take(count)
        );
    }

    private static void MeasureCrowding<T>(List<T> layer, int axes)
        where T : Ranked
    {
        layer.ForEach(member => member.Crowding = 0);
        for (var axis = 0; axis < axes; axis++)
        {
            var sorted = layer.OrderBy(member => member.Fitness.Values[axis]).ToArray();
            var range = sorted[^1].Fitness.Values[axis] - sorted[0].Fitness.Values[axis];
            if (range == 0)
                continue;
            sorted[0].Crowding = sorted[^1].Crowding = double.PositiveInfinity;
            for (var index = 1; index < sorted.Length - 1; index++)
            {
                sorted[index].Crowding +=
                    (sorted[index + 1].Fitness.Values[axis] - sorted[index - 1].Fitness.Values[axis]) / range;
            }
        }
    }
}
