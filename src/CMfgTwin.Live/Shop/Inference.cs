namespace CMfgTwin.Live;

/// <summary>What no shop reports: orders are released on time, and parts leave for their planned service at once and take their nominal time.</summary>
internal sealed class Inference
{
    private readonly ShopState state;
    private readonly PriorityQueue<object, double> due = new();
    private readonly List<OrderState> toReview = [];

    public Inference(ShopState state)
    {
        this.state = state;
        foreach (var order in state.Book.Open())
        {
            Admit(order);
            foreach (var part in order.Parts.Where(part => part.Status == PartStatus.Travelling))
                due.Enqueue(part, ArrivalOf(part));
        }
    }

    private Network Network => state.Model.Network;

    public void Admit(OrderState order)
    {
        if (!order.IsReleased)
            due.Enqueue(order, order.Order.Release);
        Review(order);
    }

    /// <summary>Some of its parts may be free to go. Those for the destination go now; the others wait for the end of the instant, and so for a new plan.</summary>
    public void Review(OrderState order)
    {
        if (!Network.HasTransport)
            return;
        toReview.Add(order);
        Send(order, onlyFinished: true);
    }

    public void AdvanceTo(double at)
    {
        for (var next = state.Now; ; next = due.TryPeek(out _, out var time) ? Math.Min(at, Math.Max(time, state.Now)) : at)
        {
            state.Apply(new ShopEvent(EventKind.TimePassed, next, null));
            while (due.TryPeek(out _, out var then) && then <= next)
                Happen(due.Dequeue());
            if (next >= at)
                return;
            foreach (var order in toReview)
                Send(order, onlyFinished: false);
            toReview.Clear();
        }
    }

    private double ArrivalOf(PartState part) =>
        part.Departure.At + Network.TravelAt(Level.Nominal).Time(part.Departure.Place, part.Place);

    private void Happen(object subject)
    {
        if (subject is OrderState { IsReleased: false, IsOpen: true } order)
        {
            state.Apply(new ShopEvent(EventKind.OrderReleased, state.Now, order) { Ago = state.Now - order.Order.Release });
            Review(order);
        }
        else if (subject is PartState { Status: PartStatus.Travelling } part && ArrivalOf(part) <= state.Now)
        {
            state.Apply(
                new ShopEvent(EventKind.PartArrived, state.Now, part)
                {
                    Amount = Network.TravelAt(Level.Nominal).Cost(part.Departure.Place, part.Place),
                    Ago = state.Now - ArrivalOf(part),
                }
            );
            Review(part.Order);
        }
    }

    private void Send(OrderState order, bool onlyFinished)
    {
        foreach (var part in order.Parts)
        {
            if (!part.IsFreeToGo || (onlyFinished && part.Consumer is not null) || state.IsInPlace(part))
                continue;

            // A trip would settle the planner's route, and only the shop can do that.
            if (Array.Exists(part.Link.Needs, route => order.Routes?.IsSettled(route.Choice) == false))
                continue;
            state.Apply(
                new ShopEvent(EventKind.PartLeft, state.Now, part)
                {
                    Number = Network.NextStop(part.Place, state.TargetOf(part), part.Source),
                }
            );
            due.Enqueue(part, ArrivalOf(part));
        }
    }
}
