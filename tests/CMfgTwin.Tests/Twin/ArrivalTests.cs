namespace CMfgTwin.Tests;

public sealed class ArrivalTests
{
    private const string OneProduct = """
        services: [A]
        products: [{ id: p, steps: [{ id: s, on: "A 2" }] }]
        disruptions: { arrivals: [{ id: new, at: 1, every: 3, until: 7, products: { p: 1 }, quantity: 2 }] }
        """;

    private const string Mixed = """
        services: [A, B]
        products:
          - { id: p, steps: [{ id: s, on: "A [0.1, 0.3] | B [0.2, 0.4]" }] }
          - id: q
            steps:
              - { id: s, on: "B 0.1" }
              - { id: maybe, one_of: [{ chance: 0.3, steps: [{ id: t, on: "A 0.2" }] }, { chance: 0.7, steps: [] }] }
        orders: [{ id: o, product: p, quantity: 20, due: 9 }]
        wait_between: [0, 1]
        disruptions:
          arrivals:
            - id: new
              every: { exponential: { mean: 1 } }
              until: 8
              products: { p: 3, q: 1 }
              quantity: [1, 9]
              due_in: [2, 6]
          urgent_orders: [{ id: rush, product: p, at: 3, due_in: 1 }]
          outages: [{ service: A, at: 2, duration: 1 }]
        objectives: [tardiness]
        study: { replan_evaluations: 50 }
        """;

    public static TheoryData<string> Policies => [.. Policy.Names];

    [Fact]
    public void Shop_without_orders_does_those_that_arrive()
    {
        // Two pieces take 4 h, and orders come at 1, 4 and 7: they end at 5, 9 and 13, after 4, 5 and 6 h.
        var future = Shop.Of(OneProduct).Under("first-come");

        Assert.Equal(
            [("new#1", 1, 5), ("new#2", 4, 9), ("new#3", 7, 13)],
            future.Trace.Orders.Select(order => (order.Id, order.Release, order.Completion.Value))
        );
        Assert.All(future.Trace.Orders, order => Assert.True(order is { IsUrgent: false, Due: null, Product: "p", Quantity: 2 }));
        Assert.Equal(5, future.Kpis[Kpi.FlowTime]);
        Assert.Null(future.Kpis[Kpi.OnTime]);
        Assert.Empty(future.Trace.Notices);
    }

