namespace CMfgTwin.Core;

/// <summary>The terms on which a service does a step. Time and cost are per piece; the ratings run from 0 to 1.</summary>
public sealed record Offer(Estimate Time)
{
    public Estimate Cost { get; init; } = 0;

    /// <summary>Added once to each operation, whatever the quantity.</summary>
    public double FixedTime { get; init; }

    /// <inheritdoc cref="FixedTime"/>
    public double FixedCost { get; init; }

    public double Quality { get; init; } = 1;

    public double Reliability { get; init; } = 1;

    public double Flexibility { get; init; } = 1;

    /// <summary>An operation's length in ticks, given the time of one piece.</summary>
    internal double TicksFor(double timePerPiece, double pieces) => Ticks.From(timePerPiece, pieces) + Ticks.From(FixedTime);

    internal double NominalTicks(double pieces) => TicksFor(Time.Nominal, pieces);

    internal double CostFor(double costPerPiece, double pieces) => costPerPiece * pieces + FixedCost;
}
