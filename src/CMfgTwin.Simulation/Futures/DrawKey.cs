namespace CMfgTwin.Simulation;

/// <summary>The name of a thing drawn. It is made of ids, so adding or reordering other things does not change it.</summary>
internal readonly record struct DrawKey(ulong Bits)
{
    private enum Purpose : ulong
    {
        StepTime = 1,
        StepCost,
        TripTime,
        TripCost,
        Gap,
        Repair,
        SetupTime,
        SetupCost,
        Inspection,
        Route,
        Delay,
        Provider,
        LongGap,
        FixedTime,
        Wait,
        Delivery,
        Product,
        Quantity,
        DueIn,
    }

    /// <summary>The service is no part of the name: a piece that is hard to make is hard anywhere, and after each outage. Rework draws anew.</summary>
    public static DrawKey StepTime(ShopOrder order, RecipeStep step, int rework = 0) =>
        Of(Purpose.StepTime, order.Key, step.Key + (ulong)rework);

    public static DrawKey StepCost(ShopOrder order, RecipeStep step, int rework = 0) =>
        Of(Purpose.StepCost, order.Key, step.Key + (ulong)rework);

    public static DrawKey Inspection(ShopOrder order, RecipeStep step, int rework) =>
        Of(Purpose.Inspection, order.Key, step.Key + (ulong)rework);

    public static DrawKey SetupTime(ShopOrder order, RecipeStep step) => Of(Purpose.SetupTime, order.Key, step.Key);

    public static DrawKey SetupCost(ShopOrder order, RecipeStep step) => Of(Purpose.SetupCost, order.Key, step.Key);

    /// <summary>All parts of a step wait equally long.</summary>
    public static DrawKey Wait(ShopOrder order, RecipeStep maker) => Of(Purpose.Wait, order.Key, maker.Key);

    /// <summary>One of a material's receipts or purchases.</summary>
    public static DrawKey Delivery(string material, ulong which) => Of(Purpose.Delivery, Hashing.Of(material), which);

    public static DrawKey Route(ShopOrder order, Fork fork) => Of(Purpose.Route, order.Key, fork.Key);

    public static DrawKey Delay(ShopOrder order) => Of(Purpose.Delay, order.Key, 0);

    public static DrawKey IsDelayed(ShopOrder order) => Of(Purpose.Delay, order.Key, 1);

    /// <summary>Of an order that a stream brings. Its id is all that is known of it yet.</summary>
    public static DrawKey Product(string order) => Of(Purpose.Product, Hashing.Of(order), 0);

    /// <inheritdoc cref="Product"/>
    public static DrawKey Quantity(string order) => Of(Purpose.Quantity, Hashing.Of(order), 0);

    /// <inheritdoc cref="Product"/>
    public static DrawKey DueIn(string order) => Of(Purpose.DueIn, Hashing.Of(order), 0);

    public static DrawKey Provider(string id) => Of(Purpose.Provider, Hashing.Of(id), 0);

    public static DrawKey TripTime(ShopOrder order, Link link, int trip) =>
        Of(Purpose.TripTime, order.Key, link.Key + (ulong)trip);

    public static DrawKey TripCost(ShopOrder order, Link link, int trip) =>
        Of(Purpose.TripCost, order.Key, link.Key + (ulong)trip);

    public static DrawKey Gap(ulong source, int occurrence) => Of(Purpose.Gap, source, (ulong)occurrence);

    /// <summary>For a gap that is known to be longer than its first draw.</summary>
    public static DrawKey LongGap(ulong source) => Of(Purpose.LongGap, source, 0);

    public static DrawKey Repair(ulong source, int occurrence) => Of(Purpose.Repair, source, (ulong)occurrence);

    /// <summary>Given the name of a step's time, that of its fixed time.</summary>
    public static DrawKey FixedTime(DrawKey stepTime) => Of(Purpose.FixedTime, stepTime.Bits, 0);

    private static DrawKey Of(Purpose purpose, ulong owner, ulong thing) => new(Hashing.Combine(owner + (ulong)purpose, thing));
}
