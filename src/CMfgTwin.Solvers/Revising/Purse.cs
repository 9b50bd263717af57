namespace CMfgTwin.Solvers;

/// <summary>Shares one budget out among searches that run one after another.</summary>
internal sealed class Purse(Budget budget, CancellationToken cancellationToken)
{
    private readonly Meter clock = new(budget, long.MaxValue, cancellationToken);
    private readonly List<Meter> meters = [];
    private long spentBySolvers;

    /// <summary>The share of the whole that has been given out.</summary>
    private double shared;

    public CancellationToken CancellationToken => cancellationToken;

    public long Spent => Math.Min(clock.Limit, spentBySolvers + meters.Sum(meter => meter.Spent));

    public bool IsEmpty => Spent >= clock.Limit || clock.MustStop;

    /// <summary>A share of what is left, in each limit that the budget states. Its progress counts towards the whole.</summary>
    public Budget Part(double share)
    {
        var (before, done) = (Spent, shared);
        shared += (1 - done) * share;
        var whole = shared - done;
        void Pass(SearchProgress part) =>
            budget.Progress?.Report(part with { Share = done + whole * part.Share, Evaluations = before + part.Evaluations });
        return budget with
        {
            MaxEvaluations = budget.MaxEvaluations is null ? null : Math.Max(1, (long)(share * (clock.Limit - Spent))),
            TimeLimit = clock.TimeLeft * share,
            Progress = new Relay<SearchProgress>(Pass),
        };
    }

    /// <summary>A meter for such a part. It has so many evaluations where the budget states no limit.</summary>
    public Meter Open(double share, long defaultEvaluations)
    {
        meters.Add(new Meter(Part(share), defaultEvaluations, cancellationToken));
        return meters[^1];
    }

    /// <summary>Counts what a solver has spent of its part.</summary>
    public void Spend(long evaluations) => spentBySolvers += evaluations;
}
