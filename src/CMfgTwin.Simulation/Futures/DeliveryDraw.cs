namespace CMfgTwin.Simulation;

internal static class DeliveryDraw
{
    /// <summary>In ticks: when a delivery comes in one future, given that it has not come until now.</summary>
    public static double ArrivalOf(this Future future, Delivery delivery, double now)
    {
        var probability = future.Probability(DrawKey.Delivery(delivery.Material, delivery.Which));
        var elapsed = Math.Max(0, Ticks.ToUnits(now) - delivery.From);
        return delivery.After(future.DrawBeyond(delivery.Time, probability, elapsed));
    }
}
