namespace CMfgTwin.Studies;

/// <summary>One execution of a study. It goes in rounds that end at fixed numbers of replications, and decides only between rounds.</summary>
internal sealed class StudyRun
{
    /// <summary>Each round ends at least this many times as far as the one before.</summary>
    private const double Growth = 1.3;

    private readonly Study study;
    private readonly StudyWork work;
    private readonly Summary[] summaries;
    private readonly List<int> remaining;
    private readonly long[] roundEnds;
    private readonly Deadline deadline;

    /// <summary>The chunks of one range of futures. They count only once each remaining candidate has its own.</summary>
    private readonly List<(Chunk Chunk, ChunkResult Result)> arrived = [];

    /// <summary>The futures that each remaining candidate has met.</summary>
    private long done;
    private long? decidedAfter;
    private bool isComplete;
    private bool isOutOfTime;
    private double expected;

    private StudyRun(Study study)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(study.Replications, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(study.Threads, 1);
        if (study.Candidates.Count > Study.MostCandidates)
        {
            throw new InputException(
                "--plans",
                $"{study.Candidates.Count} plans and policies are too many to compare, and {Study.MostCandidates} the most. Study fewer, as with top:20."
            );
        }

        this.study = study;
        deadline = new Deadline(study.TimeLimit, study.Clock);
        work = new StudyWork(
            study.Candidates,
            study.Seed,
            study.KeepsRows || study.Candidates.Count > 1 || study.Listeners.Exists(listener => listener.WantsRows)
        )
        {
            TracesCauses = study.TracesCauses,
            EndsWithListedOrders = study.EndsWithListedOrders,
        };
        summaries = [.. work.Candidates.Select((_, number) => work.NewSummary(number))];
        remaining = [.. Enumerable.Range(0, work.Candidates.Count)];
        (roundEnds, expected) = ([.. RoundEnds()], study.Replications);
        Pairing = new Pairing(work, study.Front?.Plans ?? study.Plans, roundEnds.Length, study.FuturesForComparison);
    }

    public Pairing Pairing { get; }

    private Kpi First => work.Candidates[0].Plan.Problem.Objectives[0].ToKpi();

    public static async Task<StudyRun> Of(Study study, CancellationToken cancellationToken)
    {
        var run = new StudyRun(study);
        run.isComplete = await run.RunRoundsAsync(cancellationToken).ConfigureAwait(false);
        return run;
    }

    public StudyResult Result()
    {
        var histograms = work.Kpis.ToDictionary(kpi => kpi, kpi => Bins.Of([.. summaries.Select(summary => summary[kpi])]));
        var result = new StudyResult(
            [
                .. summaries.Select(
                    (summary, number) =>
                        summary.ToResult(work.Candidates[number]) with
                        {
                            WasDropped = !remaining.Contains(number),
                            Histograms = histograms.ToDictionary(entry => entry.Key, entry => entry.Value[number]),
                        }
                ),
            ],
            isComplete
        )
        {
            Ranking =
                summaries.Length > 1
                    ? Pairing.Rank(remaining, done, candidate =>
                        summaries[candidate][Kpi.Unfinished].MeanWithInterval().Mean ?? double.MaxValue
                    ) with
                    {
                        DecidedAfter = decidedAfter,
                    }
                    : null,
            Cutoff = isOutOfTime ? new Cutoff(done, study.Replications, Widest(sample => sample.Precision())) : null,
            Precision = study.Precision is { } wanted ? PrecisionAgainst(wanted) : null,
        };
        study.Listeners.ForEach(listener => listener.Hear(result));
        return result;
    }

    private IEnumerable<long> RoundEnds()
    {
        for (
            var (next, end) = ((double)Math.Max(2, study.MinReplications), 0L);
            study.IsAdaptive && next < study.Replications;
            next = end * Growth
        )
        {
            // Rounds far out are whole thousands, which spares listing the ranges up to a cap that may never be reached.
            end =
                next > 1e6
                    ? (long)next / 1024 * 1024
                    : work.Ranges(end, long.MaxValue).Select(range => range.First + range.Count).First(last => last >= next);
            if (end < study.Replications)
                yield return end;
        }

        yield return study.Replications;
    }

