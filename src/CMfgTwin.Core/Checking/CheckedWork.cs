namespace CMfgTwin.Core;

/// <summary>An operation, matched with its order, step and option.</summary>
internal sealed record CheckedWork(
    int Index,
    Order Order,
    RouteStop Stop,
    Service Service,
    CheckedHours Hours,
    int Position,
    Offer Offer,
    double Start
)
{
    public double End { get; set; }

    /// <summary>From 1; or -1 where it is not stated, until one is found for it.</summary>
    public int Unit { get; set; }

    /// <summary>The one that must come before it.</summary>
    public Setup? Setup { get; set; }

    /// <summary>For work of the scenario's state: the time that it has taken, and is expected to take.</summary>
    public double? PastLength { get; set; }

    /// <summary>Those that it works on.</summary>
    public required double Pieces { get; init; }

    public bool IsFinished { get; init; }

    public Step Step => Stop.Step;

    public int Pass => Stop.Pass;

    /// <summary>How many times the time of one piece counts.</summary>
    public double LotFactor => Math.Pow(Pieces, Offer.LotExponent);

    public string Place => Service.Provider ?? Service.Id;

    /// <summary>The time from its start to its end, without the hours in which it pauses.</summary>
    public double Length => TimeBetween(Start, End);

    /// <summary>The same for work of the scenario's state. If that began in closed hours, it ran on until the next shift.</summary>
    public double StatedLength
    {
        get
        {
            var opens = Math.Min(End, Hours.FirstStart(Start));
            return opens - Start + TimeBetween(opens, End);
        }
    }

    public double TimeBetween(double from, double to) =>
        Step.Split || to < from ? Hours.Between(from, to) : Hours.UnsplitBetween(from, to);

    public double TimeAt(Level level) => PastLength ?? TimeFor(estimate => estimate.At(level));

    /// <summary>Its length, with one value of each of its estimates.</summary>
    public double TimeFor(Func<Estimate, double> valueOf) => valueOf(Offer.Time) * LotFactor + valueOf(Offer.FixedTimeEstimate);

    /// <summary>What it is expected to need still, after so much work.</summary>
    public double MeanLeftAfter(double worked) =>
        Offer.FixedTimeEstimate.IsCertain
            ? LotFactor * Offer.Time.MeanRemaining((worked - Offer.FixedTime) / LotFactor)
            : new EstimateSum(Offer.FixedTimeEstimate, Offer.Time, LotFactor).MeanRemaining(worked);

    public double EndAfter(double start, double work) => Step.Split ? Hours.After(start, work) : Hours.UnsplitAfter(start, work);

    /// <summary>A step of no length needs no open hour.</summary>
    public double FirstStart(double ready) =>
        CheckSheet.Same(TimeAt(Level.Nominal), 0) ? ready : Hours.FirstStart(ready, Step.Split ? 0 : TimeAt(Level.Nominal));

    public bool Equals(CheckedWork? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Stop.GetHashCode();

    public override string ToString() => $"{Order.Id}/{Stop.Name}";
}
