using System.Diagnostics;

namespace CMfgTwin.Solvers;

/// <summary>Keeps a search to its budget. The clock is read only where the budget has a time limit.</summary>
internal sealed class Meter(Budget budget, long defaultEvaluations, CancellationToken cancellationToken)
{
    private readonly long started = Stopwatch.GetTimestamp();

    public long Limit { get; } = budget.MaxEvaluations ?? (budget.TimeLimit is null ? defaultEvaluations : long.MaxValue);

    public long Spent { get; private set; }

    public long Left => Limit - Spent;

    /// <summary>Whether the time is up, or the caller has cancelled. Any thread may ask.</summary>
    public bool MustStop =>
        cancellationToken.IsCancellationRequested
        || (budget.TimeLimit is { } limit && Stopwatch.GetElapsedTime(started) >= limit);

    public bool IsOver => Left <= 0 || MustStop;

    public double Share =>
        Math.Min(
            1,
            Math.Max((double)Spent / Limit, budget.TimeLimit is { } limit ? Stopwatch.GetElapsedTime(started) / limit : 0)
        );

    public void Spend(long evaluations) => Spent += evaluations;

    public void Report(Archive archive) => budget.Progress?.Report(archive.ToProgress(Share, Spent));
}
