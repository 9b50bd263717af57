using System.Runtime.CompilerServices;

namespace CMfgTwin.Core;

/// <summary>What becomes of the work and the trips that are under way, if each lasts its mean remaining time.</summary>
internal sealed class Expectations
{
    private readonly ShopState state;
    private readonly Network network;
    private readonly double now;

    /// <summary>Per unit, when its work ends.</summary>
    private readonly double[] ends;

    public Expectations(ShopState state)
    {
        this.state = state;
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
        if (part.Maker is not { } maker)
            return new Whereabouts(part.Place, ReleaseOf(part.Order), part.Source);
        if (maker is { IsUnderWay: true, Start.Unit: { } unit })
        {
            var leaves = ends[unit.Number] + part.Handover.WaitAt(Level.Nominal);
            return new Whereabouts(maker.Planned.Place, leaves, maker.Planned.Place);
        }

        return null;
    }

    /// <summary>The same for its last pieces. The next step ends no earlier than they arrive.</summary>
    public Whereabouts? LastPiecesOf(PartState part) => Of(part);

    /// <summary>When a step that is done or under way ends. Null for one that is still to be planned.</summary>
    public double? EndOf(StepState step)
    {
        if (step is { IsUnderWay: true, Start.Unit: { } unit })
            return ends[unit.Number];
        return step.Status == StepStatus.Done ? step.End : null;
    }

    /// <summary>Material that was released before the beginning has been on its way since then.</summary>
    private double ReleaseOf(OrderState order) =>
        state.IsAtBeginning ? order.ExpectedRelease(now) : Ticks.Later(now, order.ExpectedRelease(now));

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
