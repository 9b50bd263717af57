using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>
/// What becomes of the work, the waits and the trips that are under way, if each lasts its mean remaining time.
/// </summary>
internal sealed class Expectations
{
    private readonly ShopState state;
    private readonly Network network;
    private readonly Level level;
    private readonly double now;

    /// <summary>Per unit, when its work ends.</summary>
    private readonly double[] ends;

    /// <param name="state">The shop.</param>
    /// <param name="level">For the waits that have yet to begin.</param>
    public Expectations(ShopState state, Level level = Level.Nominal)
    {
        this.state = state;
        this.level = level;
        network = state.Model.Network;
        now = state.Now;
        ends = new double[state.Units.Length];
        foreach (var unit in state.Units)
            ends[unit.Number] = unit.ExpectedEnd(now);
    }

    /// <summary>What a unit is set up for when it is free.</summary>
    public static int FamilyOf(UnitState unit) => unit is { Setup: not null, Step: { } next } ? -next.Step.Family : unit.Family;

    public double FreeTimeOf(UnitState unit) => Ticks.Later(unit.ExpectedBack(now), ends[unit.Number]);

    /// <summary>
    /// Where and when a part is free to travel, its wait being over. With overlap, that is its first pieces.
    /// Null if the step that makes it is still to be planned.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Whereabouts? Of(PartState part)
    {
        if (part.Status == PartStatus.Waiting)
            return new Whereabouts(part.Place, state.DepartureOf(part), part.Source);
        if (part.Status == PartStatus.Travelling)
            return new Whereabouts(part.Place, ArrivalOf(part), part.Source);
        if (part.Status == PartStatus.Resting)
            return new Whereabouts(part.Place, EndOfWait(part), part.Source);
        if (part.Maker is not { } maker)
            return new Whereabouts(part.Place, ReleaseOf(part.Order), part.Source);
        if (maker is { IsUnderWay: true, Start.Unit: { } unit })
            return Leaving(part, maker, FirstPiecesOf(part, maker, unit));
        return null;
    }

    /// <summary>The same for its last pieces. The next step ends no earlier than they arrive.</summary>
    public Whereabouts? LastPiecesOf(PartState part)
    {
        if (part.Maker is not { } maker || Of(part) is not { } first || EndOf(maker) is not { } made)
            return Of(part);
        if (part.Status == PartStatus.NotMade)
            return Leaving(part, maker, made);
        if (!part.IsAhead)
            return first;
        var lag = part.Status switch
        {
            PartStatus.Resting => first.Time - part.Since,
            PartStatus.Travelling => part.Lag + first.Time - part.Departure.At,
            _ => part.Lag,
        };
        return first with { Time = Ticks.Later(first.Time, made + lag) };
    }

    /// <summary>When a step that is done or under way ends. Null for one that is still to be planned.</summary>
    public double? EndOf(StepState step)
    {
        if (step is { IsUnderWay: true, Start.Unit: { } unit })
            return ends[unit.Number];
        return step.Status == StepStatus.Done ? step.End : null;
    }

    /// <summary>A batch makes all its pieces at its end.</summary>
    private double FirstPiecesOf(PartState part, StepState maker, UnitState unit)
    {
        if (!part.Handover.Overlaps || unit.Lane.HasBatches)
            return ends[unit.Number];
        var worked = unit.WorkedBy(now);
        var needed = maker.FirstWorkOf(part.Handover, worked + unit.ExpectedWorkLeft(now));
        return needed > worked ? unit.ExpectedAfter(needed - worked, now) : unit.TimeOfWork(needed, now);
    }

    private Whereabouts Leaving(PartState part, StepState maker, double made) =>
        new(maker.Planned.Place, NotInThePast(made + part.Handover.WaitAt(level)), maker.Planned.Place);

    /// <summary>Of a wait that began before the beginning, nobody has said whether it is over.</summary>
    private double EndOfWait(PartState part) =>
        state.IsAtBeginning
            ? part.Since + part.Handover.WaitAt(level)
            : now + Ticks.From(part.Handover.Wait?.MeanRemaining(Ticks.ToUnits(now - part.Since)) ?? 0);

    private double ReleaseOf(OrderState order) => NotInThePast(order.ExpectedRelease(now));

    /// <summary>But a part that was free to go before the beginning has been on its way since then.</summary>
    private double NotInThePast(double time) => state.IsAtBeginning ? time : Ticks.Later(now, time);

    private double ArrivalOf(PartState part)
    {
        var trip = network.TripBetween(part.Departure.Place, part.Place);
        return now + Ticks.From(trip?.Time.MeanRemaining(Ticks.ToUnits(now - part.Departure.At)) ?? 0);
    }
}

/// <summary>Where and when a part is free to travel, and where it was made.</summary>
internal readonly record struct Whereabouts(int Place, double Time, int Source)
{
    /// <summary>When it can be at another place, and the price of getting there.</summary>
    public (double Arrival, double Cost) JourneyTo(int target, Network network, TravelTable travel)
    {
        var stop = Place == Source ? target : network.NextStop(Place, target, Source);
        var arrival = Time + travel.Time(Place, stop) + travel.Time(stop, target);
        return (arrival, travel.Cost(Place, stop) + travel.Cost(stop, target));
    }
}
