namespace CMfgTwin.Studies;

/// <summary>A plan, by its number in the study, under a policy.</summary>
internal sealed record StudyCandidate(int Number, Plan Plan, Policy Policy)
{
    /// <summary>Null where the replay does not serve it.</summary>
    public ReplayProgram? Program { get; } = ReplayGate.ProgramFor(Plan, Policy);

    public bool IsReplayed => Program is not null;
}

/// <summary>A finished chunk. Its rows, if wanted, hold each replication's KPIs in turn, NaN standing for no value.</summary>
internal sealed record ChunkResult(Summary Summary, double[] Rows);

/// <summary>All that is needed to run any chunk of a study.</summary>
internal sealed record StudyWork(IReadOnlyList<StudyCandidate> Candidates, long Seed, bool KeepsRows) : IWorkload<ChunkResult>
{
    private const int LargestForTwin = 64;
    private const int Block = VectorReplay.FullWidth;
    private const int LargestForReplay = 256 * Block;

    /// <summary>All candidates' chunks of one range are in memory together, with at most so many futures.</summary>
    private const int MostFuturesInRange = 16 * LargestForReplay;

    public bool TracesCauses { get; init; } = true;

    /// <inheritdoc cref="Study.EndsWithListedOrders"/>
    public bool EndsWithListedOrders { get; init; }

    public Kpi[] Kpis { get; } = KpiSheet.ReportedFor(Candidates[0].Plan.Problem.Scenario);

    /// <summary>Sizes depend on the position alone: small at first, to keep all cores busy in a short study, and then large enough to make merging cheap.</summary>
    public IEnumerable<(long First, int Count)> Ranges(long from, long replications)
    {
        var isReplayed = Candidates.All(candidate => candidate.IsReplayed);
        var largest = Math.Min(LargestForReplay, MostFuturesInRange / Candidates.Count / Block * Block);
        for (long first = from, size; first < replications; first += size)
        {
            size = isReplayed ? Math.Clamp(first / 4 / Block * Block, Block, largest) : Math.Clamp(first / 32, 1, LargestForTwin);
            yield return (first, (int)Math.Min(size, replications - first));
        }
    }

    public Summary NewSummary(int candidate) => new(Candidates[candidate].Plan.Problem.Model, Kpis);

    public Func<Chunk, CancellationToken, ChunkResult> CreateRunner() => new ChunkRunner(this).Run;

    public bool Holds(Chunk chunk) =>
        chunk is { First: >= 0, Count: > 0 and <= LargestForReplay } && (uint)chunk.Candidate < Candidates.Count;

    public void Write(ChunkResult result, BinaryWriter writer)
    {
        result.Summary.Write(writer);
        writer.WriteNumbers(result.Rows);
    }

    public ChunkResult Read(Chunk chunk, BinaryReader reader)
    {
        var summary = NewSummary(chunk.Candidate);
        summary.Replications = chunk.Count;
        summary.Read(reader);
        return new ChunkResult(summary, reader.ReadNumbers(KeepsRows ? chunk.Count * Kpis.Length : 0));
    }
}
