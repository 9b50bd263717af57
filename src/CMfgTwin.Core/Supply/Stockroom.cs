namespace CMfgTwin.Core;

/// <summary>What steps await beside their own parts: other orders, and deliveries.</summary>
internal sealed class Stockroom(ShopState state)
{
    /// <summary>Whether all that a step awaits is there.</summary>
    public bool HasAllFor(StepState step) => !step.Order.Order.Traits.HasFlag(Traits.Supplies) || !OrdersAwaitedBy(step).Any();

    /// <summary>Those that are still open. They stand before the step's own order in the book.</summary>
    public IEnumerable<OrderState> OrdersAwaitedBy(StepState step)
    {
        var isFirst = Array.Exists(step.Step.Inbound, link => step.Order.Parts[link].Maker is null);
        return state.Orders.Where(other => isFirst && other.IsOpen && step.Order.Order.Terms.After.Contains(other.Order.Id));
    }

    /// <summary>In ticks: when the last of the deliveries that a step awaits is expected. Now, if there is none.</summary>
    public double ExpectedDeliveries(StepState step, Level level) => state.Now;
}
