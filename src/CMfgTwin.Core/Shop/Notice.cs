namespace CMfgTwin.Core;

/// <summary>An event that upsets the shop, in words. Some kinds are drawn on a Gantt chart in their own right.</summary>
internal sealed record Notice(string Kind, string Text, bool IsOnChart = false)
{
    /// <summary>Null for the everyday events.</summary>
    public static Notice? Of(in ShopEvent happened, ShopState state)
    {
        string NameOf(Downtime downtime) => state.Model.Network.Services[downtime.Service].Id;
        return (happened.Kind, happened.Subject) switch
        {
            (EventKind.OrderArrived or EventKind.DueChanged, OrderState { Order.IsMade: true }) => null,
            (EventKind.DeliveryLate, Delivery delivery) => new("order", $"A delivery of {delivery.Material} is late"),
            (EventKind.OrderArrived, OrderState order) => new(
                "urgent_order",
                $"{(order.Order.IsUrgent ? "Urgent order" : "Order")} {order.Order.Id} arrives",
                IsOnChart: order.Order.IsUrgent
            ),
            (EventKind.OrderCancelled, OrderState order) => new("order", $"{order.Order.Id} is cancelled"),
            (EventKind.DueChanged, OrderState order) => new(
                "order",
                FormattableString.Invariant($"{order.Order.Id} is now due at {Ticks.ToUnits(order.Order.Due):0.##}")
            ),
            (EventKind.OrderDelayed, OrderState order) => new("order", $"The material of {order.Order.Id} is late"),
            (EventKind.OrderReleased, OrderState { Delay: not null } order) => new(
                "order",
                $"The material of {order.Order.Id} has come"
            ),
            (EventKind.RouteTaken, OrderState order)
                when happened.Detail is Branch route
                    && order.Order.Recipe.Forks[route.Choice] is var fork
                    && route.Number != fork.Usual => new(
                "order",
                FormattableString.Invariant($"{order.Order.Id} takes route {route.Number + 1} of {fork.Id}")
            ),
            (EventKind.StepStarted, StepState { TimesSpoilt: 0, TimesFailed: 0 } step) => OfExceededWait(step, state),
            (EventKind.StepFailed, StepState step) => new(
                "rework",
                $"{step.Order.Order.Id}/{step.Step.Id} fails its inspection",
                IsOnChart: true
            ),
            (EventKind.ServiceDown, Downtime downtime) => new(
                "outage",
                $"{NameOf(downtime)} {(downtime.IsAbsence ? "leaves" : "fails")}",
                IsOnChart: true
            ),
            (EventKind.ServiceUp, Downtime downtime) => new(
                "return",
                $"{NameOf(downtime)} {(downtime.IsAbsence ? "joins" : "is back")}",
                IsOnChart: true
            ),
            (_, Plan { Problem.IsReplan: true, IsKept: false } plan) => new(
                "replan",
                FormattableString.Invariant($"Re-plan: {plan.Fitness.Changes} moved"),
                IsOnChart: true
            ),
            _ => null,
        };
    }

    /// <summary>For a step's first start. Null if it has kept every longest wait.</summary>
    private static Notice? OfExceededWait(StepState step, ShopState state)
    {
        if (!step.Order.Order.Traits.HasFlag(Traits.LongestWaits))
            return null;
        var first = step.Step.Inbound.Select(link => step.Order.Parts[link]).MinBy(part => part.LastStartOfNext);
        if (first is not { Maker: { } maker } || state.Now <= first.LastStartOfNext)
            return null;
        var late = FormattableString.Invariant($"{Ticks.ToUnits(state.Now - first.LastStartOfNext):0.####}");
        var name = $"{step.Order.Order.Id}/{step.Step.Id}";
        return new("wait", $"{name} starts {late} {state.Model.Scenario.Units.Time} past the max_wait of {maker.Step.Id}");
    }
}
