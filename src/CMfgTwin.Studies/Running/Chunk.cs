namespace CMfgTwin.Studies;

/// <summary>A study's unit of work: a range of replications under one of its policies.</summary>
internal readonly record struct Chunk(int Policy, long First, int Count)
{
    private const int LargestForTwin = 64;
    private const int LargestForReplay = 256 * VectorReplay.Width;

    /// <summary>
    /// Policies take turns, so a study that is cut short can still compare them. Sizes depend on the position alone:
    /// small at first, to keep all cores busy in a short study, and then large enough to make merging cheap.
    /// </summary>
    public static IEnumerable<Chunk> Split(long replications, int policies, bool isReplayed)
    {
        for (long first = 0, size; first < replications; first += size)
        {
            size = isReplayed ? Math.Clamp(first / 4 / VectorReplay.Width * VectorReplay.Width, VectorReplay.Width, LargestForReplay) : Math.Clamp(first / 64, 1, LargestForTwin);
            for (var policy = 0; policy < policies; policy++) yield return new Chunk(policy, first, (int)Math.Min(size, replications - first));
        }
    }
}

/// <summary>A finished chunk. Its rows, if wanted, hold each replication's KPIs in turn, NaN standing for no value.</summary>
internal sealed record ChunkResult(Chunk Chunk, Summary Summary, double[]? Rows);

/// <summary>Hears of each chunk, one at a time and in order, with the summary of its policy so far.</summary>
internal interface IStudyListener
{
    bool WantsRows { get; }

    void Hear(ChunkResult result, Summary soFar);

    /// <summary>Called once, at the end.</summary>
    void Hear(StudyResult result);
}
