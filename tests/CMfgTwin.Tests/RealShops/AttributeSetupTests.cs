namespace CMfgTwin.Tests;

public class AttributeSetupTests
{
    private const string Press = """
        services:
          - id: P
            attributes: { colour: black, width: 100 }
            setups:
              - { attribute: colour, time: 1, cost: 10 }
              - { attribute: colour, from: black, to: white, time: 3, cost: 50 }
              - { attribute: width, direction: up, time: 0.5, cost: 5 }
        products: [{ id: label, attributes: { width: 120 }, steps: [{ id: s, on: "P 2" }] }]
        orders: [{ id: a, product: label, attributes: { colour: white } }]
        """;

    private const string Colour = "orders[a].attributes.colour=";
    private const string Width = "orders[a].attributes.width=";
    private const string Entry = "services[P].setups[3]=";
    private const string Red = "orders[1]={ id: b, product: label, attributes: { colour: red } }";
    private const string Plain = "orders[1]={ id: b, steps: [{ id: s, options: [{ service: P, time: 1 }] }] }";

    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    public static TheoryData<string> Policies => [.. Policy.Names];

    [Theory]
    [InlineData(3 + 0.5, 55)]
    [InlineData(1 + 0.5, 15, Colour + "red")]
    [InlineData(0.5, 5, Colour + "black")]
    [InlineData(3, 50, Width + "90")] // the order's width prevails, and going down is free
    [InlineData(3, 50, Width + "100.0")]
    [InlineData(3.5, 55, Width + "90", "products[label].steps[s].attributes={ width: 1000 }")] // the step's prevails
    [InlineData(3 + 7, 50, Width + "90", Entry + "{ attribute: width, time: 7 }")]
    [InlineData(3 + 0.5, 55, Entry + "{ attribute: width, time: 7 }")]
    [InlineData(3 + 7, 50, Entry + "{ attribute: width, to: 120.0, time: 7 }")]
    [InlineData(0.5, 5, "services[P].attributes={ width: 100 }")]
    [InlineData(3.5 + 2, 55, Entry + "{ time: 2 }", "services[P].family=paper", "products[label].steps[s].family=foil")]
    [InlineData(3 + 2, 55, "services[P].setups[2].time=[0, 0, 6]", "plan_on=mean")]
    public void A_set_up_is_the_sum_of_its_parts(double time, double cost, params string[] settings)
    {
        var shop = Shop.Of(Press, settings);
        var plan = shop.Plan();

        Assert.Equal((time, cost), (plan.Operations[0].Start, plan.ValueOf(Objective.Cost)));
        Assert.Equal(cost, shop.Keep().Kpis[Kpi.Cost]);
        Assert.Equal(["setup"], shop.Broken(FormattableString.Invariant($"a/s P {time - 0.25}")));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Every_solver_goes_from_black_to_white_by_way_of_red(string solver)
    {
        // Black at 80 is free. Red at 120 takes 1.5, and white at 120 takes 1. So 3 × 2 + 2.5.
        // Any sequence has two changes of colour and one of width up, and all others have more, or black before white.
        var shop = Shop.Of(Press, Red, "orders[2]={ id: c, product: label, attributes: { colour: black, width: 80 } }");

        var plan = SolverCatalog.Create(solver).Solve(Problem.From(shop.Scenario), Budget.Evaluations(3000), seed: 1).Plans[0];

        Assert.Equal([("c", 0), ("b", 3.5), ("a", 6.5)], plan.Operations.Select(step => (step.Order, step.Start)));
        Assert.Empty(PlanChecker.Check(shop.Scenario, plan.Operations).Findings);
    }

    [Fact]
    public void A_step_without_attributes_leaves_the_unit_as_it_was()
    {
        var ran = Shop.Of(Press, Plain).Planned("b/s P", "a/s P").Keep();

        Assert.Equal((0, 1 + 3.5), (ran.Ran("b/s").Start, ran.Ran("a/s").Start));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void An_urgent_order_gets_its_set_up_under_every_policy(string policy)
    {
        // The first order is done at 5.5. From white at 120 to green at 150 takes 1.5.
        var urgent = "disruptions.urgent_orders=[{ id: u, at: 9, product: label, attributes: { colour: green, width: 150 } }]";

        Assert.Equal(("P", 10.5, 12.5), Shop.Of(Press, urgent).Under(policy).Ran("u/s"));
    }

    [Fact]
    public void A_running_shop_is_set_up_for_its_last_step()
    {
        var state = "state={ now: 5, finished: [{ order: b, step: s, service: P, start: 2, end: 4 }] }";

        Assert.Equal(5 + 1, Shop.Of(Press, Red, state).Keep().Ran("a/s").Start);
    }

    [Theory]
    [InlineData("'product':'label','attributes':{'colour':'teal','width':133}", 1.5)]
    [InlineData("'product':'label','attributes':{'colour':'white','width':7}", 0)]
    public void An_order_that_arrives_live_may_bring_new_values(string keys, double setup)
    {
        var live = new FollowedShop(Shop.Of(Press)).Hear(
            "'at':4,'type':'step_started','order':'a','step':'s','service':'P'",
            $"'at':5,'type':'order_arrived','order':{{'id':'n',{keys}}}"
        );

        Assert.Equal([$"n/s P {6 + setup}"], live.Plan());
    }

    [Fact]
    public void An_order_that_arrives_live_may_bring_a_new_family()
    {
        var shop = Shop.Of(
            """
            services: [{ id: P, setups: [{ time: 3 }] }]
            orders: [{ id: a, steps: [{ id: s, family: steel, on: "P 2" }] }]
            """
        );

        var live = new FollowedShop(shop).Hear(
            "'at':0,'type':'step_started','order':'a','step':'s','service':'P'",
            "'at':1,'type':'order_arrived','order':{'id':'n','steps':"
                + "[{'id':'s','family':'tin','options':[{'service':'P','time':1}]}]}"
        );

        Assert.Equal(["n/s P 5"], live.Plan());
    }

    [Fact]
    public async Task Uncertain_parts_are_long_or_short_together()
    {
        // Uniform to 6 and uniform to 2 make one that is uniform to 8, with a standard deviation of 8 / √12.
        // Independent parts would have √(40 / 12), which is 1.83.
        var shop = Shop.Of(Press, "services[P].setups[1].time=[0, 6]", "services[P].setups[2].time=[0, 2]");

        var makespan = (await shop.Study(4000)).Kpis[Kpi.Makespan];

        makespan.IsNear(4 + 2);
        Assert.Equal(8 / Math.Sqrt(12), makespan.Sd.Value, tolerance: 0.07);
    }

    [Theory]
    [InlineData(0.5, 1 + 4 + 2 - 0.5)] // nothing is known yet
    [InlineData(3, (4 + 2 * 11) / 3.0 - 3)] // from 9 to 13 is twice as likely as from 3 to 5
    [InlineData(7, (9 + 13) / 2.0 - 7)]
    public void What_is_left_of_an_uncertain_sum_follows_from_its_draws(double elapsed, double left)
    {
        // With a draw u, the sum is 1 + 8u below u = ½, and 5 + 8u above. So it is uniform on 1 to 5 and 9 to 13.
        var sum = LockstepEstimate.Of([1, Estimate.Uniform(0, 8), Estimate.Empirical([0, 4])]);

        Assert.Equal(left, sum.MeanRemaining(elapsed), 1e-6);
    }

    [Theory]
    [InlineData("steps[s].attributes: a/s has a width but no colour", "orders[a].attributes={}")]
    [InlineData("a/s has a colour but no family", Entry + "{ time: 2 }")]
    [InlineData("\"color\", which no set-up names. Did you mean \"colour\"?", "orders[a].attributes={ color: red }")]
    [InlineData("the width of a/s is \"wide\"", Width + "wide")]
    [InlineData("services[P].attributes: the width of P is \"1 m\"", "services[P].attributes.width=1 m")]
    [InlineData("setups[3]: there is another set-up for width going up", Entry + "{ attribute: width, direction: up, time: 1 }")]
    [InlineData("setups[3].direction: a family goes neither up nor down", Entry + "{ direction: up, time: 1 }")]
    [InlineData("in place of from and to", Entry + "{ attribute: width, direction: down, from: 5, time: 1 }")]
    [InlineData("no direction \"left\"", Entry + "{ attribute: width, direction: left, time: 1 }")]
    public void Bad_input_is_named(string message, params string[] settings) =>
        Assert.Contains(message, Shop.Errors(Press, settings));

    [Fact]
    public void A_table_of_setups_may_use_the_keys_as_headings()
    {
        // From 100 to 120 is up, which takes half an hour. Down is forbidden, so b cannot follow a: 1 + 0.5 + 1.
        using var workspace = new Workspace();
        workspace.Write("orders.csv", "id,product,setup_attributes\na,label,width: 120\nb,label,width: 100\n");
        workspace.Write("routes.csv", "product,step,service,time\nlabel,s,P,1\n");
        var setups = "service,attribute,direction,time,forbidden\nP,width,up,0.5,\nP,width,down,,yes\n";
        var path = workspace.Write("setups.csv", setups);

        Assert.Equal(2.5, new Shop(ScenarioFile.Read(Path.GetDirectoryName(path))).Keep().Makespan());
    }

    [Theory]
    [InlineData("setup_attributes", "colour=white; width=120", 3.5)]
    [InlineData("setup_attributes", "\"colour: white, width: 90\"", 3)]
    [InlineData("attributes", "heavy", 0)] // the first release passed over such a column
    [InlineData("setup_attribute", "heavy", 0)]
    public void A_cell_holds_the_attributes(string heading, string cell, double setup)
    {
        using var workspace = new Workspace();
        workspace.Write("orders.csv", $"id,product,{heading}\na,label,{cell}\n");
        var path = workspace.Write(
            "shop.yaml",
            Press[..Press.IndexOf("products", StringComparison.Ordinal)]
                + "products: [{ id: label, steps: [{ id: s, options: [{ service: P, time: 2 }] }] }]\norders: orders.csv"
        );

        Assert.Equal(setup + 2, new Shop(ScenarioFile.Read(path)).Keep().Makespan());
    }
}
