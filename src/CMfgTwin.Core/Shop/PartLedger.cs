namespace CMfgTwin.Core;

/// <summary>The part of a <see cref="ShopState"/> that takes in the events of parts.</summary>
internal sealed class PartLedger(ShopState state)
{
    public void Leave(PartState part, int place)
    {
        part.Order.Routes?.Commit(part.Link.Needs);
        part.Departure = (part.Place, state.DepartureOf(part));
        part.Place = place;
        part.Status = PartStatus.Travelling;
        part.TripsStarted++;
    }

    public void Arrive(PartState part, double cost, double at)
    {
        part.Status = PartStatus.Waiting;
        part.Since = at;
        part.Order.Cost = part.Order.Cost + cost;
        Deliver(part);
        state.Book.CloseIfOver(part.Order);
    }

    public void Deliver(PartState part)
    {
        if (part.Consumer is not null || !state.IsInPlace(part))
            return;
        part.Status = PartStatus.Delivered;
        part.Order.LastDelivery = Ticks.Later(part.Order.LastDelivery, part.Since);
        part.Order.PartsToDeliver--;
    }
}
