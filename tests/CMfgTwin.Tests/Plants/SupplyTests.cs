namespace CMfgTwin.Tests;

public sealed class SupplyTests
{
    /// <summary>
    /// Of 5 shafts 2 are in stock. The other 3 need 6 of bar, so they wait for the receipt, expected at 10, and take until 13.
    /// The pumps are fitted from 13 to 23.
    /// </summary>
    private const string Pumps = """
        services: [A, B]
        materials:
          - { id: bar, stock: 4, receipts: [{ at: [4, 16], quantity: 6 }] }
          - { id: shaft, stock: 2 }
        products:
          - { id: shaft, steps: [{ id: turn, uses: { bar: 2 }, on: "A 1" }] }
          - { id: pump, steps: [{ id: fit, uses: { shaft: 1 }, on: "B 2" }] }
        orders: [{ id: P, product: pump, quantity: 5, due: 20, weight: 2 }]
        objectives: [makespan]
        """;

    private const string Chain = """
        services: [A, B]
        orders:
          - { id: second, after: [first], due: 9, steps: [{ id: s, on: "B 2" }] }
          - { id: first, steps: [{ id: s, on: "A 3" }, { id: t, on: "A 1" }] }
        """;

    public static TheoryData<string> Policies => ["keep", "reschedule", "repair", "drift", "first-come", "earliest-due"];

    [Fact]
    public void Plan_waits_for_the_receipt_and_the_sub_assembly_and_says_what_feeds_what()
    {
        var plan = Shop.Of(Pumps).Plan();

        Supply[] expected =
        [
            new("P/shaft", "turn", "bar", 4, SupplySource.Stock),
            new("P/shaft", "turn", "bar", 2, SupplySource.Receipt) { Receipt = 1, At = 10 },
            new("P", "fit", "shaft", 2, SupplySource.Stock),
            new("P", "fit", "shaft", 3, SupplySource.Order) { MadeBy = "P/shaft", At = 13 },
        ];
        Assert.Equal(expected, plan.Supplies);
        Assert.Equal(new ObjectiveValue(17, 23, 29), plan.Objectives[Objective.Makespan]);
    }

    [Fact]
    public void Made_order_adds_nothing_to_lateness_or_flow_time()
    {
        // P is 3 late and takes 23, and each counts twice by its weight.
        var shop = Shop.Of(Pumps, "objectives=[flow_time, tardiness, late_orders]");
        var (plan, kpis) = (shop.Plan(), shop.Keep(Future.Nominal).Kpis);

        double[] expected = [46, 6, 1];
        Assert.Equal(expected, shop.Scenario.Objectives.Select(plan.ValueOf));
        Assert.Equal(expected, shop.Scenario.Objectives.Select(objective => kpis[objective.ToKpi()].Value));
        Assert.Equal(expected, PlanChecker.Check(shop.Scenario, plan.Operations).Objectives.Values);
    }

    [Fact]
    public void Shortfall_comes_its_lead_time_after_now()
    {
        // Bought at 3, the bar is there at 10; then as before.
        var shop = Shop.Of(Pumps, "materials[bar]={ id: bar, lead_time: 7 }", "state.now=3");

        Assert.Equal(new Supply("P/shaft", "turn", "bar", 6, SupplySource.Purchase) { At = 10 }, shop.Plan().Supplies[0]);
        Assert.Equal(23, shop.Keep().Makespan());
    }