    [Fact]
    public void Under_keep_an_arrival_goes_behind_the_planned_work_and_an_urgent_order_ahead_of_it()
    {
        // A idles until a/t is ready at 4. The arrival would be ready at 1, but must not make a or b wait.
        var shop = Shop.Of(
                """
                services: [A, B]
                products: [{ id: p, steps: [{ id: s, on: "A 5" }] }]
                orders:
                  - { id: a, steps: [{ id: s, on: "B 4" }, { id: t, on: "A 2" }] }
                  - { id: b, steps: [{ id: s, on: "A 1" }] }
                disruptions:
                  arrivals: [{ id: new, at: 1, products: { p: 1 } }]
                  urgent_orders: [{ id: rush, at: 5, steps: [{ id: s, on: "A 3" }] }]
                """
            )
            .Planned("a/s B", "a/t A", "b/s A");

        var future = shop.Keep();

        Assert.Equal(("A", 4, 6), future.Ran("a/t"));
        Assert.Equal(("A", 6, 9), future.Ran("rush/s"));
        Assert.Equal(("A", 9, 10), future.Ran("b/s"));
        Assert.Equal(("A", 10, 15), future.Ran("new/s"));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_policy_meets_the_same_orders_and_completes_them(string policy)
    {
        static IEnumerable<TracedOrder> Terms(Replication future) =>
            future.Trace.Orders.Select(order => order with { Completion = null });

        var shop = Shop.Of(Mixed);
        var future = shop.Under(policy);

        Assert.Equal(Terms(shop.Under("first-come")), Terms(future));
        Assert.True(future.Trace.Orders.Count > 4);
        Assert.Equal(0, future.Kpis[Kpi.Unfinished]);
    }

    [Fact]
    public void Draws_follow_the_mix_and_the_estimates_however_the_mix_is_ordered()
    {
        static TracedOrder[] OrdersOf(string mix) =>
            [
                .. Shop.Of(Mixed, "disruptions.arrivals[new].until=1200", $"disruptions.arrivals[new].products={mix}")
                    .Under("first-come")
                    .Trace.Orders.Where(order => order.Id.Contains('#')),
            ];

        var orders = OrdersOf("{ p: 3, q: 1 }");
        var error = 4 / Math.Sqrt(orders.Length);

        // The deviations: √1200 for a Poisson count, √(¾ × ¼) for the product, and width / √12 for the ranges.
        Assert.Equal(1200, orders.Length, tolerance: 4 * Math.Sqrt(1200));
        Assert.Equal(0.75, orders.Average(order => order.Product == "p" ? 1 : 0), tolerance: 0.44 * error);
        Assert.Equal(5, orders.Average(order => order.Quantity.Value), tolerance: 2.4 * error);
        Assert.Equal(4, orders.Average(order => order.Due.Value - order.Release), tolerance: 1.2 * error);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9], orders.Select(order => order.Quantity.Value).Distinct().Order());
        Assert.Equal(orders, OrdersOf("{ q: 1, p: 3 }"));
    }

    [Fact]
    public void Quantity_with_fractions_is_not_rounded()
    {
        var orders = Shop.Of(OneProduct, "disruptions.arrivals[new].quantity=[1.25, 1.75]").Keep().Trace.Orders;

        Assert.All(orders, order => Assert.InRange(order.Quantity.Value, 1.25, 1.75));
    }

    [Theory]
    [InlineData("mode")]
    [InlineData("mean")]
    public void Due_factor_counts_the_mean_work_of_the_quickest_options_by_their_chances(string planOn)
    {
        // Two pieces: s takes a mean of (1 + 1 + 4) / 3 = 2 each on A, and t adds 0.25 × 2 × 4. So 3 × 6 h after 1.
        var shop = Shop.Of(
            $$"""
            plan_on: {{planOn}}
            services: [A, B]
            products:
              - id: p
                steps:
                  - { id: s, on: "A [1, 1, 4] | B 3" }
                  - { id: maybe, one_of: [{ chance: 0.25, steps: [{ id: t, on: "A 4" }] }, { chance: 0.75, steps: [] }] }
            disruptions: { arrivals: [{ id: new, at: 1, products: { p: 1 }, quantity: 2, due_factor: 3 }] }
            """
        );

        Assert.Equal(19, Assert.Single(shop.Keep().Trace.Orders).Due);
    }

    [Fact]
    public void Stream_with_a_past_goes_on_from_its_last_listed_order()
    {
        var shop = Shop.Of(OneProduct, "orders=[{ id: 'new#2', product: p, release: 3.5 }]", "state.now=5");

        Assert.Equal([("new#2", 3.5), ("new#3", 6.5)], shop.Keep().Trace.Orders.Select(order => (order.Id, order.Release)));
    }

    [Fact]
    public void Arrival_takes_materials_and_has_its_parts_made()
    {
        // The bar comes 3 h after the order. Its two pins then take 2 h, and the assembly 2 h.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: bar, lead_time: 3 }]
            products:
              - { id: pin, steps: [{ id: s, uses: { bar: 1 }, on: "A 1" }] }
              - { id: p, steps: [{ id: s, uses: { pin: 1 }, on: "A 1" }] }
            disruptions: { arrivals: [{ id: new, at: 1, every: 9, until: 2, products: { p: 1 }, quantity: 2 }] }
            """
        );

        Assert.All(
            [shop.Keep(), shop.Under("first-come")],
            future => Assert.Equal([6, 8], future.Trace.Orders.Select(order => order.Completion.Value))
        );
    }

    [Fact]
    public async Task Study_lists_arrivals_under_their_stream_and_not_as_urgent()
    {
        var result = await Shop.Of(OneProduct, "disruptions.arrivals[new].due_in=5").Study(3);

        // They take 4, 5 and 6 h.
        Assert.Equal([1, 1, 0], result.Orders.Select(order => order.OnTime.Mean));
        Assert.All(result.Orders, order => Assert.True(order is { Stream: "new", IsUrgent: false }));
    }

    [Theory]
    [InlineData("first-come")]
    [InlineData("keep")]
    public async Task Listed_orders_fare_the_same_in_futures_that_end_with_them(string name)
    {
        var shop = Shop.Of(Mixed, "disruptions.arrivals[new].until=40");
        var (plan, policy) = (shop.Plan(), Policy.Named(name, new MemeticSolver()));
        async Task<PolicyResult> Study(bool isCut)
        {
            var study = new Study(shop.Scenario, plan) { Replications = 9, Policies = [policy], EndsWithListedOrders = isCut };
            return (await study.RunAsync(TestContext.Current.CancellationToken)).Results[0];
        }

        var (whole, cut) = (await Study(isCut: false), await Study(isCut: true));

        Assert.Equal(whole.Orders[0].Completion, Assert.Single(cut.Orders).Completion);
        Assert.True(cut.Kpis[Kpi.Makespan].Max < whole.Kpis[Kpi.Makespan].Min);
    }

    [Fact]
    public void Period_of_a_shop_without_orders_is_a_tenth_of_the_time_for_which_they_arrive()
    {
        // One order of 25 h is open at 10 and at 20.
        var shop = Shop.Of(OneProduct, "disruptions.arrivals=[{ id: n, at: 1, every: 200, until: 100, products: { p: 1 } }]");
        var longer = shop with { Scenario = shop.Scenario.WithOffers(offer => offer with { Time = 25 }) };

        Assert.Equal([10, 20], longer.Under("periodic").Trace.Replans.Select(replan => replan.At));
    }

    [Fact]
    public async Task One_machine_with_random_arrivals_has_the_flow_time_of_its_queueing_formula()
    {
        // M/M/1 with λ = 0.5 and μ = 1: W = 1 / (μ − λ). The empty start takes less than 0.01 off.
        var shop = Shop.Of(
            """
            services: [A]
            products: [{ id: p, steps: [{ id: s, on: "A { exponential: { mean: 1 } }" }] }]
            disruptions: { arrivals: [{ id: new, every: { exponential: { mean: 2 } }, until: 1500, products: { p: 1 } }] }
            """
        );
        var study = new Study(shop.Scenario, shop.Plan()) { Replications = 20, Policies = [DispatchRule.All[0]] };

        (await study.RunAsync(TestContext.Current.CancellationToken)).Results[0].Kpis[Kpi.FlowTime].IsNear(2);
    }

    [Fact]
    public void Checker_finds_an_order_that_the_stream_cannot_bring()
    {
        var shop = Shop.Of(OneProduct);
        var trace = shop.Keep().Trace;
        var changed = trace with { Orders = [.. trace.Orders.Select(order => order with { Quantity = 3 })] };

        Assert.Contains(PlanChecker.Check(shop.Scenario, changed).Findings, finding => finding.Rule == "arrival");
    }

    [Theory]
    [InlineData("disruptions.arrivals[new].products={ pp: 1 }", "no product \"pp\". Did you mean \"p\"?")]
    [InlineData("disruptions.arrivals[new].products={ p: 0 }", "no product can come")]
    [InlineData("disruptions.arrivals[new].products={ p: -1 }", "-1 is negative")]
    [InlineData("disruptions.arrivals[new].quantity=[0, 4]", "could have no pieces")]
    [InlineData("disruptions.arrivals[new].quantity=1e9", "Use a larger time unit")]
    [InlineData("disruptions.arrivals[new].due_factor=-2", "-2 is negative")]
    [InlineData("disruptions.arrivals=[{ id: n, at: 1, products: { p: 1 }, due_in: 1, due_factor: 2 }]", "Keep one of the two")]
    [InlineData("disruptions.arrivals=[{ id: n, every: 1, products: { p: 1 } }]", "the stream never ends")]
    [InlineData("disruptions.arrivals[new].until=6000001", "about 2000000 orders would come")]
    [InlineData("disruptions.cancellations=[{ order: new, at: 3 }]", "new is a stream of orders")]
    [InlineData("orders=[{ id: new, product: p }]", "there is another order \"new\"")]
    [InlineData("orders=[{ id: 'new#1', product: p }]", "would share a name")]
    [InlineData("orders=[{ id: o, product: p, after: new }]", "new is unknown until it comes")]
    [InlineData("services=[{ id: A, batch: 1 }]", "new (p)/s fits no batch")]
    public void Bad_stream_is_refused_with_its_cause(string setting, string cause) =>
        Assert.Contains(cause, Shop.Errors(OneProduct, setting));
}
