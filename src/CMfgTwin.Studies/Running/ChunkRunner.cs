namespace CMfgTwin.Studies;

/// <summary>Runs a study's chunks on one thread, by the replay where it serves and otherwise in the twin.</summary>
internal sealed class ChunkRunner(StudyWork work)
{
    /// <summary>With more candidates, replays are made anew for each chunk, so that memory stays small.</summary>
    private const int MostReplaysKept = 32;

    private readonly double[] column = new double[VectorReplay.FullWidth];
    private readonly VectorReplay?[] replays = new VectorReplay?[MostReplaysKept];
    private readonly TwinRunner twin = new() { EndsWithKnownOrders = work.EndsWithListedOrders };
    private readonly Logbook logbook = new();

    public ChunkResult Run(Chunk chunk, CancellationToken cancellationToken)
    {
        var candidate = work.Candidates[chunk.Candidate];
        var rows = new double[work.KeepsRows ? chunk.Count * work.Kpis.Length : 0];
        var tally = new Tally(candidate, chunk, work.NewSummary(chunk.Candidate), rows);
        var tracesCauses = work.TracesCauses && !work.EndsWithListedOrders;
        var traced = tracesCauses ? Tracing.FuturesOf(candidate, work.Candidates.Count) : 0;
        if (candidate.Program is { } program)
        {
            var replay = ReplayFor(chunk, program);
            while (tally.Left > 0)
                ReplayBlock(replay, tally, cancellationToken);
            for (var number = chunk.First; number < Math.Min(traced, chunk.First + chunk.Count); number++)
                RunTwin(tally, number, isTraced: true, cancellationToken);
        }

        while (tally.Left > 0)
            Simulate(tally, isTraced: tally.Next < traced, cancellationToken);
        return new ChunkResult(tally.Summary, rows);
    }

    /// <summary>Beside a candidate for the twin, chunks are small. Their blocks are then no wider than they need be.</summary>
    private VectorReplay ReplayFor(Chunk chunk, ReplayProgram program)
    {
        var width = Math.Min(chunk.Count, VectorReplay.FullWidth);
        ref var kept = ref replays[chunk.Candidate % MostReplaysKept];
        if (kept is null || kept.Program != program || kept.Width < width)
            kept = new VectorReplay(program, width);
        return kept;
    }

    private void ReplayBlock(VectorReplay replay, Tally tally, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        replay.Run(work.Seed, tally.Next);
        var count = Math.Min(tally.Left, replay.Width);
        var from = 0;
        while (replay.NeedsTwin[from..count].IndexOf(true) is >= 0 and var served)
        {
            AddReplayed(replay, from..(from + served), tally);
            Simulate(tally, isTraced: false, cancellationToken);
            from += served + 1;
        }

        AddReplayed(replay, from..count, tally);
    }

    private void AddReplayed(VectorReplay replay, Range futures, Tally tally)
    {
        var (summary, kpis) = (tally.Summary, replay.Kpis);
        if (kpis.Sheets[futures].IsEmpty)
            return;
        AddKpis(kpis.Sheets[futures], tally);
        kpis.AddTimes(futures, summary.Busy, summary.Open);
        for (var order = 0; order < summary.Orders.Length; order++)
        {
            if (!replay.Program.Start.Orders[order].IsDeclined)
                summary.Orders[order].Add(kpis.CompletionsOf(order)[futures], column);
        }
    }

    private (ShopState State, KpiSheet Sheet) RunTwin(
        Tally tally,
        long replication,
        bool isTraced,
        CancellationToken cancellationToken
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        var candidate = tally.Candidate;
        ITwinObserver[] observers = isTraced ? [logbook] : [];
        var run = twin.Run(candidate.Plan, candidate.Policy, work.Seed, replication, observers, cancellationToken);
        if (isTraced)
            tally.Summary.AddCauses(run.State, new CauseTracer(logbook));
        return run;
    }

    private void Simulate(Tally tally, bool isTraced, CancellationToken cancellationToken)
    {
        var summary = tally.Summary;
        var (state, sheet) = RunTwin(tally, tally.Next, isTraced, cancellationToken);
        AddKpis([sheet], tally);
        var busy = KpiSheet.UsedTimes(state);
        for (var service = 0; sheet.Unfinished == 0 && service < busy.Length; service++)
        {
            summary.Busy[service] += busy[service];
            summary.Open[service] += state.Model.OpenTime(service, KpiSheet.HorizonOf(state));
        }

        var counted = work.EndsWithListedOrders ? summary.Orders.Length : state.Orders.Count;
        for (var index = 0; index < counted; index++)
        {
            if (state.Orders[index] is { IsDeclined: false } order && Summary.Lists(order.Order))
                summary.Of(index, order.Order).Add(order);
        }
    }

    /// <summary>Adds the sheets of the next replications, which then count as done.</summary>
    private void AddKpis(ReadOnlySpan<KpiSheet> sheets, Tally tally)
    {
        var (summary, kpis) = (tally.Summary, work.Kpis);
        var objective = tally.Candidate.Plan.Problem.Objectives[0];
        var rows = tally.Rows.AsSpan(work.KeepsRows ? (int)summary.Replications * kpis.Length : 0);
        for (var row = 0; row < sheets.Length && tally.Next + row < Summary.FirstsKept; row++)
            summary.Firsts.Add(objective.Sign() * sheets[row][objective.ToKpi()]);
        for (var index = 0; index < kpis.Length; index++)
        {
            var (kpi, count) = (kpis[index], 0);
            for (var row = 0; row < sheets.Length; row++)
            {
                var value = sheets[row][kpi];
                if (!rows.IsEmpty)
                    rows[row * kpis.Length + index] = value;
                if (!double.IsNaN(value))
                    column[count++] = value;
            }

            summary.Samples[index].Add(column.AsSpan(0, count));
        }

        summary.Replications += sheets.Length;
    }

    /// <summary>A chunk in the making.</summary>
    private sealed record Tally(StudyCandidate Candidate, Chunk Chunk, Summary Summary, double[] Rows)
    {
        /// <summary>The number of the replication that is to be added next.</summary>
        public long Next => Chunk.First + Summary.Replications;

        public int Left => Chunk.Count - (int)Summary.Replications;
    }
}
