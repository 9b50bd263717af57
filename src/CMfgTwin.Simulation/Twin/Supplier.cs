using SimSharp;

namespace CMfgTwin.Simulation;

/// <summary>Brings receipts and purchases, and wakes the orders that have waited for one of them or for another order.</summary>
internal sealed class Supplier
{
    private readonly ShopFloor floor;
    private readonly Clock clock;
    private readonly Event wakeUp;

    /// <summary>The orders that await a delivery, or an order by its number.</summary>
    private readonly Dictionary<Delivery, List<OrderState>> waitingForDelivery = [];
    private readonly Dictionary<int, List<OrderState>> waitingForOrder = [];
    private readonly HashSet<Delivery> sent = [];
    private readonly List<OrderState> toWake = [];

    public Supplier(ShopFloor floor)
    {
        this.floor = floor;
        clock = floor.Clock;
        wakeUp = clock.CreateSignal(Wake);

        // An urgent order may get a receipt that nobody awaits yet.
        foreach (var delivery in Stockroom.Outstanding)
            Send(delivery);
        foreach (var order in floor.State.Book.Open())
            Enrol(order);
    }

    private Stockroom Stockroom => floor.State.Stockroom;

    /// <summary>Called after the state has taken the event in.</summary>
    public void Hear(in ShopEvent happened)
    {
        var order = happened.Subject switch
        {
            StepState step => step.Order,
            PartState part => part.Order,
            _ => happened.Subject as OrderState,
        };
        if (order is null)
            return;
        if (happened.Kind == EventKind.OrderArrived)
            Enrol(order);
        else if (!order.IsOpen && waitingForOrder.Remove(order.Entry.Number, out var waiting))
            WakeSoon(waiting);
    }

    private static void Add<T>(Dictionary<T, List<OrderState>> waiting, T awaited, OrderState order)
        where T : notnull
    {
        if (!waiting.TryGetValue(awaited, out var orders))
            waiting[awaited] = [order];
        else if (orders[^1] != order)
            orders.Add(order);
    }

    private void Enrol(OrderState order)
    {
        foreach (var step in order.Steps)
        {
            if (step.Step.Awaited is not { } awaited)
                continue;
            foreach (var number in awaited.Orders)
                Add(waitingForOrder, number, order);
            foreach (var delivery in awaited.Deliveries.Where(delivery => Stockroom.ArrivalOf(delivery) is null))
            {
                Add(waitingForDelivery, delivery, order);
                Send(delivery);
            }
        }
    }

    /// <summary>One draw for each delivery, given that it has not come until now.</summary>
    private void Send(Delivery delivery)
    {
        if (!sent.Add(delivery))
            return;
        var future = floor.Future;
        var expected = delivery.ExpectedAt(floor.State, Level.Nominal);
        var comes = future.IsNominal ? expected : future.ArrivalOf(delivery, clock.Now);
        clock.Begin(Bring(delivery, expected, comes, turn: sent.Count));
    }

    /// <summary>The shop learns that it is late at the instant for which it was expected.</summary>
    private IEnumerable<Event> Bring(Delivery delivery, double expected, double comes, int turn)
    {
        var isLate = comes > expected;
        if (isLate)
        {
            yield return clock.At(expected, Phase.Deliveries, turn);
            if (IsAwaited(delivery))
            {
                floor.Emit(EventKind.DeliveryLate, delivery);
                floor.Tell(Triggers.OrderChanged);
            }
        }

        yield return clock.At(comes, Phase.Deliveries, turn);
        floor.Emit(EventKind.DeliveryCame, delivery);
        if (isLate && IsAwaited(delivery))
            floor.Tell(Triggers.OrderChanged);
        if (waitingForDelivery.Remove(delivery, out var waiting))
            WakeSoon(waiting);
    }

    private bool IsAwaited(Delivery delivery) =>
        waitingForDelivery.TryGetValue(delivery, out var orders)
        && orders.Exists(order => order is { IsOpen: true, IsAbandoned: false });

    /// <summary>At this very instant, but not in the midst of the event that is being told.</summary>
    private void WakeSoon(List<OrderState> orders)
    {
        if (toWake.Count == 0)
            clock.Schedule(wakeUp, clock.Now, Phase.Deliveries, turn: 0);
        toWake.AddRange(orders);
    }

    private void Wake()
    {
        foreach (var order in toWake.Where(order => order.IsOpen))
            floor.Review(order);
        toWake.Clear();
        floor.CheckAll();
    }
}
