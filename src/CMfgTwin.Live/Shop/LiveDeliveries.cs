namespace CMfgTwin.Live;

/// <summary>What the shop reports of its receipts and purchases.</summary>
internal sealed class LiveDeliveries(ShopState state, Action<ShopEvent> emit, LiveDeliveries? other)
{
    /// <summary>
    /// One may be there without being reported: a step has used it, or it has had all the time that it could need.
    /// </summary>
    private readonly HashSet<(string Material, ulong Which)> reported = [.. other?.reported ?? []];

    /// <param name="report">Without a receipt or an order, it is of the delivery that was due first.</param>
    /// <param name="order">The one that the report names, if any.</param>
    public Triggers Receive(LiveEvent report, OrderState? order)
    {
        var delivery = Named(report, order)
            .Where(delivery => !reported.Contains((delivery.Material, delivery.Which)))
            .MinBy(delivery => delivery.After(delivery.Time.Nominal))
            ?? throw RefusalException.Conflict($"this delivery of {report.Material} has been reported already.");
        reported.Add((delivery.Material, delivery.Which));
        if (state.Stockroom.ArrivalOf(delivery) is not null)
            return Triggers.None;
        emit(new ShopEvent(EventKind.DeliveryCame, state.Now, delivery));
        return Triggers.OrderChanged;
    }

    private List<Delivery> Named(LiveEvent report, OrderState? order)
    {
        var materials = state.Model.Scenario.Materials;
        var material = materials.FirstOrDefault(material => material.Id == report.Material)
            ?? throw RefusalException.Unknown("material", report.Material, materials.Select(material => material.Id));
        if (report.Receipt < 1 || report.Receipt > material.Receipts.Count)
            throw new RefusalException(422, $"{material.Id} has {Readout.Count(material.Receipts.Count, "receipt")}.");

        bool IsNamed(Delivery delivery) =>
            delivery.Material == material.Id
            && (report.Receipt is null || report.Receipt == delivery.Receipt)
            && (order is null || (delivery.Receipt is null && order.Order.Shares.Any(share => share.Delivery == delivery)));
        return state.Stockroom.Deliveries.Where(IsNamed).ToList() is { Count: > 0 } named
            ? named
            : throw new RefusalException(
                422,
                order is null ? $"no delivery of {material.Id} is expected." : $"no {material.Id} is bought for {order.Order.Id}."
            );
    }
}