    [Fact]
    public void Overdue_receipt_is_expected_and_drawn_given_that_it_has_not_come()
    {
        // At 12 it is uniform from 12 to 16.
        var shop = Shop.Of(Pumps, "state.now=12");

        Assert.Equal(14 + 13, shop.Plan().Nominal(Objective.Makespan));
        Assert.Equal(14 + 13, shop.Keep(Future.Nominal).Makespan());
        Assert.InRange(shop.Keep().Makespan().Value, 12.001 + 13, 16 + 13);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Order_starts_once_those_that_it_comes_after_are_complete(string policy) =>
        Assert.Equal(("B", 4, 6), Shop.Of(Chain).Under(policy).Ran("second/s"));

    [Fact]
    public void Awaited_order_is_complete_only_at_its_destination()
    {
        // first leaves the origin at 0, is worked from 1 to 5, and arrives at 6. The parts of second have travelled meanwhile.
        var shop = Shop.Of(Chain, "logistics={ origin: in, destination: out, default: { time: 1 } }");

        Assert.Equal(("B", 6, 8), shop.Keep().Ran("second/s"));
        Assert.Equal(9, shop.Plan().Nominal(Objective.Makespan));
    }

    [Fact]
    public async Task Late_receipt_under_a_sub_assembly_makes_the_customers_order_late()
    {
        // P ends 13 after the receipt, which is uniform from 4 to 16. It is on time if that comes by 7: a chance of 1 in 4.
        // Its mean lateness is 9 × 9 / 2 / 12, and counts twice.
        var result = await Shop.Of(Pumps).Study(2000);

        result.Kpis[Kpi.Makespan].IsNear(23);
        result.Kpis[Kpi.OnTime].IsNear(0.25);
        result.Kpis[Kpi.Tardiness].IsNear(2 * 81.0 / 24);
    }

    [Fact]
    public void All_that_a_receipt_feeds_get_it_at_one_instant_under_every_policy()
    {
        var shop = Shop.Of(
            """
            services: [A, B]
            materials: [{ id: bar, receipts: [{ at: [4, 16], quantity: 2 }] }]
            orders:
              - { id: a, steps: [{ id: s, uses: { bar: 1 }, on: "A 1" }] }
              - { id: b, steps: [{ id: s, uses: { bar: 1 }, on: "B 1" }] }
            """
        );

        var traces = new[] { "keep", "reschedule", "first-come" }.Select(policy => shop.Under(policy).Trace).ToList();

        var start = Assert.Single(traces.SelectMany(trace => trace.Operations).Select(operation => operation.Start).Distinct());
        Assert.All(traces.SelectMany(trace => trace.Supplies), supply => Assert.Equal(start, supply.At));
        Assert.NotEqual(10, start);
    }

    [Fact]
    public void Late_delivery_is_news_at_the_instant_for_which_it_was_expected()
    {
        // It comes at 2 or at 18, and is expected at 10. The plan keeps A for a, which is due at 11. Once it has not come at 10,
        // a new plan lets b go first, from 10 to 15. The kept plan leaves b waiting until a is done at 19.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: bar, receipts: [{ at: { empirical: [2, 18] }, quantity: 1 }] }]
            orders:
              - { id: a, due: 11, steps: [{ id: s, uses: { bar: 1 }, on: "A 1" }] }
              - { id: b, release: 9, due: 16, steps: [{ id: s, on: "A 5" }] }
            objectives: [tardiness]
            """
        );
        var late = Enumerable.Range(0, 20).First(number => shop.Keep(number).Ran("a/s").Start == 18);

        var replanned = shop.Reschedule(late);

        Assert.Equal(("A", 19, 24), shop.Keep(late).Ran("b/s"));
        Assert.Equal(("A", 10, 15), replanned.Ran("b/s"));
        Assert.Equal(new TracedNotice(10, "A delivery of bar is late"), Assert.Single(replanned.Trace.Notices));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Order_that_comes_after_a_cancelled_one_is_unfinished(string policy)
    {
        var replication = Shop.Of(Chain, "disruptions.cancellations=[{ order: first, at: 2 }]").Under(policy);

        Assert.Equal(1, replication.Kpis[Kpi.Unfinished]);
        Assert.Empty(replication.Trace.Operations);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Sub_assembly_that_cannot_be_made_leaves_one_order_unfinished(string policy) =>
        Assert.Equal(1, Shop.Of(Pumps, "disruptions.outages=[{ service: A, at: 1 }]").Under(policy).Kpis[Kpi.Unfinished]);

    [Fact]
    public void Order_goes_on_when_its_sub_assembly_can_be_made_by_a_service_that_joins()
    {
        // C comes at 30 and turns until 33.
        var shop = Shop.Of(
            Pumps,
            "services=[A, B, C]",
            "products[shaft].steps[turn].options=[{ service: A, time: 1 }, { service: C, time: 1 }]",
            "disruptions={ outages: [{ service: A, at: 1 }], joins: [{ service: C, at: 30 }] }"
        );

        Assert.Equal(43, shop.Reschedule().Makespan());
    }

    [Fact]
    public void Cancelled_order_takes_its_made_orders_with_it()
    {
        var trace = Shop.Of(Pumps, "disruptions.cancellations=[{ order: P, at: 11 }]").Keep(Future.Nominal).Trace;

        Assert.All(trace.Orders, order => Assert.True(order.IsCancelled));
        Assert.Equal((10, 11), (Assert.Single(trace.LostWork).Start, trace.LostWork[0].End));
    }

    [Theory]
    [InlineData(10, 10)]
    [InlineData(30, 20)]
    public void Optional_order_is_declined_with_its_made_orders_or_pays_for_them(double declineCost, double cost)
    {
        // The pumps cost 5 and their shafts 15.
        var shop = Shop.Of(
            Pumps,
            "products[pump].steps[fit].options[0].cost=1",
            "products[shaft].steps[turn].options[0].cost=5",
            $"orders=[{{ id: P, product: pump, quantity: 5, optional: true, decline_cost: {declineCost} }}]",
            "objectives=[cost]"
        );

        var plan = shop.Plan();

        Assert.Equal(cost, plan.Nominal(Objective.Cost));
        Assert.Equal(cost == declineCost ? ["P"] : [], plan.Declined);
        Assert.Equal(cost, shop.Keep().Kpis[Kpi.Cost]);
    }

    [Fact]
    public void Made_order_for_one_of_the_planners_routes_is_awaited_on_the_other_too()
    {
        // The seal is cut until 4. Gluing needs none, but goes from 4 to 5 all the same; the test follows until 6.
        var shop = Shop.Of(
            """
            services: [A, B]
            products: [{ id: seal, steps: [{ id: cut, on: "A 4" }] }]
            orders:
              - id: o
                steps:
                  - id: way
                    one_of:
                      - steps: [{ id: screw, uses: { seal: 1 }, on: "B 3" }]
                      - steps: [{ id: glue, on: "B 1" }]
                  - { id: test, on: "A 1" }
            """
        );

        Assert.Equal(6, shop.Plan().Nominal(Objective.Makespan));
        Assert.Equal(("B", 4, 5), shop.Keep().Ran("o/glue"));
        Assert.Empty(shop.Plan().Supplies);
    }

    [Fact]
    public void Kept_plan_brings_a_made_order_forward_when_chance_picks_the_route_that_needs_it()
    {
        // A was to pack before it cuts the spare seal. A repair needs that seal: it is cut from 1 to 5, and fitted until 7.
        var shop = Shop.Of(
            """
            services: [A, B]
            products: [{ id: seal, steps: [{ id: cut, on: "A 4" }] }]
            orders:
              - id: o
                steps:
                  - { id: test, on: "B 1" }
                  - id: way
                    one_of:
                      - { chance: 0.6, steps: [] }
                      - { chance: 0.4, steps: [{ id: mend, uses: { seal: 1 }, on: "B 2" }] }
                  - { id: pack, on: "A 1" }
            """
        );
        Operation[] turns = [new("o", "test", "B", 0), new("o", "pack", "A", 1), new("o/seal", "cut", "A", 2)];
        var plan = Plan.From(Problem.From(shop.Scenario), turns);

        var runs = Enumerable.Range(0, 20).Select(number => Replication.Run(plan, Policy.Keep, seed: 1, number));

        Assert.Equal(("A", 7, 8), runs.First(run => run.Trace.Supplies.Count > 0).Ran("o/pack"));
    }

    [Fact]
    public void Optional_order_that_another_comes_after_is_taken()
    {
        var shop = Shop.Of(Chain, "orders[first].optional=true", "orders[first].decline_cost=0", "objectives=[makespan, cost]");

        Assert.Empty(shop.Plan().Declined);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Urgent_orders_get_what_is_left_when_they_arrive(string policy)
    {
        // P leaves 4 of bar. rush#1 comes at 40 and takes them, for 2 shafts. rush#2 comes at 60 and must buy its own, until 67.
        var shop = Shop.Of(
            Pumps,
            "materials[bar].lead_time=7",
            "disruptions.urgent_orders=[{ id: rush, product: pump, quantity: 2, at: 40, every: 20, until: 60, due_in: 10 }]"
        );

        var replication = shop.Under(policy);

        Assert.Equal(("B", 42, 46), replication.Ran("rush#1/fit"));
        Assert.Equal(("A", 67, 69), replication.Ran("rush#2/shaft/turn"));
        Assert.Equal(("B", 69, 73), replication.Ran("rush#2/fit"));
    }

    [Fact]
    public async Task Order_of_a_stream_is_unfinished_once_its_material_is_used_up()
    {
        var shop = Shop.Of(
            Pumps,
            "disruptions.urgent_orders=[{ id: rush, product: pump, quantity: 2, at: 40, every: 20, until: 60, due_in: 10 }]"
        );

        var result = await shop.Study(4);

        Assert.Equal(1, result.Kpis[Kpi.Unfinished].Mean);
        Assert.Equal(["P/shaft", "P", "rush#1", "rush#2"], result.Orders.Select(order => order.Id));
    }

    [Fact]
    public void Rule_by_due_date_ranks_a_made_order_by_its_customers_date()
    {
        var shop = Shop.Of(
            Pumps,
            "materials[bar].stock=10",
            "orders=[{ id: other, due: 50, steps: [{ id: s, options: [{ service: A, time: 4 }] }] },"
                + " { id: P, product: pump, quantity: 5, due: 20 }]"
        );

        Assert.Equal(("A", 0, 3), shop.Under("earliest-due").Ran("P/shaft/turn"));
    }

    [Fact]
    public void First_come_counts_from_when_a_step_has_its_material()
    {
        // A is busy until 5. By then b has waited since 2, and a only since 3.
        var shop = Shop.Of(
            """
            services: [A]
            materials: [{ id: bar, lead_time: 3 }]
            orders:
              - { id: long, steps: [{ id: s, on: "A 5" }] }
              - { id: a, steps: [{ id: s, uses: { bar: 1 }, on: "A 1" }] }
              - { id: b, release: 2, steps: [{ id: s, on: "A 1" }] }
            """
        );

        Assert.Equal(("A", 5, 6), shop.Under("first-come").Ran("b/s"));
    }

    [Theory]
    [InlineData("2026-03-02T10:00", 10)]
    [InlineData("[2026-03-02T04:00, 2026-03-03]", 14)]
    [InlineData("{ pert: { low: 2026-03-02T04:00, mode: 10, high: 2026-03-02T16:00 } }", 10)]
    public void Receipt_may_come_at_a_date(string at, double expected)
    {
        var shop = Shop.Of(Pumps, "start=2026-03-02T00:00", "materials[bar].receipts[0].at=" + at);

        Assert.Equal(expected, shop.Scenario.Materials[0].Receipts[0].At.Nominal, precision: 9);
    }

    [Fact]
    public async Task Results_list_the_supplies_and_their_folder_can_be_run_again()
    {
        using var workspace = new Workspace();
        var (file, folder) = (workspace.Write("pumps.yaml", Shop.Expand(Pumps)), workspace.PathOf("out"));

        var planned = await workspace.Run("plan", file, "--out", folder);
        await workspace.Run("report", folder, "--workbook");
        var simulated = await workspace.Run("simulate", folder, "--plan", Path.Combine(folder, "plans.json"), "--json");

        Assert.Matches(@"P/shaft +turn +bar +receipt 1 +2 +10 +10", planned.Output);
        Assert.Contains("P,fit,,shaft,3,order,,P/shaft,13,", File.ReadAllText(Path.Combine(folder, "supplies.csv")));
        Assert.Contains("\"made_by\": \"P/shaft\"", File.ReadAllText(Path.Combine(folder, "plans.json")));
        Assert.Contains("Which supply feeds which order", File.ReadAllText(Path.Combine(folder, "report.html")));
        Assert.Contains("\"source\": \"receipt\"", simulated.Output);
    }
}
