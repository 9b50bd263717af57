namespace CMfgTwin.Core;

/// <summary>An operation, matched with its order, step, option and helpers. Its hours are those that all share.</summary>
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

    /// <summary>Those that it works on, without those that are made.</summary>
    public required double Pieces { get; init; }

    /// <summary>What the scenario's state says is made of it. Null where it says nothing.</summary>
    public PiecesDone? Made { get; init; }

    /// <summary>For running work of which that is said: from when it goes on, and how long it is expected to take then.</summary>
    public (double From, double Length)? Rest { get; set; }

    public double ShareMade => Made is null ? 0 : Made.Pieces / (Made.Pieces + Pieces);

    public bool IsFinished { get; init; }

    /// <inheritdoc cref="PastWork.IsAssumed"/>
    public bool IsAssumed { get; init; }

    public required Operation Stated { get; init; }

    /// <summary>The units that it holds beside its own.</summary>
    public CheckedHelper[] Helpers { get; init; } = [];

    /// <summary>Each choice of those who help with its set-up alone. There are several where the plan does not say.</summary>
    public Service[][] SetupCrews { get; set; } = [[]];

    /// <summary>Why the stated helpers will not do, if so.</summary>
    public string? CrewFault { get; init; }

    /// <summary>All that are done together with it, itself among them. The first has the set-up.</summary>
    public IReadOnlyList<CheckedWork> Batch
    {
        get => field ?? [this];
        set;
    }

    /// <summary>Whether it is done alone, or stands for its batch.</summary>
    public bool Leads => Batch[0] == this;

    /// <summary>What it takes of a batch.</summary>
    public double Room => Step.Size * Pieces;

    /// <summary>Its own service, and then those of its helpers.</summary>
    public IEnumerable<Service> Services => Helpers.Select(helper => helper.Service).Prepend(Service);

    /// <summary>The units that it keeps from other work. Of a batch, only the first keeps the one that they share.</summary>
    public IEnumerable<(Service Service, int Unit)> HeldUnits
    {
        get
        {
            var helpers = Helpers.Select(helper => (helper.Service, helper.Unit));
            return Leads ? helpers.Prepend((Service, Unit)) : helpers;
        }
    }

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

    /// <summary>A batch lasts as long as its longest member.</summary>
    public double BatchTimeAt(Level level) => Batch.Max(member => member.TimeAt(level));

    /// <summary>Its length, with one value of each of its estimates.</summary>
    public double TimeFor(Func<Estimate, double> valueOf) => valueOf(Offer.Time) * LotFactor + valueOf(Offer.FixedTimeEstimate);

    /// <summary>What it is expected to need still, after so much work.</summary>
    public double MeanLeftAfter(double worked)
    {
        var isAllFixed = Offer.Time.Maximum == 0;
        if (Made is { Pieces: > 0 })
        {
            var ofPieces = Offer.Time.MeanRemaining(0) * Math.Pow(Made.Pieces + Pieces, Offer.LotExponent);
            return (1 - ShareMade) * (isAllFixed ? Offer.FixedTimeEstimate.MeanRemaining(0) : ofPieces);
        }

        // With no piece made, the work so far can only have gone into the fixed time.
        if (Made is not null && !isAllFixed)
            worked = Math.Min(worked, Offer.FixedTime);
        return Offer.FixedTimeEstimate.IsCertain
            ? LotFactor * Offer.Time.MeanRemaining((worked - Offer.FixedTime) / LotFactor)
            : new EstimateSum(Offer.FixedTimeEstimate, Offer.Time, LotFactor).MeanRemaining(worked);
    }

    public double EndAfter(double start, double work) => Step.Split ? Hours.After(start, work) : Hours.UnsplitAfter(start, work);

    /// <summary>A step of no length needs no open hour.</summary>
    public double FirstStart(double ready)
    {
        var time = BatchTimeAt(Level.Nominal);
        return CheckSheet.Same(time, 0) ? ready : Hours.FirstStart(ready, Step.Split ? 0 : time);
    }

    public bool Equals(CheckedWork? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Stop.GetHashCode();

    public override string ToString() => $"{Order.Id}/{Stop.Name}";
}

/// <summary>One unit of a person or a tool that some work holds.</summary>
internal sealed class CheckedHelper(Service service, int? statedUnit)
{
    public Service Service => service;

    /// <summary>From 1; or -1 where it is not stated, until one is found for it.</summary>
    public int Unit { get; set; } = statedUnit ?? -1;
}
