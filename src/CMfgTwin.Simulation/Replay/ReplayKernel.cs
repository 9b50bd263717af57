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
    private HeldUnits? held;

    /// <summary>When a unit is free in each future.</summary>
    public Span<double> FreeOf(int unit) => free[unit];

    public void Reset(int unit, double freeAt, int family)
    {
        free[unit].Fill(freeAt);
        families[unit] = family;
    }

    /// <summary>The set-up that some work needs if it is appended next.</summary>
    public Changeover? SetupFor(in Work work) => work.Lane.Setups?.Between(families[work.Lane.FirstUnit], work.Family);

    /// <summary>A set-up begins when its unit and its helpers are free, but not before it is due or its step is ready.</summary>
    /// <param name="option">That of its step, which must be appended next.</param>
    /// <param name="setup">What it is.</param>
    /// <param name="lengths">How long it takes.</param>
    /// <param name="stepReady">When its step is ready.</param>
    /// <param name="plannedStart">That of its step, if set-ups are just in time.</param>
    public void SetUp(
        RecipeOption option,
        Changeover setup,
        ReadOnlySpan<double> lengths,
        ReadOnlySpan<double> stepReady,
        double? plannedStart
    )
    {
        var work = Work.SetupOf(option, setup);
        var due = plannedStart is { } start && !option.HasSetupHelpers ? work.Lane.LatestStart(start, work.NominalLength) : 0;
        var ready = scratch[0];
        ready.Clear();
        for (var future = 0; due > 0 && future < ready.Length; future++)
            ready[future] = Math.Min(due, stepReady[future]);
        Append(work, ready, lengths, scratch[1]);
    }

    /// <summary>Puts a step behind all that its lane and those of its helpers have so far.</summary>
    /// <param name="work">What it is.</param>
    /// <param name="times">When it is ready. They become its starts.</param>
    /// <param name="lengths">How long it takes.</param>
    /// <param name="ends">Gets its ends. It may be the row of the times.</param>
    public void Append(in Work work, Span<double> times, ReadOnlySpan<double> lengths, Span<double> ends)
    {
        var lane = work.Lane;
        families[lane.FirstUnit] = SetupTable.FamilyAfter(families[lane.FirstUnit], work.Family);
        if (work.Helpers.Length > 0)
            AppendWithHelpers(work, times, lengths, ends);
        else if (outages?.Strike(lane.FirstUnit) == true)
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

    /// <summary>None of its units may fail.</summary>
    private void AppendWithHelpers(in Work work, Span<double> times, ReadOnlySpan<double> lengths, Span<double> ends)
    {
        held ??= new HeldUnits(network, free, width);
        held.Take(work.Helpers, work.IsSetup, times);
        AppendByFuture(work, times, lengths, ends);
        held.LetGo(work.Helpers, work.IsSetup, ends);
    }

    [MethodImpl(RowMath.Hot)]
    private void AppendByFuture(in Work work, Span<double> times, ReadOnlySpan<double> lengths, Span<double> ends)
    {
        for (var future = 0; future < times.Length; future++)
        {
            ref var unitFree = ref free[free.FirstFree(work.Lane, future)][future];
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
            var unit = free.FirstFree(work.Lane, future);
            ref var unitFree = ref free[unit][future];
            var (start, end) = failing[unit, future].Do(work, Ticks.Later(times[future], unitFree), lengths[future]);
            times[future] = start;
            unitFree = ends[future] = end;
        }
    }
}
