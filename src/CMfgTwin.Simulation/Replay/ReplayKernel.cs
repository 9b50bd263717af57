using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CMfgTwin.Simulation;

/// <summary>
/// The timetable of a block of futures. Work is appended in the plan's sequence, and starts as soon as it is ready and a
/// unit of its lane is free, open and up. Times are rows of ticks. Each thread needs its own.
/// </summary>
/// <param name="network">The shop.</param>
/// <param name="width">The futures of a block.</param>
/// <param name="outages">Null where nothing fails.</param>
internal sealed class ReplayKernel(Network network, int width, BlockOutages? outages = null)
{
    private readonly FutureRows free = new(network.UnitCount, width);
    private readonly FutureRows scratch = new(2, width);
    private readonly int[] families = new int[network.UnitCount];

    /// <summary>When a unit is free in each future.</summary>
    public Span<double> FreeOf(int unit) => free[unit];

    public void Reset(int unit, double freeAt, int family)
    {
        free[unit].Fill(freeAt);
        families[unit] = family;
    }

    /// <summary>The set-up that some work needs if it is appended next.</summary>
    public Changeover? SetupFor(in Work work) => work.Lane.Setups?.Between(families[work.Lane.FirstUnit], work.Family);

    /// <summary>A set-up begins when its unit is free, but not before it is due or its step is ready.</summary>
    /// <param name="lane">Where it is done.</param>
    /// <param name="setup">What it is.</param>
    /// <param name="lengths">How long it takes.</param>
    /// <param name="stepReady">When its step is ready.</param>
    /// <param name="due">0, unless set-ups are just in time.</param>
    public void SetUp(Lane lane, Changeover setup, ReadOnlySpan<double> lengths, ReadOnlySpan<double> stepReady, double due)
    {
        var ready = scratch[0];
        ready.Clear();
        for (var future = 0; due > 0 && future < ready.Length; future++)
            ready[future] = Math.Min(due, stepReady[future]);
        Append(Work.SetupOn(lane, setup), ready, lengths, scratch[1]);
    }

    /// <summary>Puts work behind all that its lane has so far.</summary>
    /// <param name="work">What it is.</param>
    /// <param name="times">When it is ready. They become its starts.</param>
    /// <param name="lengths">How long it takes.</param>
    /// <param name="ends">Gets its ends. It may be the row of the times.</param>
    public void Append(in Work work, Span<double> times, ReadOnlySpan<double> lengths, Span<double> ends)
    {
        var lane = work.Lane;
        families[lane.FirstUnit] = SetupTable.FamilyAfter(families[lane.FirstUnit], work.Family);
        if (outages?.Strike(lane.FirstUnit) == true)
            AppendAmidOutages(work, times, lengths, ends, outages);
        else if (lane is { Hours: null, UnitCount: 1 })
            AppendPlain(free[lane.FirstUnit], times, lengths, ends);
        else
            AppendByFuture(work, times, lengths, ends);
    }

    [MethodImpl(RowMath.Hot)]
    private static void AppendPlain(Span<double> unitFree, Span<double> times, ReadOnlySpan<double> lengths, Span<double> ends)
    {
        var starts = times.Vectors();
        var frees = unitFree.Vectors()[..starts.Length];
        var durations = lengths.Vectors()[..starts.Length];
        var finishes = ends.Vectors()[..starts.Length];
        for (var vector = 0; vector < starts.Length; vector++)
        {
            var start = starts[vector] = Vector512.MaxNative(starts[vector], frees[vector]);
            frees[vector] = finishes[vector] = start + durations[vector];
        }
    }

    [MethodImpl(RowMath.Hot)]
    private void AppendByFuture(in Work work, Span<double> times, ReadOnlySpan<double> lengths, Span<double> ends)
    {
        for (var future = 0; future < times.Length; future++)
        {
            ref var unitFree = ref free[FirstFree(work.Lane, future)][future];
            var start = times[future] = work.FirstStart(Ticks.Later(times[future], unitFree));
            unitFree = ends[future] = work.EndOf(start, lengths[future]);
        }
    }

    [MethodImpl(RowMath.Hot)]
    private void AppendAmidOutages(
        in Work work,
        Span<double> times,
        ReadOnlySpan<double> lengths,
        Span<double> ends,
        BlockOutages failing
    )
    {
        for (var future = 0; future < times.Length; future++)
        {
            var unit = FirstFree(work.Lane, future);
            ref var unitFree = ref free[unit][future];
            var (start, end) = failing[unit, future].Do(work, Ticks.Later(times[future], unitFree), lengths[future]);
            times[future] = start;
            unitFree = ends[future] = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FirstFree(Lane lane, int future)
    {
        var first = lane.FirstUnit;
        for (var unit = first + 1; unit < lane.FirstUnit + lane.UnitCount; unit++)
        {
            if (free[unit][future] < free[first][future])
                first = unit;
        }

        return first;
    }
}
