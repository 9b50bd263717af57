namespace CMfgTwin.Simulation;

/// <summary>The units that help with the step that is being timed, in each future of a block.</summary>
/// <param name="network">The shop.</param>
/// <param name="free">When each of its units is free. A unit that is held is never free.</param>
/// <param name="width">The futures of a block.</param>
internal sealed class HeldUnits(Network network, FutureRows free, int width)
{
    /// <summary>For each of the step's helpers, its unit in each future.</summary>
    private readonly List<int[]> units = [];

    /// <summary>Whether the helpers of its work are there since its set-up.</summary>
    private bool areKept;

    /// <summary>Takes the helpers of a set-up or of the work, and raises the times to when they are free.</summary>
    public void Take(Helper[] helpers, bool isSetup, Span<double> times)
    {
        for (var position = 0; position < helpers.Length && !areKept; position++)
        {
            if (position == units.Count)
                units.Add(new int[width]);
            if (isSetup || !helpers[position].IsForSetup)
                Take(network.Lanes[helpers[position].Lane], units[position], times);
        }
    }

    /// <summary>After a set-up, the helpers of the work stay kept for it.</summary>
    public void LetGo(Helper[] helpers, bool isSetup, ReadOnlySpan<double> ends)
    {
        areKept = isSetup;
        for (var position = 0; position < helpers.Length; position++)
        {
            for (var future = 0; future < width && helpers[position].IsForSetup == isSetup; future++)
                free[units[position][future]][future] = ends[future];
        }
    }

    private void Take(Lane lane, int[] taken, Span<double> times)
    {
        for (var future = 0; future < width; future++)
        {
            taken[future] = free.FirstFree(lane, future);
            ref var unitFree = ref free[taken[future]][future];
            times[future] = Ticks.Later(times[future], unitFree);
            unitFree = Ticks.Never;
        }
    }
}
