namespace CMfgTwin.Simulation;

/// <summary>Lets parts rest for their waits, and then takes them to where they are wanted.</summary>
internal sealed class Carrier(ShopFloor floor)
{
    private readonly List<PartState> waiting = [];
    private int turns;
    private SharedWait? latestWait;

    private Network Network => floor.State.Model.Network;

    public void Offer(PartState part) => waiting.Add(part);

    /// <summary>For a part that has just been made.</summary>
    public void Take(PartState part)
    {
        if (part.Status == PartStatus.Resting)
            Rest(part, knownToLast: 0);
        else
            waiting.Add(part);
    }

    /// <summary>Brings the waits and trips that are under way at the start to their ends.</summary>
    public void TakeOver()
    {
        foreach (var order in floor.State.Book.Open())
        {
            foreach (var part in order.Parts)
            {
                // Of a wait that began before the beginning, nobody has said whether it is over.
                if (part.Status == PartStatus.Resting)
                    Rest(part, knownToLast: floor.State.IsAtBeginning ? 0 : WaitEvidence.KnownToLast(part, floor.State));
                else if (part.Status == PartStatus.Travelling)
                    Travel(part, knownToLast: floor.Clock.Now - part.Departure.At);
            }
        }
    }

    public void SendParts()
    {
        // A trip that takes no time adds its part to the list again.
        for (var index = 0; index < waiting.Count; index++)
        {
            var part = waiting[index];
            if (!part.IsFreeToGo)
                continue;
            if (!floor.State.IsInPlace(part))
                Send(part);
            else if (part.Consumer is { } step)
                floor.Check(floor.Stations[step.Planned.Lane]);
        }

        waiting.Clear();
    }

    private void Rest(PartState part, double knownToLast)
    {
        if (part is not { Handover.Wait: { } wait, Maker: { } maker })
            return;
        var probability = floor.Future.Probability(DrawKey.Wait(part.Order.Order, maker.Step));
        var end = part.Since + Ticks.From(floor.Future.DrawBeyond(wait, probability, Ticks.ToUnits(knownToLast)));
        if (end <= floor.Clock.Now)
        {
            EndWait(part, part.Since, end);
            return;
        }

        // A step before many chance steps has a part for each that may come next. One signal serves them all.
        if (latestWait is null || (latestWait.Since, latestWait.End, latestWait.Turn) != (part.Since, end, turns - 1))
            latestWait = BeginWait(part.Since, end);
        latestWait.Parts.Add(part);
    }

    private SharedWait BeginWait(double since, double end)
    {
        var wait = new SharedWait(since, end, turns++);
        var signal = floor.Clock.CreateSignal(() =>
        {
            foreach (var part in wait.Parts)
                EndWait(part, since, end);
        });
        floor.Clock.Schedule(signal, end, Phase.PartsArrive, wait.Turn);
        return wait;
    }

    private void EndWait(PartState part, double since, double end)
    {
        // First pieces may have been scrapped meanwhile.
        if (!part.Order.IsOpen || part.Status != PartStatus.Resting || part.Since != since)
            return;
        if (part.Order.Routes?.RulesOut(part.Link.Needs) == true)
            return;
        floor.Emit(new ShopEvent(EventKind.WaitEnded, floor.Clock.Now, part) { Ago = floor.Clock.Now - end });
        floor.Review(part.Order);
    }

    private void Send(PartState part)
    {
        floor.Emit(
            new ShopEvent(EventKind.PartLeft, floor.Clock.Now, part)
            {
                Number = Network.NextStop(part.Place, floor.State.TargetOf(part), part.Source),
            }
        );

        // Of a part that left before the beginning, nobody has said whether it is there yet.
        Travel(part, knownToLast: 0);
    }

    private void Travel(PartState part, double knownToLast)
    {
        var future = floor.Future;
        var order = part.Order.Order;
        var number = part.TripsStarted - 1;
        var trip = Network.TripBetween(part.Departure.Place, part.Place)
            ?? throw new InvalidOperationException("A valid scenario has a route for each trip.");
        var time = future.DrawBeyond(
            trip.Time,
            future.Probability(DrawKey.TripTime(order, part.Link, number)),
            Ticks.ToUnits(knownToLast)
        );
        var arrival = part.Departure.At + Ticks.From(time);
        var cost = future.Draw(trip.Cost, DrawKey.TripCost(order, part.Link, number));
        if (arrival <= floor.Clock.Now)
            Receive(part, cost, ago: floor.Clock.Now - arrival);
        else
            Await(part, arrival, cost);
    }

    private void Await(PartState part, double arrival, double cost)
    {
        // First pieces may be scrapped on the way.
        var trips = part.TripsStarted;
        var arrives = floor.Clock.CreateSignal(() =>
        {
            if (part.Status == PartStatus.Travelling && part.TripsStarted == trips)
                Receive(part, cost, ago: 0);
        });
        floor.Clock.Schedule(arrives, arrival, Phase.PartsArrive, turns++);
    }

    private void Receive(PartState part, double cost, double ago)
    {
        floor.Emit(new ShopEvent(EventKind.PartArrived, floor.Clock.Now, part) { Amount = cost, Ago = ago });
        waiting.Add(part);
    }

    /// <summary>Parts that rest from and until the same instants, with no other wait or trip begun between them.</summary>
    private sealed record SharedWait(double Since, double End, int Turn)
    {
        public List<PartState> Parts { get; } = [];
    }
}
