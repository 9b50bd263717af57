namespace CMfgTwin.Studies;

/// <summary>Runs a study's chunks on one thread, by the replay where it serves and otherwise in the twin.</summary>
internal sealed class ChunkRunner(StudyWork work)
{
    /// <summary>Causes are traced in so many of the first replications.</summary>
    private const int MostTraced = 2000;

    /// <summary>Where the replay serves, the twin runs for the causes alone, and then gets about so many steps in all.</summary>
    private const int MostStepsTracedAside = 30_000;

    private readonly double[] column = new double[VectorReplay.Width];
    private readonly VectorReplay?[] replays = new VectorReplay?[work.Candidates.Count];
    private readonly TwinRunner twin = new();
    private readonly Logbook logbook = new();

    public ChunkResult Run(Chunk chunk, CancellationToken cancellationToken)
    {
        var candidate = work.Candidates[chunk.Candidate];
        var summary = work.NewSummary(chunk.Candidate);
        var rows = new double[work.KeepsRows ? chunk.Count * work.Kpis.Length : 0];
        for (summary.Replications = 0; summary.Replications < chunk.Count;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var done = (int)summary.Replications;
            var number = chunk.First + summary.Replications;
            var rowsLeft = rows.AsSpan(work.KeepsRows ? done * work.Kpis.Length : 0);
            summary.Replications += candidate.IsReplayed
                ? Replay(chunk.Candidate, number, chunk.Count - done, summary, rowsLeft)
                : Simulate(candidate, number, summary, rowsLeft, cancellationToken);
        }

        var aside = candidate.IsReplayed
            ? Math.Clamp(MostStepsTracedAside / (1 + candidate.Plan.Problem.StepCount) / work.Candidates.Count, 10, MostTraced)
            : 0;
        for (var number = chunk.First; number < Math.Min(aside, chunk.First + chunk.Count); number++)
            RunTwin(candidate, number, summary, cancellationToken);
        return new ChunkResult(summary, rows);
    }

    private (ShopState State, KpiSheet Sheet) RunTwin(
        StudyCandidate candidate,
        long replication,
        Summary summary,
        CancellationToken cancellationToken
    )
    {
        var isTraced = replication < MostTraced;
        ITwinObserver[] observers = isTraced ? [logbook] : [];
        var run = twin.Run(candidate.Plan, candidate.Policy, work.Seed, replication, observers, cancellationToken);
        if (isTraced)
            summary.AddCauses(run.State, new CauseTracer(logbook));
        return run;
    }

    private int Simulate(
        StudyCandidate candidate,
        long replication,
        Summary summary,
        Span<double> rows,
        CancellationToken cancellationToken
    )
    {
        var (state, sheet) = RunTwin(candidate, replication, summary, cancellationToken);
        AddKpis(candidate, replication, [sheet], summary, rows);
        var busy = KpiSheet.BusyTimes(state);
        for (var service = 0; sheet.Unfinished == 0 && service < busy.Length; service++)
        {
            summary.Busy[service] += busy[service];
            summary.Open[service] += state.Model.OpenTime(service, KpiSheet.HorizonOf(state));
        }

        for (var index = 0; index < state.Orders.Count; index++)
        {
            if (state.Orders[index] is { IsDeclined: false, IsCancelled: false } order)
                summary.Of(index, order.Order).Add(order);
        }

        return 1;
    }

    private int Replay(int number, long first, int wanted, Summary summary, Span<double> rows)
    {
        var replay = replays[number] ??= new VectorReplay(work.Candidates[number].Plan);
        var count = Math.Min(wanted, VectorReplay.Width);
        AddKpis(work.Candidates[number], first, replay.Run(work.Seed, first)[..count], summary, rows);
        replay.AddTimes(count, summary.Busy, summary.Open);
        for (var order = 0; order < summary.Orders.Length; order++)
            summary.Orders[order].Add(replay.CompletionsOf(order)[..count], column);
        return count;
    }

    private void AddKpis(StudyCandidate candidate, long first, ReadOnlySpan<KpiSheet> sheets, Summary summary, Span<double> rows)
    {
        var (objective, kpis) = (candidate.Plan.Problem.Objectives[0], work.Kpis);
        for (var row = 0; row < sheets.Length && first + row < Summary.FirstsKept; row++)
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
    }
}
