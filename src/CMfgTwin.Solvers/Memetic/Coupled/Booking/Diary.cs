using System.Runtime.CompilerServices;

namespace CMfgTwin.Solvers;

/// <summary>
/// The bookings of a lane with one unit, in the order of time. The first stands for all that came before the plan.
/// </summary>
internal sealed class Diary : Occupancy
{
    /// <summary>Most look-ups end within so many entries of the last.</summary>
    private const int EntriesScanned = 4;

    private Entry[] entries = new Entry[8];

    public Diary(double free) => entries[Count++] = new Entry(Problem.None, double.NegativeInfinity, free);

    public int Count { get; private set; }

    public ref readonly Entry this[int index] => ref entries[index];

    public override double FirstFree(double from, double until, double work, int units, ref int cause)
    {
        var index = FirstEndingAfter(from);
        if (index == Count || until <= entries[index].From)
            return from;
        while (index + 1 < Count && entries[index + 1].From - entries[index].Until < work)
            index++;
        cause = entries[index].Step;
        return entries[index].Until;
    }

    public override void Add(int step, double from, double until, int units)
    {
        if (Count == entries.Length)
            Array.Resize(ref entries, 2 * Count);
        var index = Count++;
        for (; entries[index - 1].Until > from; index--)
            entries[index] = entries[index - 1];
        entries[index] = new Entry(step, from, until);
    }

    public override void Remove(int step, double from, double until, int units)
    {
        var index = --Count;
        while (entries[index].Step != step)
            index--;
        for (; index < Count; index++)
            entries[index] = entries[index + 1];
    }

    /// <summary>The count, if none does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstEndingAfter(double time)
    {
        var (low, high) = (0, Count);
        for (var scanned = 0; scanned < EntriesScanned; scanned++, high--)
        {
            if (high == 0 || entries[high - 1].Until <= time)
                return high;
        }

        while (low < high)
        {
            var middle = (low + high) >> 1;
            (low, high) = entries[middle].Until > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    internal readonly record struct Entry(int Step, double From, double Until);
}
