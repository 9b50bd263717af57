namespace CMfgTwin.Studies;

internal enum PromiseOutcome
{
    Held,
    Missed,

    /// <summary>The order is still open, and the date is yet to come.</summary>
    Undecided,
}

/// <summary>The dates that were promised for an open order at one instant, and what became of it. All are on one clock.</summary>
/// <param name="Order">Its id.</param>
/// <param name="Made">The instant of the promise.</param>
/// <param name="Dates">By their stated chance in percent. Infinity stands for "no date is that sure".</param>
internal sealed record Promise(string Order, double Made, IReadOnlyDictionary<int, double> Dates)
{
    /// <summary>The chances in percent that every forecast is scored at.</summary>
    public static readonly int[] Levels = [50, 80, 95];

    /// <summary>Null for an order that was still open at <see cref="KnownUntil"/>.</summary>
    public double? Finished { get; init; }

    /// <summary>
    /// Up to when the shop was watched: the log's end, or now.
    /// It is the same whether or not the order has finished.
    /// </summary>
    public double KnownUntil { get; init; }

    /// <summary>The order's end, or the end of what is known if it is still open.</summary>
    public double End => Finished ?? KnownUntil;

    /// <summary>
    /// The mean pinball loss over the usual levels.
    /// A date too late costs 1 − level for each unit, and one too early the level.
    /// </summary>
    public double Loss =>
        Levels.Average(percent => Math.Max((1 - percent / 100.0) * ErrorAt(percent), -percent / 100.0 * ErrorAt(percent)));

    /// <summary>By how much the date is later than the order's end. Both are cut at the end of what is known.</summary>
    public double ErrorAt(int percent) => Math.Min(Dates[percent], KnownUntil) - End;

    /// <summary>Null where no date is that sure.</summary>
    public double? DateAt(int percent) => double.IsFinite(Dates[percent]) ? Dates[percent] : null;

    public PromiseOutcome OutcomeAt(int percent)
    {
        if (Finished is { } finished)
            return Rounding.Exceeds(finished, Dates[percent]) ? PromiseOutcome.Missed : PromiseOutcome.Held;
        return HasComeDue(percent) ? PromiseOutcome.Missed : PromiseOutcome.Undecided;
    }

    /// <summary>Whether the date has come. The promise is then decided, however the order fared.</summary>
    public bool HasComeDue(int percent) => Dates[percent] <= KnownUntil;

    /// <summary>With no more of its outcome than was known at an earlier instant.</summary>
    public Promise AsKnownAt(double instant) =>
        this with
        {
            Finished = Finished <= instant ? Finished : null,
            KnownUntil = Math.Min(instant, KnownUntil),
        };
}
