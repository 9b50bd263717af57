namespace CMfgTwin.Core;

/// <summary>The part of a <see cref="ShopState"/> that takes in the events of parts.</summary>
internal sealed class PartLedger(ShopState state)
{
    /// <summary>A step has ended. Those of its parts whose first pieces have gone ahead are on their way already.</summary>
    public void MakeAll(StepState maker)
    {
        foreach (var link in maker.Step.Outbound)
        {
            if (maker.Order.Parts[link] is { IsAhead: false } part)
                Make(part, maker, state.Now);
        }
    }

    public void MakeFirstPieces(PartState part, double at)
    {
        part.IsAhead = true;
        Make(part, part.Maker ?? throw new ArgumentException("No step makes it.", nameof(part)), at);
    }

    /// <summary>A step must be done again, and so the first pieces that it has handed on are scrap.</summary>
    public static void TakeBack(StepState maker)
    {
        foreach (var link in maker.Step.Outbound)
        {
            if (maker.Order.Parts[link] is { IsAhead: true } part)
                (part.Status, part.IsAhead) = (PartStatus.NotMade, false);
        }
    }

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
        part.Order.Cost += cost;
        SetFree(part, part.Departure.At, at);
    }

    public void EndWait(PartState part, double at) => SetFree(part, part.Since, at);

    public void Deliver(PartState part)
    {
        if (part.Consumer is not null || !state.IsInPlace(part))
            return;
        part.Status = PartStatus.Delivered;
        part.Order.LastDelivery = Ticks.Later(part.Order.LastDelivery, part.Since);
        part.Order.PartsToDeliver--;
    }

    private void Make(PartState part, StepState maker, double at)
    {
        part.Source = maker.Planned.Place;
        part.Place = maker.Planned.Place;
        part.Status = part.Handover.Wait is null ? PartStatus.Waiting : PartStatus.Resting;
        part.Since = at;
        part.Lag = 0;
        Deliver(part);
    }

    /// <summary>A wait or a trip is over.</summary>
    private void SetFree(PartState part, double began, double ended)
    {
        part.Status = PartStatus.Waiting;
        part.Since = ended;
        part.Lag += ended - began;
        Deliver(part);
        state.Book.CloseIfOver(part.Order);
    }
}
