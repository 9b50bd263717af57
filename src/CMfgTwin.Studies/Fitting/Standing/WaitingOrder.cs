namespace CMfgTwin.Studies;

/// <summary>An open order and the wait that it is in.</summary>
/// <param name="Order">Its story so far.</param>
/// <param name="Wait">What the log shows of that wait.</param>
/// <param name="Ends">Equally likely instants at which it ends, or has ended. The soonest comes first.</param>
internal sealed record WaitingOrder(OrderHistory Order, PresentWait Wait, double[] Ends)
{
    private const int Values = 50;

    public static WaitingOrder Of(OrderHistory order, LearntShop shop)
    {
        var wait = shop.WaitReader.PresentWaitOf(order);
        return new WaitingOrder(order, wait, wait.Ends(shop.Waits.At(wait.Place), Values));
    }
}
