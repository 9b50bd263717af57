namespace CMfgTwin.Live;

internal enum PromiseStatus
{
    Open,
    Finished,

    /// <summary>The order was cancelled or declined.</summary>
    Cancelled,

    /// <summary>A late booking has shown that the order was finished already when the promise was made.</summary>
    Hindsight,
}

/// <summary>A recorded promise with what has become of its order.</summary>
/// <param name="Stamp">See <see cref="RecordedPromise.Stamp"/>.</param>
/// <param name="Status">The order's, as it bears on this promise.</param>
/// <param name="Simulated">The forecast's dates.</param>
/// <param name="Corrected">Null without a correction.</param>
internal sealed record JudgedPromise(long Stamp, PromiseStatus Status, Promise Simulated, Promise? Corrected)
{
    public bool Counts => Status is PromiseStatus.Open or PromiseStatus.Finished;

    /// <param name="recorded">The promise.</param>
    /// <param name="order">Null for one that was made for a shortfall which a late event has done away with.</param>
    /// <param name="now">In the scenario's unit.</param>
    public static JudgedPromise Of(RecordedPromise recorded, OrderState? order, double now)
    {
        var status = StatusOf(recorded.Simulated, order);
        var simulated = recorded.Simulated with
        {
            Finished = order is { IsComplete: true } ? Ticks.ToUnits(order.LastDelivery) : null,
            KnownUntil = now,
        };
        var corrected = recorded.Corrected is { } dates ? simulated with { Dates = dates } : null;
        return new JudgedPromise(recorded.Stamp, status, simulated, corrected);
    }

    /// <summary>Held, missed or undecided; or void, for a promise that does not count.</summary>
    public string OutcomeAt(int percent) => Counts ? Simulated.OutcomeAt(percent).Name() : "void";

    private static PromiseStatus StatusOf(Promise promise, OrderState? order)
    {
        if (order is null || order.IsCancelled || order.IsDeclined)
            return PromiseStatus.Cancelled;
        if (!order.IsComplete)
            return PromiseStatus.Open;
        return Ticks.ToUnits(order.LastDelivery) > promise.Made ? PromiseStatus.Finished : PromiseStatus.Hindsight;
    }
}
