namespace CMfgTwin.Core;

/// <summary>Sums over orders, from which the objectives of a plan and the KPIs of a replication both follow.</summary>
internal struct Totals
{
    public int Orders;

    /// <summary>Without those that are made for others. The mean flow time is over these.</summary>
    public int CustomerOrders;
    public int OrdersWithDue;
    public int OrdersOnTime;
    public double Makespan;
    public double FlowTime;
    public double Tardiness;
    public double UrgentLateness;
    public double Cost;
    public Ratings Ratings;

    public readonly int LateOrders => OrdersWithDue - OrdersOnTime;

    /// <summary>Adds a complete order, with what its steps and trips cost and its mean ratings.</summary>
    public void Add(ShopOrder order, double completion, double cost, in Ratings ratings)
    {
        var lateness = order.LatenessAt(completion);
        Orders++;
        CustomerOrders += order.IsMade ? 0 : 1;
        OrdersWithDue += order.HasDue ? 1 : 0;
        OrdersOnTime += order.HasDue && lateness == 0 ? 1 : 0;
        Makespan = Ticks.Later(Makespan, completion);
        FlowTime += order.Weighted(completion - order.Release);
        Tardiness += order.Weighted(lateness);
        UrgentLateness += order.IsUrgent ? order.Weighted(lateness) : 0;
        Cost += cost + lateness * order.LateCostPerTick;
        Ratings += ratings;
    }

    /// <summary>In the scenario's units. Load balance and changes are not sums over orders, and come out as 0.</summary>
    public readonly double ValueOf(Objective objective) =>
        objective switch
        {
            Objective.Makespan => Ticks.ToUnits(Makespan),
            Objective.Cost => Cost,
            Objective.FlowTime => Ticks.ToUnits(FlowTime) / Math.Max(1, CustomerOrders),
            Objective.Tardiness => Ticks.ToUnits(Tardiness),
            Objective.LateOrders => LateOrders,
            _ => objective.MoreIsBetter()
                ? Orders == 0
                    ? 1
                    : Ratings[objective] / Orders
                : 0,
        };
}
