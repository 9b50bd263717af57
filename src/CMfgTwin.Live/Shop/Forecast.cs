namespace CMfgTwin.Live;

/// <summary>How the known orders will fare, as seen from one instant.</summary>
internal sealed record Forecast(Outlook Outlook, List<OrderResult> Orders)
{
    /// <summary>Those that are not complete, whether or not they ever can be.</summary>
    public IEnumerable<OrderResult> OpenOrders =>
        Orders.IntersectBy(
            Outlook.State.Orders.Where(order => order.IsOpen || order.IsUnfinished).Select(order => order.Order.Id),
            order => order.Id
        );
}
