namespace CMfgTwin.Core;

/// <summary>Lists which supply feeds which step, order by order.</summary>
internal static class SupplyList
{
    /// <summary>For the steps that a plan takes, each with the instant at which the plan expects it.</summary>
    public static Supply[] Of(Plan plan)
    {
        var state = plan.Problem.State;
        if (!plan.Problem.Traits.HasFlag(Traits.Supplies))
            return [];
        var completions = plan.Completions();
        double Expected(Delivery delivery) => state.Stockroom.ArrivalOf(delivery) ?? delivery.ExpectedAt(state, Level.Nominal);
        return Of(plan.StepsTaken.Select(step => plan.Problem.Steps[step]), Expected, completions);
    }

    /// <summary>For the steps that have started in a replication, each with the instant at which it came.</summary>
    public static Supply[] Of(ShopState state)
    {
        if (!state.Stockroom.IsInUse)
            return [];
        var completions = state
            .Orders.Where(order => order.IsComplete)
            .ToDictionary(order => order.Order.Id, order => (double?)Ticks.ToUnits(order.LastDelivery));
        var started = state.Orders.SelectMany(order => order.Steps).Where(step => step.Start.Unit is not null);
        return Of(started, delivery => state.Stockroom.ArrivalOf(delivery) ?? state.Now, completions);
    }

    private static Supply[] Of(
        IEnumerable<StepState> steps,
        Func<Delivery, double> arrivalOf,
        Dictionary<string, double?> completions
    )
    {
        double? TimeOf(MaterialShare share) =>
            share switch
            {
                { Delivery: { } delivery } => Ticks.ToUnits(arrivalOf(delivery)),
                { MadeBy: { } order } => completions.GetValueOrDefault(order),
                _ => null,
            };

        return
        [
            .. from step in steps.OrderBy(step => step.Number)
            group step.Step by step.Order into order
            let shares = order.Key.Order.Shares.ToLookup(share => (share.Step, share.Pass))
            from step in order
            from share in shares[(step.Id, step.Pass ?? 1)]
            where share.Quantity > 0
            select new Supply(order.Key.Order.Id, step.Id, share.Material, share.Quantity, share.Source)
            {
                Pass = step.Pass,
                Receipt = share.Delivery?.Receipt,
                MadeBy = share.MadeBy,
                At = TimeOf(share),
            },
        ];
    }
}
