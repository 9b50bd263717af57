namespace CMfgTwin.Studies;

/// <summary>How one order fared, over the replications that had it.</summary>
/// <param name="Id">The order's.</param>
/// <param name="IsUrgent">Whether it is one of the urgent orders.</param>
/// <param name="Completion">
/// Its quantiles can be promised: each is an instant at which the order did finish, and is null if it finishes too rarely.
/// The mean and the extremes are of the N replications in which it finished.
/// </param>
public sealed record OrderResult(string Id, bool IsUrgent, Statistic Completion)
{
    internal static readonly int[] PromiseLevels = [50, 80, 95, 99];

    /// <summary>
    /// The date that it was judged against, after any change; of several, the most frequent.
    /// Null for an order without a date, and for one of a stream, whose date varies.
    /// </summary>
    public double? Due { get; init; }

    /// <summary>The date that it had at first, where some replications judged it against another.</summary>
    internal double? FirstDue { get; init; }

    /// <summary>Empty unless the replications judged it against different dates.</summary>
    internal IReadOnlyList<JudgedDue> Dues { get; init; } = [];

    /// <summary>Null for an order that arrives unannounced.</summary>
    public double? PlannedCompletion { get; init; }

    /// <summary>Null for an order without a date.</summary>
    public Chance? OnTime { get; init; }

    /// <summary>Whether it was complete before the replications began. Its figures are then history, and it is not at risk.</summary>
    public bool IsDone { get; init; }

    /// <summary>The chance that it is neither cancelled nor left unfinished. Null for an order that is declined.</summary>
    public Chance? Finishes { get; init; }

    /// <summary>Of the replications that had it.</summary>
    internal double CancelledShare { get; init; }

    /// <summary>The times by which it is complete with a chance of 50, 80, 95 and 99%. Null where there is no such time.</summary>
    internal IReadOnlyList<(int Percent, double? Time)> Promises =>
        [.. PromiseLevels.Zip([Completion.P50, Completion.P80, Completion.P95, Completion.P99])];

    /// <summary>The same after a back-test's correction. Empty without one.</summary>
    internal IReadOnlyList<(int Percent, double? Time)> CorrectedPromises { get; init; } = [];

    public LeadTime? LeadTime { get; init; }

    /// <summary>The id of the stream that it came from, if any.</summary>
    public string? Stream { get; init; }

    /// <summary>Null where there is none.</summary>
    internal double? CorrectedPromiseAt(int percent) =>
        CorrectedPromises.FirstOrDefault(promise => promise.Percent == percent).Time;
}

/// <summary>A due date, and the share of an order's dated replications that judged it against this one.</summary>
internal sealed record JudgedDue(double Due, double Share);
