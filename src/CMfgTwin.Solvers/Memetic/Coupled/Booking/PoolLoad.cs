namespace CMfgTwin.Solvers;

/// <summary>
/// How many of a lane's like units are taken, over time. Which unit does what is left open:
/// the timetable finds one for each step, if the steps come in the order of their beginnings.
/// </summary>
internal sealed class PoolLoad : Occupancy
{
    private readonly int capacity;
    private Point[] points = new Point[16];
    private int count;

    /// <param name="free">Per unit, when it is first free. Never, for one that is gone.</param>
    public PoolLoad(ReadOnlySpan<double> free)
    {
        points[count++] = new Point { Time = double.NegativeInfinity, Uses = 1, Ender = Problem.None };
        foreach (var time in free)
        {
            if (time == Ticks.Never)
                continue;
            capacity++;
            Add(Problem.None, double.NegativeInfinity, time, units: 1);
        }
    }

    public override double FirstFree(double from, double until, double work, int units, ref int cause)
    {
        var most = capacity - units;
        for (var index = LastBy(from); index < count - 1 && points[index].Time < until; index++)
        {
            if (points[index].Taken <= most)
                continue;
            (from, cause) = (points[index + 1].Time, points[index + 1].Ender);
            until = from + work;
        }

        return from;
    }

    public override void Add(int step, double from, double until, int units)
    {
        var first = Use(from);
        var last = Use(until);
        for (var index = first; index < last; index++)
            points[index].Taken += units;
        if (points[last].Ender == Problem.None)
            points[last].Ender = step;
    }

    public override void Remove(int step, double from, double until, int units)
    {
        var last = LastBy(until);
        var first = last;
        while (points[first].Time > from)
            points[--first].Taken -= units;
        if (points[last].Ender == step)
            points[last].Ender = Problem.None;
        Release(last);
        Release(first);
    }

    /// <summary>Nearly all that is asked lies near the end, but for the first steps of orders.</summary>
    private int LastBy(double time)
    {
        var (low, high) = (count - 1, count);
        for (var stride = 1; points[low].Time > time; stride *= 2)
            (low, high) = (Math.Max(0, low - stride), low);
        while (high - low > 1)
        {
            var middle = (low + high) >> 1;
            (low, high) = points[middle].Time <= time ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Returns the point at an instant, which it makes if there is none.</summary>
    private int Use(double time)
    {
        var index = LastBy(time);
        if (points[index].Time < time)
        {
            if (count == points.Length)
                Array.Resize(ref points, 2 * count);
            for (var moved = count++; moved > index; moved--)
                points[moved] = points[moved - 1];
            index++;
            (points[index].Time, points[index].Uses, points[index].Ender) = (time, 0, Problem.None);
        }

        points[index].Uses++;
        return index;
    }

    private void Release(int index)
    {
        if (--points[index].Uses > 0)
            return;
        for (count--; index < count; index++)
            points[index] = points[index + 1];
    }

    private struct Point
    {
        public double Time;

        /// <summary>The units that are taken from then until the next point.</summary>
        public int Taken;

        /// <summary>How many bookings begin or end then.</summary>
        public int Uses;

        /// <summary>A step that ends then, or none.</summary>
        public int Ender;
    }
}
