namespace CMfgTwin.Simulation;

/// <summary>
/// Knows each step's seat, and keeps the queues in step with the shop. A rank depends on the step's own order alone,
/// so only the orders to which something has happened are looked at again.
/// </summary>
internal sealed class Seating(ShopState state, DispatchRule rule)
{
    /// <summary>By the steps' numbers.</summary>
    private readonly List<Seat?> seats = [];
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
        NoteChange(step.Order);
    }

    public void Leave(StepState step)
    {
        if (SeatOf(step) is not { } seat)
            return;
        seat.Queue.Remove(seat);
        seats[step.Number] = null;
    }

    public bool WaitsIn(RankedQueue queue, StepState step) => SeatOf(step) is { IsWaiting: true } seat && seat.Queue == queue;

    /// <inheritdoc cref="Seat.Ticket"/>
    public long TicketOf(StepState step) => SeatOf(step)?.Ticket ?? tickets;

    public void Refresh()
    {
        foreach (var order in changed)
        {
            foreach (var step in order.Steps)
            {
                if (SeatOf(step) is { } seat)
                    Update(seat);
            }
        }

        changed.Clear();
    }

    private Seat? SeatOf(StepState step) => step.Number < seats.Count ? seats[step.Number] : null;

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
