namespace CMfgTwin.Core;

/// <summary>A receipt of a material, or the purchase of a shortfall. All that it feeds get their shares at one instant.</summary>
/// <param name="Material">Its id.</param>
/// <param name="From">The instant from which its time counts, in the scenario's unit.</param>
/// <param name="Time">The instant of a receipt, or a lead time.</param>
internal sealed record Delivery(string Material, double From, Estimate Time)
{
    /// <summary>Its position among the material's receipts, from 1. Null for a purchase.</summary>
    public int? Receipt { get; init; }

    /// <summary>The order that it is bought for, if that arrived later. The scenario's own orders share one purchase.</summary>
    public string? Buyer { get; init; }

    /// <summary>Tells it from the material's other deliveries, and names its random draw.</summary>
    public ulong Which => Buyer is null ? (ulong)(Receipt ?? 0) : Hashing.Of(Buyer);

    /// <summary>In ticks: when it has surely come.</summary>
    public double Latest => After(Time.Maximum);

    /// <summary>In ticks: the instant at which it comes if it takes so long.</summary>
    public double After(double time) => Ticks.From(From) + Ticks.From(time);

    /// <summary>In ticks, given that it has not come yet. One that is overdue takes its mean remaining time.</summary>
    public double ExpectedAt(ShopState state, Level level)
    {
        // At the beginning, nobody has yet seen whether it comes in that very instant.
        var due = After(Time.Nominal);
        var isOverdue = state.IsAtBeginning ? state.Now > due : state.Now >= due;
        if (isOverdue)
            return state.Now + Ticks.From(Time.MeanRemaining(Ticks.ToUnits(state.Now) - From));
        return Ticks.Later(state.Now, After(Time.At(level)));
    }
}
