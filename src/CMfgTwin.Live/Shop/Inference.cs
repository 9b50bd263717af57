namespace CMfgTwin.Live;

/// <summary>
/// What no shop reports. Orders are released on time, and first pieces and last waits take their nominal time.
/// Parts then leave for their planned service at once, and take their nominal time too.
/// </summary>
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
            Array.ForEach(order.Parts, Expect);
        }
    }

    private Network Network => state.Model.Network;

    public void Admit(OrderState order)
    {
        if (!order.IsReleased)
            due.Enqueue(order, order.Order.Release);
        Review(order);
    }

    /// <summary>Called after the state has taken in an event that was reported.</summary>
    public void Hear(in ShopEvent happened)
    {
        var step = happened.Subject as StepState ?? (happened.Subject as UnitState)?.Step;
        if (step is null || (step.Order.Order.Traits & (Traits.Waits | Traits.Overlap)) == 0)
            return;
        foreach (var link in step.Step.Outbound)
            Expect(step.Order.Parts[link]);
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

    /// <summary>
    /// A wait before a next step may go on until that step is reported, or it has had all the time that it could need.
    /// To end it at its nominal time would promise an early date for just the orders that lie about longest.
    /// </summary>
    private static double LengthOfWait(PartState part) =>
        part is { Consumer: not null, Handover: { Overlaps: false, Wait: { } wait } }
            ? Ticks.From(wait.Maximum)
            : part.Handover.WaitAt(Level.Nominal);

    /// <summary>
    /// When a part's trip or its wait is over, or its first pieces are made.
    /// Never, if none of these is under way.
    /// </summary>
    private double NextChangeOf(PartState part)
    {
        if (part.Status == PartStatus.Travelling)
            return part.Departure.At + Network.TravelAt(Level.Nominal).Time(part.Departure.Place, part.Place);
        if (part.Status == PartStatus.Resting)
            return part.Since + LengthOfWait(part);
        if (part.IsAhead || ReportedParts.UnitThatHandsOn(part) is not { Step: { } maker } unit)
            return Ticks.Never;
        var needed = maker.FirstWorkOf(part.Handover, maker.Remainder?.NominalLength ?? maker.NominalTicks);
        var left = needed - unit.WorkedBy(state.Now);
        if (left < 0)
            return unit.TimeOfWork(needed, state.Now);
        return left == 0 || unit.IsWorking ? unit.WorkLane.EndOf(state.Now, unit.Splits, left) : Ticks.Never;
    }

    private void Expect(PartState part)
    {
        if (NextChangeOf(part) is < Ticks.Never and var time)
            due.Enqueue(part, time);
    }

    private void Happen(object subject)
    {
        if (subject is OrderState { IsReleased: false, IsOpen: true } order)
        {
            state.Apply(new ShopEvent(EventKind.OrderReleased, state.Now, order) { Ago = state.Now - order.Order.Release });
            Review(order);
        }
        else if (subject is PartState { Order.IsOpen: true } part && NextChangeOf(part) is var time && time <= state.Now)
        {
            state.Apply(ChangeOf(part) with { Ago = state.Now - time });
            Expect(part);
            Review(part.Order);
        }
    }

    private ShopEvent ChangeOf(PartState part) =>
        part.Status switch
        {
            PartStatus.NotMade => new ShopEvent(EventKind.FirstPiecesMade, state.Now, part),
            PartStatus.Resting => new ShopEvent(EventKind.WaitEnded, state.Now, part),
            _ => new ShopEvent(EventKind.PartArrived, state.Now, part)
            {
                Amount = Network.TravelAt(Level.Nominal).Cost(part.Departure.Place, part.Place),
            },
        };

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
            Expect(part);
        }
    }
}
