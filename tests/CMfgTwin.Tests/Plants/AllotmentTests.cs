namespace CMfgTwin.Tests;

public sealed class AllotmentTests
{
    private const string Pumps = """
        services: [A, B]
        materials:
          - { id: bar, stock: 100 }
          - { id: shaft, stock: 2 }
        products:
          - { id: shaft, steps: [{ id: turn, uses: { bar: 0.5 }, on: "A 1" }] }
          - { id: pump, steps: [{ id: fit, uses: { shaft: 1 }, on: "B 2" }] }
        orders: [{ id: P, product: pump, quantity: 5, due: 10 }]
        """;

    [Fact]
    public void Stock_and_receipts_go_by_due_date_and_then_as_listed()
    {
        // c is due first and takes 4 of the stock of 6. a takes the other 2 and 2 of the receipt that comes first, the second.
        // b takes its last 1 and the 2 of the other receipt, and 1 is bought.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: bar, stock: 6, receipts: [{ at: 30, quantity: 2 }, { at: 20, quantity: 3 }], lead_time: 50 }]
            products: [{ id: pin, steps: [{ id: s, uses: { bar: 2 }, on: "A 1" }] }]
            orders:
              - { id: a, product: pin, quantity: 2, due: 9 }
              - { id: b, product: pin, quantity: 2, due: 9 }
              - { id: c, product: pin, quantity: 2, deadline: 8 }
            """
        );

        string[] expected =
        [
            "a/s 2 bar stock",
            "a/s 2 bar receipt 2",
            "b/s 1 bar receipt 2",
            "b/s 2 bar receipt 1",
            "b/s 1 bar bought",
            "c/s 4 bar stock",
        ];
        Assert.Equal(expected, SharesOf(shop));
    }

    [Fact]
    public void Shortfall_of_a_product_becomes_an_order_at_any_depth()
    {
        // 5 pumps need 10 shafts, of which 4 are in stock. 6 shafts need 18 hubs, of which 8 are on their way.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: shaft, stock: 4 }, { id: hub, receipts: [{ at: 3, quantity: 8 }] }]
            products:
              - { id: pump, steps: [{ id: fit, uses: { shaft: 2 }, on: "A 1" }] }
              - { id: shaft, steps: [{ id: turn, uses: { hub: 3 }, on: "A 1" }] }
              - { id: hub, steps: [{ id: cast, on: "A 1" }] }
            orders: [{ id: B, product: pump, quantity: 5 }]
            """
        );

