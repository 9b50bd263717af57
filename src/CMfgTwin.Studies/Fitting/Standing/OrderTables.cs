namespace CMfgTwin.Studies;

/// <summary>What a fit has to say of orders: how they wait, how they come, and where they stand.</summary>
internal static class OrderTables
{
    public static Table Waits(LearntShop shop)
    {
        var history = shop.History;
        double InUnits(double seconds) => FittedEstimate.Short(seconds / history.Settings.Units.Seconds);
        object?[] Row(string where, WaitCurve curve) =>
            [
                where,
                curve.Ended,
                curve.Open,
                InUnits(curve.Quantile(0.5)),
                InUnits(curve.Quantile(0.8)),
                InUnits(curve.Quantile(0.95)),
            ];

        var own = shop.Waits.Own.Select(wait => Row(WordsOf(wait.Group, history.Log), wait.Curve));
        var shared = Row(shop.Waits.Own.Count > 0 ? "between other steps" : "between steps", shop.Waits.Shared);
        var hasAny = history.Orders.Any(order => order.Visits.Count > 1);
        return new Table(
            "waits",
            "Waits that queues and shifts do not explain",
            ["where", "ended", "open", "p50", "p80", "p95"],
            hasAny ? [.. own, shared] : []
        );
    }

    public static Table Arrivals(LearntShop shop, Scenario scenario)
    {
        object?[] Row(ArrivalStream stream, FittedArrivals fitted) =>
            [
                stream.Id,
                fitted.Orders.Count,
                stream.Products.Count,
                fitted.Every.Nominal,
                FittedEstimate.Short(stream.Quantity.Nominal),
            ];

        var rows = scenario.Disruptions.Arrivals.Zip(shop.Arrivals, Row);
        return new Table("arrivals", "New orders", ["stream", "n", "products", "every", "mean_quantity"], [.. rows]);
    }

    public static Table Open(ShopHistory history, Scenario scenario)
    {
        var orders = history.Orders.Where(order => order.IsOpen).ToDictionary(order => order.Id);
        object?[] Row(OrderHistory order) =>
            [
                order.Id,
                order.Product < 0 ? "" : history.Log.Products[order.Product],
                order.Visits.Count == 0 ? "" : history.Log.Steps[order.Visits[^Math.Max(1, order.HalfDone)].Step],
                StandOf(order),
                LogWords.Instant(order.LastSeen, history),
                order.Quantity,
                order.StepsLeft,
            ];

        string[] columns = ["order", "product", "step", "stands", "last_seen", "quantity", "steps_left"];
        return new Table("open_orders", "Open orders", columns, [.. scenario.Orders.Select(order => Row(orders[order.Id]))])
        {
            Note = $"An order counts as finished {LogWords.HowOrdersEnd(history)}.",
        };
    }

    private static string WordsOf(WaitGroup group, ProductionLog log) =>
        group.Side switch
        {
            WaitSide.After => "after " + log.Steps[group.Step],
            WaitSide.Before => "before " + log.Steps[group.Step],
            _ => "before a step that comes again",
        };

    private static string StandOf(OrderHistory order)
    {
        if (order.Visits.Count == 0)
            return "released";
        return order.HalfDone > 0 ? "half done" : "step done";
    }
}
