namespace CMfgTwin.Solvers;

/// <summary>A chromosome with each objective as an interval, signed so that less is better.</summary>
internal sealed class IntervalChromosome(Genes genes, Solution solution, int axes) : Chromosome(genes, solution)
{
    public Triangle[] Intervals { get; } = new Triangle[axes];
}

/// <summary>NSGA-II's survival with interval dominance and interval crowding (the paper's equations 14 to 19).</summary>
internal static class IntervalSelection
{
    public static List<IntervalChromosome> Survive(List<IntervalChromosome> pool, int size)
    {
        var scales = pool[0]
            .Intervals.Select(
                (_, axis) =>
                    pool.Max(member => member.Intervals[axis].High) - pool.Min(member => member.Intervals[axis].Low)
                        is > 0
                            and var range
                        ? 1 / range
                        : 0
            )
            .ToArray();
        var isInterval = scales.Select((_, axis) => pool.Exists(member => member.Intervals[axis].Width > 0)).ToArray();
        return CrowdingSelection.Survive(
            pool,
            size,
            members => Layers.Sort(members, Dominance),
            layer => MeasureCrowding(layer, scales, isInterval)
        );
    }

    /// <summary>One dominates another if it is at least as likely to be the lower in each objective, and more likely in one.</summary>
    public static int Dominance(IntervalChromosome first, IntervalChromosome second)
    {
        if (first.Fitness.CompareTier(second.Fitness) is not 0 and var tier)
            return tier;
        var order = 0;
        for (var axis = first.Intervals.Length - 1; axis >= 0; axis--)
        {
            var sign = Triangle.Compare(first.Intervals[axis], second.Intervals[axis]);
            if (sign * order < 0)
                return 0;
            if (sign != 0)
                order = sign;
        }

        return order;
    }

    /// <summary>The distance of the middles, shrunk by the boxes' volumes and their overlap. Objectives that are plain numbers have no part in the boxes.</summary>
    public static double Distance(Triangle[] first, Triangle[] second, double[] scales, bool[] isInterval)
    {
        var apart = 0.0;
        var overlap = 1.0;
        var firstVolume = 1.0;
        var secondVolume = 1.0;
        var hasBoxes = false;
        for (var axis = 0; axis < scales.Length; axis++)
        {
            var (one, other, scale) = (first[axis], second[axis], scales[axis]);
            apart += Math.Abs(one.Middle - other.Middle) * scale;
            if (!isInterval[axis])
                continue;
            overlap *= double.MaxNative(0, double.MinNative(one.High, other.High) - double.MaxNative(one.Low, other.Low)) * scale;
            firstVolume = firstVolume * one.Width * scale;
            secondVolume = secondVolume * other.Width * scale;
            hasBoxes = true;
        }

        return hasBoxes ? apart / (overlap + firstVolume + secondVolume + 1) : apart;
    }

    /// <summary>The mean distance to the two nearest in the layer. Those at its borders have infinite room.</summary>
    private static void MeasureCrowding(List<IntervalChromosome> layer, double[] scales, bool[] isInterval)
    {
        var nearest = layer.ConvertAll(_ => (First: double.PositiveInfinity, Second: double.PositiveInfinity)).ToArray();
        static void Meet(ref (double First, double Second) held, double distance) =>
            held = (
                double.MinNative(held.First, distance),
                double.MinNative(held.Second, double.MaxNative(held.First, distance))
            );
        for (var one = 0; one < layer.Count; one++)
        {
            for (var other = one + 1; other < layer.Count; other++)
            {
                var distance = Distance(layer[one].Intervals, layer[other].Intervals, scales, isInterval);
                Meet(ref nearest[one], distance);
                Meet(ref nearest[other], distance);
            }

            layer[one].Crowding = (nearest[one].First + nearest[one].Second) / 2;
        }

        for (var axis = 0; axis < scales.Length; axis++)
        {
            var sorted = layer.OrderBy(member => member.Intervals[axis].Middle).ToArray();
            if (sorted[^1].Intervals[axis].Middle > sorted[0].Intervals[axis].Middle)
                sorted[0].Crowding = sorted[^1].Crowding = double.PositiveInfinity;
        }
    }
}