        Assert.Equal(["B/shaft/hub 10", "B/shaft 6", "B 5"], OrdersOf(shop));
    }

    [Fact]
    public void Two_steps_that_use_one_product_share_one_order_and_only_the_short_one_awaits_it()
    {
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: seal, stock: 3 }]
            products: [{ id: seal, steps: [{ id: cut, on: "A 1" }] }]
            orders: [{ id: o, steps: [{ id: s, uses: { seal: 3 }, on: "A 1" }, { id: t, uses: { seal: 4 }, on: "A 1" }] }]
            """
        );

        Assert.Equal(["o/s 3 seal stock", "o/t 4 seal o/seal"], SharesOf(shop));
    }

    [Fact]
    public void Each_pass_uses_its_amount_for_every_piece_that_it_starts()
    {
        // 8 good pieces need 10 in the second pass, and 12.5 in the first.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: paint, stock: 45 }]
            orders: [{ id: o, quantity: 8, steps: [{ id: s, repeat: 2, yield: 0.8, uses: { paint: 2 }, on: "A 1" }] }]
            """
        );

        Assert.Equal(["o/s 25 paint stock", "o/s 20 paint stock"], SharesOf(shop));
    }

    [Fact]
    public void Routes_that_exclude_each_other_share_what_the_hungriest_needs()
    {
        // The routes take 3 or 5 of the stock of 6, so the last step has 1 of it, whichever was taken.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: bar, stock: 6, lead_time: 9 }]
            orders:
              - id: o
                steps:
                  - id: way
                    one_of:
                      - steps: [{ id: saw, uses: { bar: 5 }, on: "A 1" }]
                      - steps: [{ id: cut, uses: { bar: 3 }, on: "A 1" }]
                  - { id: last, uses: { bar: 2 }, on: "A 1" }
            """
        );

        string[] expected = ["o/cut 3 bar stock", "o/saw 5 bar stock", "o/last 1 bar stock", "o/last 1 bar bought"];
        Assert.Equal(expected, SharesOf(shop));
    }

    [Fact]
    public void Tenths_add_up_to_the_stock_without_a_shortfall()
    {
        var orders = Enumerable.Range(0, 30).Select(number => $"{{ id: o{number}, product: p }}");
        var shop = Shop.Of(
            $$"""
            services: [A]
            materials: [{ id: oil, stock: 3 }]
            products: [{ id: p, steps: [{ id: s, uses: { oil: 0.1 }, on: "A 1" }] }]
            orders: [{{string.Join(", ", orders)}}]
            """
        );

        Assert.All(SharesOf(shop), share => Assert.EndsWith("0.1 oil stock", share, StringComparison.Ordinal));
    }

    [Fact]
    public void Sub_assembly_is_served_before_the_order_that_is_built_on_it()
    {
        var shop = Shop.Of(Pumps, "materials[bar]={ id: bar, stock: 1.5, lead_time: 9 }", "products[pump].steps[fit].uses.bar=1");

        Assert.Equal(["P/shaft/turn 1.5 bar stock"], SharesOf(shop).Where(share => share.Contains("bar stock")));
    }

    [Fact]
    public void Step_that_has_begun_has_taken_its_materials()
    {
        var shop = Shop.Of(Pumps, "state={ now: 1, running: [{ order: P, step: fit, service: B }] }");

        Assert.Equal(["P 5"], OrdersOf(shop));
        Assert.Empty(SharesOf(shop));
    }

    [Fact]
    public void State_and_pins_can_name_a_made_order()
    {
        const string Turned = "{ order: P/shaft, step: turn, service: A, end: 3 }";
        var underWay = Shop.Of(Pumps, "state={ now: 1, running: [{ order: P/shaft, step: turn, service: A }] }");
        const string Fitting = "{ order: P, step: fit, service: B }";
        var usedUp = Shop.Of(Pumps, $"state={{ now: 4, finished: [{Turned}], running: [{Fitting}] }}");
        var pinned = Shop.Of(Pumps, "pins=[{ order: P/shaft, step: turn, start: 2 }]");

        Assert.Equal(["P/shaft 3", "P 5"], OrdersOf(underWay));
        Assert.Equal(["P/shaft 5", "P 5"], OrdersOf(usedUp));
        Assert.True(Problem.From(pinned.Scenario).Orders[0].Order.Recipe.HasPins);
    }

    [Fact]
    public void Scenario_is_written_as_it_was_stated_whether_its_orders_are_made_or_not()
    {
        const string Optional = "{ id: P, product: pump, quantity: 5, optional: true, decline_cost: 9 }";
        const string Orders = $"orders=[{{ id: Q, product: pump, after: [P] }}, {Optional}]";
        var stated = Shop.Of(Pumps, Orders, "objectives=[cost]").Scenario;
        var expanded = Allotment.Expand(stated);

        Assert.Equal(["P/shaft", "P", "Q"], expanded.Orders.Select(order => order.Id));
        Assert.Equal(["P/shaft", "P", "Q"], Allotment.Expand(expanded).Orders.Select(order => order.Id));
        Assert.Equal(ScenarioFile.ToJson(stated), ScenarioFile.ToJson(expanded));
        Assert.Equal(["Q", "P"], Problem.From(stated).KnownScenario.Orders.Select(order => order.Id));
    }

    [Theory]
    [InlineData("orders[P].after=[P]", "orders[P].after: the orders wait for each other in a cycle: P after P.")]
    [InlineData("orders[P].after=[Q]", "orders[P].after[0]: no order \"Q\".")]
    [InlineData("products[shaft].steps[turn].uses.pump=1", "pump: the bill of materials has a cycle: shaft uses pump uses shaft")]
    [InlineData("products[shaft].steps[turn].uses.barr=1", "uses.barr: no material or product \"barr\". Did you mean \"bar\"?")]
    [InlineData("products[shaft].steps[turn].uses.bar=-1", "products[shaft].steps[turn].uses.bar: -1 is negative.")]
    [InlineData("materials[bar].stock=-1", "materials[bar].stock: -1 is negative.")]
    [InlineData("materials[bar].receipts=[{ at: 2, quantity: -1 }]", "materials[bar].receipts[0].quantity: -1 is negative.")]
    [InlineData("materials[bar].stock=1", "materials[bar]: P/shaft/turn lacks 0.5 of bar, which never comes.")]
    [InlineData("materials[shaft].lead_time=1", "materials[shaft].lead_time: shaft is a product")]
    [InlineData("products[pump].steps[fit].uses.shaft=1e12", "orders[P].quantity: P/shaft would have 5E+12 pieces")]
    [InlineData(
        "orders=[{ id: P, product: pump, quantity: 5 }, { id: P/shaft, product: shaft }]",
        "orders[P].id: P/shaft would make its shaft, but another order has that id."
    )]
    [InlineData(
        "disruptions.urgent_orders=[{ id: rush, product: pump, quantity: 500, at: 1, due_in: 5 }]",
        "materials[bar]: rush/shaft/turn lacks 151.5 of bar, which never comes."
    )]
    public void Bad_input_gets_its_place_and_its_cause(string setting, string message) =>
        Assert.Contains(message, Shop.Errors(Pumps, setting));

    [Fact]
    public void Bill_that_doubles_at_each_of_sixty_levels_is_refused_without_being_made()
    {
        static string Product(string id, int level)
        {
            var uses = level < 60 ? $"uses: {{ a{level + 1}: 1, b{level + 1}: 1 }}, " : "";
            return $$"""{ id: {{id}}{{level}}, steps: [{ id: s, {{uses}}on: "A 1" }] }""";
        }

        var products = Enumerable.Range(0, 61).SelectMany(level => new[] { Product("a", level), Product("b", level) });
        var errors = Shop.Errors($"services: [A]\nproducts: [{string.Join(", ", products)}]\norders: [{{ id: o, product: a0 }}]");

        Assert.Contains("orders: the bills of materials call for orders with more than 200000 steps.", errors);
    }

    private static string[] OrdersOf(Shop shop) =>
        [.. Allotment.Expand(shop.Scenario).Orders.Select(order => FormattableString.Invariant($"{order.Id} {order.Quantity}"))];

    private static string[] SharesOf(Shop shop) =>
        [
            .. from order in Allotment.Expand(shop.Scenario).Orders
            from share in order.Shares
            select FormattableString.Invariant($"{order.Id}/{share.Step} {share.Quantity} {share.Material} {SourceOf(share)}"),
        ];

    private static string SourceOf(MaterialShare share) =>
        share switch
        {
            { MadeBy: { } order } => order,
            { Delivery.Receipt: { } receipt } => $"receipt {receipt}",
            { Delivery: not null } => "bought",
            _ => "stock",
        };
}
