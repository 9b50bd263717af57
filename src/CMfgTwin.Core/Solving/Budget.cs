namespace CMfgTwin.Core;

/// <summary>What a solver may spend. With neither limit, it spends its own default number of evaluations.</summary>
public sealed record Budget
{
    /// <summary>The solver's own number of evaluations, on all cores.</summary>
    public static Budget Default { get; } = new();

    /// <summary>How many plans it may measure.</summary>
    public long? MaxEvaluations
    {
        get;
        init =>
            field =
                value < 1
                    ? throw new ArgumentOutOfRangeException(
                        nameof(MaxEvaluations),
                        value,
                        "A solver needs at least one evaluation."
                    )
                    : value;
    }

    /// <summary>A search that the clock ends may not repeat.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most that it may use. By default one for each core.</summary>
    public int Threads
    {
        get;
        init =>
            field =
                value < 1
                    ? throw new ArgumentOutOfRangeException(nameof(Threads), value, "A solver needs at least one thread.")
                    : value;
    } = Environment.ProcessorCount;

    /// <summary>Hears now and then how far the search has come.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }

    /// <summary>Whether the caller will take the plan that the preference picks, and has no use for the rest of a front.</summary>
    internal bool WantsPreferredAlone { get; init; }

    public static Budget Evaluations(long count) => new() { MaxEvaluations = count };

    public static Budget Time(TimeSpan limit)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(limit, TimeSpan.Zero);
        return new() { TimeLimit = limit };
    }
}
