namespace CMfgTwin.Studies;

/// <summary>Runs chunks on one thread, by the replay where it serves and otherwise in the twin.</summary>
internal sealed class ChunkRunner(Study study, bool keepsRows)
{
    private readonly Kpi[] kpis = study.Kpis;
    private readonly double[] column = new double[VectorReplay.Width];
    private VectorReplay? replay;

    public ChunkResult Run(Chunk chunk, CancellationToken cancellationToken)
    {
        var summary = new Summary(study.Plan.Problem.Model, kpis) { Replications = chunk.Count };
        var rows = keepsRows ? new double[chunk.Count * kpis.Length] : null;
        var isReplayed = study.IsReplayed(study.Policies[chunk.Policy]);
        for (var done = 0; done < chunk.Count;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var rowsLeft = rows is null ? [] : rows.AsSpan(done * kpis.Length);
            done += isReplayed
                ? Replay(chunk.First + done, chunk.Count - done, summary, rowsLeft)
                : Simulate(study.Policies[chunk.Policy], chunk.First + done, summary, rowsLeft, cancellationToken);
        }

        return new ChunkResult(chunk, summary, rows);
    }

    private int Simulate(Policy policy, long replication, Summary summary, Span<double> rows, CancellationToken cancellationToken)
    {
        var twin = new Twin(study.Plan, policy, study.Seed, replication);
        var sheet = twin.Run(cancellationToken);
        AddKpis(replication, [sheet], summary, rows);
        var busy = KpiSheet.BusyTimes(twin.State);
        for (var service = 0; sheet.Unfinished == 0 && service < summary.Busy.Length; service++)
        {
            summary.Busy[service] += busy[service];
            summary.Open[service] += twin.State.Model.OpenTime(service, KpiSheet.HorizonOf(twin.State));
        }

        foreach (var (index, order) in twin.State.Orders.Index())
        {
            if (order.IsDeclined || order.IsCancelled) continue;
            var tally = order.Order.IsUrgent ? summary.Urgent(order.Order) : summary.Orders[index];
            tally.TimesDated += order.Order.HasDue ? 1 : 0;
            if (!order.IsComplete) continue;
            tally.Completion.Add(Ticks.ToUnits(order.LastDelivery));
            tally.TimesOnTime += order.Order.HasDue && order.LastDelivery <= order.Order.Due ? 1 : 0;
        }

        return 1;
    }

    private int Replay(long first, int wanted, Summary summary, Span<double> rows)
    {
        replay ??= new VectorReplay(study.Plan);
        var count = Math.Min(wanted, VectorReplay.Width);
        AddKpis(first, replay.Run(study.Seed, first)[..count], summary, rows);
        replay.AddTimes(count, summary.Busy, summary.Open);
        for (var order = 0; order < summary.Orders.Length; order++)
        {
            var (tally, onTime) = (summary.Orders[order], 0);
            var completions = replay.CompletionsOf(order)[..count];
            var due = tally.Order.Due;
            for (var lane = 0; lane < completions.Length; lane++)
            {
                column[lane] = Ticks.ToUnits(completions[lane]);
                onTime += completions[lane] <= due ? 1 : 0;
            }

            tally.Completion.Add(column.AsSpan(0, count));
            if (tally.Order.HasDue) (tally.TimesDated, tally.TimesOnTime) = (tally.TimesDated + count, tally.TimesOnTime + onTime);
        }

        return count;
    }

    private void AddKpis(long first, ReadOnlySpan<KpiSheet> sheets, Summary summary, Span<double> rows)
    {
        var objective = study.Plan.Problem.Objectives[0];
        for (var row = 0; row < sheets.Length && first + row < Summary.FirstsKept; row++) summary.Firsts.Add(objective.Sign() * sheets[row][objective.ToKpi()]);
        for (var index = 0; index < kpis.Length; index++)
        {
            var (kpi, count) = (kpis[index], 0);
            for (var row = 0; row < sheets.Length; row++)
            {
                var value = sheets[row][kpi];
                if (!rows.IsEmpty) rows[row * kpis.Length + index] = value;
                if (!double.IsNaN(value)) column[count++] = value;
            }

            summary.Samples[index].Add(column.AsSpan(0, count));
        }
    }
}
