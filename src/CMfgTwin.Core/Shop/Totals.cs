namespace CMfgTwin.Core;

/// <summary>Sums over orders, from which the objectives of a plan and the KPIs of a replication both follow.</summary>
internal struct Totals
{
    public int Orders;
    public int OrdersWithDue;
    public int OrdersOnTime;
    public double Makespan;
    public double FlowTime;
    public double Tardiness;
    public double UrgentLateness;
    public double Cost;
    public Ratings Ratings;

    /// <summary>Adds a complete order, with what its steps and trips cost and its mean ratings.</summary>
    public void Add(ShopOrder order, double completion, double cost, in Ratings ratings)
    {
        var lateness = order.LatenessAt(completion);
        Orders++;
        OrdersWithDue += order.HasDue ? 1 : 0;
        OrdersOnTime += order.HasDue && lateness == 0 ? 1 : 0;
        Makespan = Ticks.Later(Makespan, completion);
        FlowTime += completion - order.Release;
        Tardiness += lateness;
        UrgentLateness += order.IsUrgent ? lateness : 0;
        Cost += cost + lateness * order.LateCostPerTick;
        Ratings += ratings;
    }

    /// <summary>In the scenario's units. Load balance and changes are not sums over orders, and come out as 0.</summary>
    public readonly double ValueOf(Objective objective) => objective switch
    {
        Objective.Makespan => Ticks.ToUnits(Makespan),
        Objective.Cost => Cost,
        Objective.FlowTime => Ticks.ToUnits(FlowTime) / Math.Max(1, Orders),
        Objective.Tardiness => Ticks.ToUnits(Tardiness),
        _ => objective.MoreIsBetter() ? Orders == 0 ? 1 : Ratings[objective] / Orders : 0,
    };
}

/// <summary>The three objectives that are means over steps.</summary>
internal readonly record struct Ratings(double Quality, double Reliability, double Flexibility)
{
    public double this[Objective objective] => objective switch
    {
        Objective.Quality => Quality,
        Objective.Reliability => Reliability,
        Objective.Flexibility => Flexibility,
        _ => 0,
    };

    public static Ratings operator +(in Ratings left, in Ratings right) =>
        new(left.Quality + right.Quality, left.Reliability + right.Reliability, left.Flexibility + right.Flexibility);

    public static Ratings operator -(in Ratings left, in Ratings right) =>
        new(left.Quality - right.Quality, left.Reliability - right.Reliability, left.Flexibility - right.Flexibility);

    public static Ratings operator *(in Ratings ratings, double factor) => new(ratings.Quality * factor, ratings.Reliability * factor, ratings.Flexibility * factor);

    /// <summary>What one step adds to the means of an order of so many steps.</summary>
    public static Ratings ShareOf(Offer offer, int steps) => new(offer.Quality / steps, offer.Reliability / steps, offer.Flexibility / steps);
}