    /// <summary>Returns whether it came to its end.</summary>
    private async Task<bool> RunRoundsAsync(CancellationToken cancellationToken)
    {
        using var alarm = deadline.CreateAlarm();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var onAlarm = default(CancellationTokenRegistration);
        void Hear(Chunk chunk, ChunkResult result)
        {
            var hadNoFuture = done == 0;
            if (hadNoFuture || !alarm.IsCancellationRequested)
                Receive(chunk, result);

            // The limit holds only once there is something to tell.
            if (hadNoFuture && done > 0)
                onAlarm = alarm.Token.Register(stop.Cancel);
        }

        var executor = study.Executor ?? new LocalExecutor(study.Threads);
        executor.Kept += ReportPosition;
        try
        {
            foreach (var end in roundEnds)
            {
                await executor.RunAsync(work, ChunksBetween(done, end), Hear, stop.Token).ConfigureAwait(false);
                if (done < end)
                {
                    isOutOfTime = alarm.IsCancellationRequested && !cancellationToken.IsCancellationRequested;
                    return false;
                }

                if (IsOverAt(end))
                    break;
            }

            return true;
        }
        finally
        {
            executor.Kept -= ReportPosition;
            await onAlarm.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Candidates take turns, so a study that is cut short can still compare them.</summary>
    private IEnumerable<Chunk> ChunksBetween(long from, long end) =>
        work.Ranges(from, end).SelectMany(range => remaining.Select(candidate => new Chunk(candidate, range.First, range.Count)));

    private void Receive(Chunk chunk, ChunkResult result)
    {
        arrived.Add((chunk, result));
        if (arrived.Count < remaining.Count)
            return;
        arrived.ForEach(entry => Merge(entry.Chunk, entry.Result));
        arrived.Clear();
        done += chunk.Count;
        ReportPosition(chunk);
    }

    private void ReportPosition(Chunk chunk) =>
        study.Progress?.Report(Math.Min(1, Math.Max((chunk.First + chunk.Count) / expected, deadline.ShareUsed)));

    private void Merge(Chunk chunk, ChunkResult result)
    {
        var soFar = summaries[chunk.Candidate];
        soFar.Merge(result.Summary);
        if (summaries.Length > 1)
            Pairing.Add(chunk, result.Rows);
        study.Listeners.ForEach(listener => listener.Hear(chunk, result, soFar));
    }

    private bool IsOverAt(long replications)
    {
        if (study.DropsBeaten && replications < study.Replications && remaining.Count > 1)
        {
            // With unfinished orders, being beaten could go round in a circle.
            var beaten = remaining.FindAll(candidate =>
                remaining.Exists(other => other != candidate && Pairing.Beats(other, candidate))
            );
            if (beaten.Count < remaining.Count)
                remaining.RemoveAll(beaten.Contains);
            if (remaining.Count == 1)
                decidedAfter = summaries.Sum(summary => summary.Replications);
        }

        if (study.Precision is not { } wanted)
            return false;
        var reached = PrecisionAgainst(wanted);
        var shortfall = reached.Reached / wanted;
        var needed = Math.Max(study.FuturesForPrecision, replications * shortfall * shortfall ?? study.Replications);
        expected = Math.Min(study.Replications, Growth * needed);
        return reached.IsMet;
    }

    private PrecisionResult PrecisionAgainst(double wanted)
    {
        var reached = Widest(sample => sample.Precision());
        var isSafe = done >= study.FuturesForPrecision && Widest(sample => sample.CautiousPrecision()) <= wanted;
        return new PrecisionResult(wanted, reached) { MayHideRareEvent = reached <= wanted && !isSafe };
    }

    /// <summary>Null while some candidate has no interval. One that never finishes has no mean to make precise.</summary>
    private double? Widest(Func<Sample, double?> precisionOf)
    {
        var samples = remaining.Select(candidate => summaries[candidate][First]);
        var shares = samples.Where(sample => sample.Count > 0).Select(precisionOf).ToList();
        return shares.Contains(null) ? null : Rounding.Tidy(shares.DefaultIfEmpty(0).Max() ?? 0);
    }
}
