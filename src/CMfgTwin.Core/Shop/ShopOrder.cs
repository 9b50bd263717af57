namespace CMfgTwin.Core;

/// <summary>An order as the engine needs it: its recipe looked up and its times in ticks.</summary>
internal sealed record ShopOrder(string Id, Order Terms, Recipe Recipe)
{
    /// <summary>Names its random draws.</summary>
    public ulong Key { get; private init; } = Hashing.Of(Id);

    /// <summary>Each step asks for it, and in a large book the way through the terms misses the processor's cache.</summary>
    public double Quantity { get; } = Terms.Quantity;

    public double Weight { get; } = Terms.Weight;

    public Traits Traits { get; } = Recipe.Traits | (Terms.After.Count > 0 ? Traits.Supplies : Traits.None);

    public double Release { get; init; } = Ticks.From(Terms.Release);

    /// <summary>Where its lateness is counted from; never, for an order without a date.</summary>
    public double Due { get; private init; } = Ticks.From(Terms.Due ?? Terms.Deadline ?? Ticks.Never);

    /// <summary>Its due date; for a made order, that of the customer's order that it goes into.</summary>
    public double NeededBy { get; private init; } = Ticks.From(Terms.Due ?? Terms.Deadline ?? Ticks.Never);

    public double Deadline { get; } = Ticks.From(Terms.Deadline ?? Ticks.Never);

    public bool IsUrgent { get; private init; }

    /// <summary>Whether it came by surprise, urgent or not. Its terms then bear the id of the entry that brought it.</summary>
    public bool IsUnannounced { get; private init; }

    /// <summary>Whether it makes up another order's shortfall. It then has no date, and its flow time does not count.</summary>
    public bool IsMade { get; } = Terms.MadeFor is not null;

    /// <inheritdoc cref="Order.Shares"/>
    public IReadOnlyList<MaterialShare> Shares { get; init; } = [];

    public bool HasDue => Due < Ticks.Never;

    /// <summary>In the scenario's unit. Null for an order without a date.</summary>
    public double? DueInUnits => HasDue ? Ticks.ToUnits(Due) : null;

    public double LateCostPerTick { get; } = Terms.LateCost / Ticks.PerUnit;

    /// <summary>The instants are in ticks.</summary>
    public ShopOrder Arriving(string id, double now, double due) =>
        this with
        {
            Id = id,
            Key = Hashing.Of(id),
            Release = now,
            Due = due,
            NeededBy = due,
            IsUnannounced = true,
        };

    public ShopOrder ArrivingUrgently(string id, double now, double dueIn) =>
        Arriving(id, now, now + Ticks.From(dueIn)) with
        {
            IsUrgent = true,
        };

    public ShopOrder DueAt(double due) => this with { Due = IsMade ? Due : due, NeededBy = due };

    /// <summary>A made order is released with the customer's order that it goes into, and is as urgent.</summary>
    public ShopOrder MadeFor(ShopOrder customers) =>
        this with
        {
            Release = customers.Release,
            NeededBy = customers.NeededBy,
            IsUrgent = customers.IsUrgent,
            IsUnannounced = customers.IsUnannounced,
        };

    public double LatenessAt(double completion) => Ticks.Later(0, completion - Due);

    /// <summary>A time as often as the order counts, in whole ticks, so that sums stay exact.</summary>
    public double Weighted(double ticks) => Weight == 1 ? ticks : Math.Round(Weight * ticks);

    /// <summary>The cost is that without lateness.</summary>
    public bool MissesLimit(double completion, double cost, in Ratings ratings) =>
        completion > Deadline
        || (Terms.Budget is { } budget && Rounding.Exceeds(cost + LatenessAt(completion) * LateCostPerTick, budget))
        || Rounding.Exceeds(Terms.MinQuality ?? 0, ratings.Quality)
        || Rounding.Exceeds(Terms.MinReliability ?? 0, ratings.Reliability);
}
