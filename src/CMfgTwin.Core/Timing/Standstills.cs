namespace CMfgTwin.Core;

/// <summary>
/// The times that not even overtime runs through: from the start of maintenance or of a closed day until the next open hour.
/// Work that is not split goes by the clock, and pauses only for these. Times are in ticks.
/// </summary>
/// <param name="stops">In order, and apart from each other.</param>
internal sealed class Standstills((double From, double To)[] stops)
{
    /// <summary>When so much work is done.</summary>
    public double After(double start, double work)
    {
        for (var index = FirstEndingAfter(start); work > 0 && index < stops.Length && stops[index].From < start + work; index++)
        {
            work -= Ticks.Later(0, stops[index].From - start);
            start = stops[index].To;
        }

        return start + work;
    }

    /// <summary>The time for work from one instant to a later one.</summary>
    public double Between(double from, double to)
    {
        var time = to - from;
        for (var index = FirstEndingAfter(from); index < stops.Length && stops[index].From < to; index++)
            time -= Math.Min(to, stops[index].To) - Math.Max(from, stops[index].From);
        return time;
    }

    private int FirstEndingAfter(double time)
    {
        var found = stops.AsSpan().BinarySearch(new EndAt(time));
        return found >= 0 ? found + 1 : ~found;
    }

    private readonly struct EndAt(double time) : IComparable<(double From, double To)>
    {
        public int CompareTo((double From, double To) other) => time.CompareTo(other.To);
    }
}
