using System.Diagnostics;

namespace CMfgTwin.Solvers;

/// <summary>Keeps a search to its budget. The clock is read only where the budget has a time limit.</summary>
internal sealed class Meter(Budget budget, long defaultEvaluations, CancellationToken cancellationToken)
{
    private readonly long started = Stopwatch.GetTimestamp();
    private long told;

    public long Limit { get; } = budget.MaxEvaluations ?? (budget.TimeLimit is null ? defaultEvaluations : long.MaxValue);

    public long Spent { get; private set; }

    public long Left => Limit - Spent;

    /// <summary>Whether the time is up, or the caller has cancelled. Any thread may ask.</summary>
    public bool MustStop =>
        cancellationToken.IsCancellationRequested
        || (budget.TimeLimit is { } limit && Stopwatch.GetElapsedTime(started) >= limit);

    /// <summary>Null where the budget has no time limit.</summary>
    public TimeSpan? TimeLeft =>
        budget.TimeLimit is { } limit ? TimeSpan.FromTicks(Math.Max(1, (limit - Stopwatch.GetElapsedTime(started)).Ticks)) : null;

    public bool IsOver => Left <= 0 || MustStop;

    public double Share => ShareAt(Spent);

    public void Spend(long evaluations) => Spent += evaluations;

    /// <param name="archive">The best so far.</param>
    /// <param name="underWay">Evaluations that have been made, and are not counted yet.</param>
    public void Report(Archive archive, long underWay = 0)
    {
        told = Math.Max(told, Math.Min(Limit, Spent + underWay));
        budget.Progress?.Report(archive.ToProgress(ShareAt(told), told));
    }

    private double ShareAt(long evaluations)
    {
        var ofTime = budget.TimeLimit is { } limit ? Stopwatch.GetElapsedTime(started) / limit : 0;
        return Math.Min(1, Math.Max((double)evaluations / Limit, ofTime));
    }
}
