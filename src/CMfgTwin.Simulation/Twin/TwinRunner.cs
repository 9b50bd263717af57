namespace CMfgTwin.Simulation;

/// <summary>Runs one replication after another on the same orders, steps and parts. Each thread needs its own.</summary>
internal sealed class TwinRunner
{
    private (ShopState Start, ShopState Copy)? shop;
    private SpareOrders? spares;

    /// <inheritdoc cref="Twin.EndsWithKnownOrders"/>
    public bool EndsWithKnownOrders { get; init; }

    /// <summary>The state that it returns is the shop at the end, and holds until the next call.</summary>
    public (ShopState State, KpiSheet Sheet) Run(
        Plan plan,
        Policy policy,
        long seed,
        long replication,
        ITwinObserver[] observers,
        CancellationToken cancellationToken
    )
    {
        Twin Begin() =>
            new(StartOf(plan), plan, policy, seed, replication, observers)
            {
                EndsWithKnownOrders = EndsWithKnownOrders,
                Spares = spares,
            };

        if (UrgentInserter.Serves(plan.Problem.Model, policy) && Array.TrueForAll(observers, observer => observer.CanBeginAgain))
        {
            var quick = Begin();
            if (quick.TryRunWithInserter(cancellationToken) is { } sheet)
                return (quick.State, sheet);
        }

        var twin = Begin();
        return (twin.State, twin.Run(cancellationToken));
    }

    private ShopState StartOf(Plan plan)
    {
        if (shop is var (start, copy) && start.Model == plan.Problem.Model && !plan.Problem.IsReplan)
        {
            copy.ReturnTo(start);
            spares?.TakeAllBack();
            return copy;
        }

        var fresh = Twin.StartOf(plan);
        shop = (fresh, fresh.Copy());
        spares = fresh.Model.Scenario.IsOpenShop ? new SpareOrders(fresh.Model) : null;
        return shop.Value.Copy;
    }
}
