namespace CMfgTwin.Core;

/// <summary>The terms on which a service does a step. Time and cost are per piece; the ratings run from 0 to 1.</summary>
public sealed record Offer(Estimate Time)
{
    /// <summary>Far less than a tick, and more than the error of a product of doubles.</summary>
    private const double TickNoise = 0.01;

    /// <summary>An offer without terms. Its service can help with that kind of work, but does no step of it alone.</summary>
    public static Offer Skill { get; } = new(0) { IsSkill = true };

    /// <summary>The pieces per time unit, for an offer that <see cref="AtRate"/> made. Otherwise null.</summary>
    public Estimate? Rate => (Time as TimeAtRate)?.Rate;

    /// <summary>An operation takes the time of a piece × its pieces to this power. The cost stays per piece.</summary>
    public double LotExponent { get; init; } = 1;

    public Estimate Cost { get; init; } = 0;

    /// <summary>Added once to each operation, whatever the quantity. Where it is uncertain, this is its nominal value.</summary>
    public double FixedTime
    {
        get;
        init => (field, UncertainFixedTime) = (value, null);
    }

    /// <summary>The same as an estimate. Setting either replaces the other.</summary>
    public Estimate FixedTimeEstimate
    {
        get => UncertainFixedTime ?? new CertainEstimate(FixedTime);
        init
        {
            ArgumentNullException.ThrowIfNull(value);
            FixedTime = value.Nominal;
            UncertainFixedTime = value.IsCertain ? null : value;
        }
    }

    /// <summary>Added once to each operation, whatever the quantity.</summary>
    public double FixedCost { get; init; }

    public double Quality { get; init; } = 1;

    public double Reliability { get; init; } = 1;

    public double Flexibility { get; init; } = 1;

    /// <summary>The further services that the operation holds, one unit each.</summary>
    public IReadOnlyList<Demand> With
    {
        get;
        init => field = ValueList<Demand>.Of(value);
    } = ValueList<Demand>.Empty;

    internal bool IsSkill { get; private init; }

    internal bool IsAboutHelp => IsSkill || With.Count > 0;

    internal Estimate? UncertainFixedTime { get; private init; }

    internal bool HasCertainRate => Time is TimeAtRate { IsCertain: true };

    /// <summary>An offer of so many pieces per time unit. A draw of its time is 1 / a draw of the rate.</summary>
    public static Offer AtRate(Estimate rate)
    {
        ArgumentNullException.ThrowIfNull(rate);
        return new Offer(new TimeAtRate(rate));
    }

    /// <summary>How many times the time of one piece counts in an operation.</summary>
    internal double LotFactor(double pieces) => LotExponent == 1 ? pieces : Math.Pow(pieces, LotExponent);

    /// <summary>
    /// A certain rate, and a certain time for pieces that are not whole, may fall between two ticks. They are rounded down,
    /// so that seven single pieces at 7 an hour take no more than an hour.
    /// </summary>
    internal bool RoundsDown(double pieces) => HasCertainRate || (pieces != Math.Floor(pieces) && Time.IsCertain);

    /// <summary>The part of an operation's length that depends on its pieces.</summary>
    internal double TicksOfPieces(double timePerPiece, double pieces) =>
        RoundsDown(pieces)
            ? Math.Floor(timePerPiece * LotFactor(pieces) * Ticks.PerUnit + TickNoise)
            : Ticks.From(timePerPiece, LotFactor(pieces));

    /// <summary>An operation's length in ticks, given the time of one piece and the fixed time.</summary>
    internal double TicksFor(double timePerPiece, double fixedTime, double pieces) =>
        TicksOfPieces(timePerPiece, pieces) + Ticks.From(fixedTime);

    internal double TicksAt(Level level, double pieces) =>
        TicksFor(Time.At(level), UncertainFixedTime?.At(level) ?? FixedTime, pieces);

    internal double NominalTicks(double pieces) => TicksFor(Time.Nominal, FixedTime, pieces);

    /// <summary>An operation's mean length in the scenario's unit, whatever plans rest on.</summary>
    internal double MeanTime(double pieces) => Time.Mean * LotFactor(pieces) + (UncertainFixedTime?.Mean ?? FixedTime);

    /// <summary>How long each piece has taken, after so many ticks of work. Below zero until the fixed time is over.</summary>
    internal double TimePerPieceAfter(double worked, double fixedTime, double pieces) =>
        (Ticks.ToUnits(worked) - fixedTime) / LotFactor(pieces);

    /// <summary>What an operation is expected to need still, after so many ticks of work.</summary>
    internal double MeanTicksLeft(double worked, double pieces) =>
        UncertainFixedTime is { } fixedTime
            ? Ticks.From(new EstimateSum(fixedTime, Time, LotFactor(pieces)).MeanRemaining(Ticks.ToUnits(worked)))
            : TicksOfPieces(Time.MeanRemaining(TimePerPieceAfter(worked, FixedTime, pieces)), pieces);

    internal double CostFor(double costPerPiece, double pieces) => costPerPiece * pieces + FixedCost;
}
