namespace CMfgTwin.Core;

/// <summary>Copies of a state, and plans that were made on a copy while the state moved on.</summary>
internal sealed partial class ShopState
{
    /// <summary>Orders that are closed never change, and are shared.</summary>
    private ShopState(ShopState other)
    {
        (Model, Now, OpenOrderCount, completed, startShifts) = (other.Model, other.Now, other.OpenOrderCount, other.completed, other.startShifts);
        (FirstPlan, Reschedules, Changes, LastWork, HasMissedOrderLimit) = (other.FirstPlan, other.Reschedules, other.Changes, other.LastWork, other.HasMissedOrderLimit);
        var twins = new Dictionary<StepState, StepState>();
        foreach (var order in other.orders)
        {
            orders.Add(order.IsOpen ? order.Copy() : order);
            if (!order.IsOpen) continue;
            openOrders.Add(orders[^1]);
            foreach (var (step, twin) in order.Steps.Zip(orders[^1].Steps)) twins[step] = twin;
        }

        Units = Array.ConvertAll(other.Units, unit => unit.Copy(step => twins.GetValueOrDefault(step, step)));
        foreach (var step in twins.Values) step.Start = (step.Start.At, step.Start.Unit is { } unit ? Units[unit.Number] : null);
        Sequence = [.. other.Sequence.Where(twins.ContainsKey).Select(step => twins[step])];
        Outages.AddRange(other.Outages);
    }

    /// <summary>It only reads this state, so many threads may copy at once.</summary>
    public ShopState Copy() => new(this);

    /// <summary>Takes from a plan what still applies. Pending steps that it does not hold are left without an option.</summary>
    public void Adopt(PlanOutline plan, Func<string, OrderState?> orderOf)
    {
        foreach (var intent in plan.Orders)
        {
            if (orderOf(intent.Id) is not { IsOpen: true } order) continue;
            foreach (var (fork, route) in intent.Routes.Index().Where(entry => order.Routes?.IsFree(entry.Index) == true)) order.Routes?.Take(new Branch(fork, route), settles: false);
            order.Promised = intent.Promised;
            if (intent.IsDeclined) Decline(order);
        }

        var sequence = new List<StepState>();
        foreach (var turn in plan.Turns)
        {
            if (orderOf(turn.Order)?.Steps.FirstOrDefault(step => (step.Step.Id, step.Step.Pass) == (turn.Step, turn.Pass)) is not { Status: StepStatus.Pending } step) continue;
            Assign(step, Array.FindIndex(step.Step.Options, option => option.Position == turn.Option) + turn.Lane);
            (step.PlannedStart, step.FirstPlannedStart) = (turn.Start, FirstPlan is null ? turn.Start : step.FirstPlannedStart);
            sequence.Add(step);
        }

        foreach (var step in OpenOrders().SelectMany(order => order.Steps).Where(step => step.Status == StepStatus.Pending).Except(sequence)) step.Option = StepState.Unplanned;
        (Sequence, Reschedules) = ([.. sequence], Reschedules + (plan.IsReplan ? 1 : 0));
        FirstPlan ??= (Now, Ticks.Later(Now, plan.Orders.Max(order => order.Promised) ?? 0));
    }
}
