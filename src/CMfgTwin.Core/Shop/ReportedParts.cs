namespace CMfgTwin.Core;

/// <summary>A step that starts shows that its parts are there. This makes the events that nobody has told of.</summary>
/// <param name="state">The shop.</param>
/// <param name="at">The step's start.</param>
/// <param name="paysTrips">Whether their trips are charged.</param>
/// <param name="emit">Applies an event.</param>
internal sealed class ReportedParts(ShopState state, double at, bool paysTrips, Action<ShopEvent> emit)
{
    private TravelTable Travel => state.Model.Network.TravelAt(Level.Nominal);

    /// <summary>The unit on which a part's maker is under way, if its first pieces may go ahead from there.</summary>
    public static UnitState? UnitThatHandsOn(PartState part) =>
        part is { Handover.Overlaps: true, Maker: { IsUnderWay: true, Start.Unit: { Lane.HasBatches: false } unit } }
            ? unit
            : null;

    /// <summary>The step that needs it must have its option.</summary>
    public void Bring(PartState part)
    {
        if (state.IsInPlace(part))
            return;
        if (part.IsAhead || UnitThatHandsOn(part) is not null)
        {
            BringFirstPieces(part);
            return;
        }

        if (part.Status == PartStatus.Resting)
            EndWait(part, Math.Min(at, part.Since + part.Handover.WaitAt(Level.Nominal)));
        if (part.Status == PartStatus.Travelling)
            Arrive(part);
        if (!state.IsInPlace(part))
            MakeTrip(part, departure: at);
    }

    /// <summary>They are taken to have come just in time. So the last pieces need the nominal wait and trip too.</summary>
    private void BringFirstPieces(PartState part)
    {
        var departure = at - Travel.Time(part.Maker?.Planned.Place ?? part.Place, state.TargetOf(part));
        var made = departure - part.Handover.WaitAt(Level.Nominal);
        emit(new ShopEvent(EventKind.FirstPiecesMade, at, part) { Ago = at - made });
        if (part.Status == PartStatus.Resting)
            EndWait(part, departure);
        if (!state.IsInPlace(part))
            MakeTrip(part, departure);
    }

    private void EndWait(PartState part, double end) => emit(new ShopEvent(EventKind.WaitEnded, at, part) { Ago = at - end });

    private void MakeTrip(PartState part, double departure)
    {
        emit(new ShopEvent(EventKind.PartLeft, departure, part) { Number = state.TargetOf(part) });
        Arrive(part);
    }

    private void Arrive(PartState part)
    {
        var cost = paysTrips ? Travel.Cost(part.Departure.Place, part.Place) : 0;
        emit(new ShopEvent(EventKind.PartArrived, at, part) { Amount = cost });
    }
}
