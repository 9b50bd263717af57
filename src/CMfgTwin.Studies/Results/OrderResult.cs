namespace CMfgTwin.Studies;

/// <summary>How one order fared, over the replications that had it.</summary>
public sealed record OrderResult(string Id, bool IsUrgent, Statistic Completion)
{
    internal static readonly int[] PromiseLevels = [50, 80, 95, 99];

    /// <summary>Null for an order without a date, and for one of a stream, whose date varies.</summary>
    public double? Due { get; init; }

    /// <summary>Null for an urgent order.</summary>
    public double? PlannedCompletion { get; init; }

    /// <summary>Null for an order without a date.</summary>
    public Chance? OnTime { get; init; }

    /// <summary>The times by which it is complete with a chance of 50, 80, 95 and 99%, if it is completed at all.</summary>
    internal IReadOnlyList<(int Percent, double? Time)> Promises =>
        [.. PromiseLevels.Zip([Completion.P50, Completion.P80, Completion.P95, Completion.P99])];

    public LeadTime? LeadTime { get; init; }

    /// <summary>The id of the stream that it came from, if any.</summary>
    public string? Stream { get; init; }
}
