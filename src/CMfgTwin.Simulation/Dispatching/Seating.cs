namespace CMfgTwin.Simulation;

/// <summary>
/// Knows each step's seat, and keeps the queues in step with the shop. A rank depends on the step's own order alone,
/// so only the orders to which something has happened are looked at again.
/// </summary>
internal sealed class Seating(ShopState state, DispatchRule rule)
{
    /// <summary>By the steps' numbers.</summary>
    private readonly List<Seat?> seats = [];

    /// <summary>By the orders' numbers: the seat that each took last. A long route has few of its steps in queues.</summary>
    private readonly List<Seat?> latestSeats = [];
    private readonly List<OrderState> changed = [];
    private long tickets;

    public DispatchRule Rule => rule;

    public void NoteChange(OrderState order)
    {
        if (changed.Count == 0 || changed[^1] != order)
            changed.Add(order);
    }

    /// <summary>The step must have its option.</summary>
    public void Join(RankedQueue queue, StepState step)
    {
        while (seats.Count <= step.Number)
            seats.Add(null);
        var seat = queue.Add(step);
        seat.Ticket = tickets++;
        seats[step.Number] = seat;
        Link(seat);
        NoteChange(step.Order);
    }

    public void Leave(StepState step)
    {
        if (SeatOf(step) is not { } seat)
            return;
        seat.Queue.Remove(seat);
        seats[step.Number] = null;
        Unlink(seat);
    }

    public bool WaitsIn(RankedQueue queue, StepState step) => SeatOf(step) is { IsWaiting: true } seat && seat.Queue == queue;

    /// <inheritdoc cref="Seat.Ticket"/>
    public long TicketOf(StepState step) => SeatOf(step)?.Ticket ?? tickets;

    public void Refresh()
    {
        foreach (var order in changed)
        {
            var number = order.Entry.Number;
            for (var seat = number < latestSeats.Count ? latestSeats[number] : null; seat is not null; seat = seat.Earlier)
                Update(seat);
        }

        changed.Clear();
    }

    private Seat? SeatOf(StepState step) => step.Number < seats.Count ? seats[step.Number] : null;

    private void Link(Seat seat)
    {
        var order = seat.Step.Order.Entry.Number;
        while (latestSeats.Count <= order)
            latestSeats.Add(null);
        seat.Earlier = latestSeats[order];
        seat.Earlier?.Later = seat;
        latestSeats[order] = seat;
    }

    /// <summary>The seat still names the earlier one, so that a walk over the order's seats can go on from it.</summary>
    private void Unlink(Seat seat)
    {
        seat.Earlier?.Later = seat.Later;
        if (seat.Later is { } later)
            later.Earlier = seat.Earlier;
        else
            latestSeats[seat.Step.Order.Entry.Number] = seat.Earlier;
    }

    private void Update(Seat seat)
    {
        var step = seat.Step;
        if (step.IsOutOfQueues || step.Option == StepState.Unplanned)
        {
            Leave(step);
            return;
        }

        var isWaiting = step.Status == StepStatus.Pending;
        seat.Queue.Update(seat, isWaiting, isWaiting && state.HasItsParts(step) ? rule.RankOf(step, state) : null);
    }
}
