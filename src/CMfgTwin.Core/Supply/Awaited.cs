namespace CMfgTwin.Core;

/// <summary>What one step needs before it can start, beside its own parts.</summary>
/// <param name="Orders">By their numbers in the book.</param>
/// <param name="Deliveries">Those that it has a share of.</param>
/// <param name="IsLacking">Whether some of its material never comes.</param>
internal sealed record Awaited(int[] Orders, Delivery[] Deliveries, bool IsLacking)
{
    /// <summary>The order, with its steps told what they await.</summary>
    /// <param name="order">As it is compiled.</param>
    /// <param name="shares">What it has been allotted.</param>
    /// <param name="numberOf">Gives the number that an order has in the book.</param>
    public static ShopOrder SetIn(ShopOrder order, IReadOnlyList<MaterialShare> shares, Func<string, int> numberOf)
    {
        if (!order.Traits.HasFlag(Traits.Supplies))
            return order;
        var byStep = shares.ToLookup(share => (share.Step, share.Pass));
        Awaited? Of(RecipeStep step)
        {
            var own = byStep[(step.Id, step.Pass ?? 1)];
            var isFirst = Array.Exists(step.Inbound, link => order.Recipe.Links[link].From == Link.Outside);
            var orders = own.Select(share => share.MadeBy).OfType<string>().Concat(isFirst ? order.Terms.After : []);
            var awaited = new Awaited(
                [.. orders.Distinct().Select(numberOf)],
                [.. own.Select(share => share.Delivery).OfType<Delivery>()],
                own.Any(share => share.IsLacking)
            );
            return awaited is { Orders: [], Deliveries: [], IsLacking: false } ? null : awaited;
        }

        return order with { Recipe = order.Recipe.WithSteps(step => step with { Awaited = Of(step) }), Shares = shares };
    }
}
