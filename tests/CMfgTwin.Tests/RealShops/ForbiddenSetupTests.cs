namespace CMfgTwin.Tests;

public class ForbiddenSetupTests
{
    // White must not follow black. Going by way of grey takes 5 h more, and white is late by then.
    private const string Paint = """
        services:
          - id: P
            family: black
            setups: [{ from: black, to: white, forbidden: true }, { from: black, to: grey, time: 5 }]
        orders:
          - { id: w, due: 1, steps: [{ id: s, family: white, on: "P 1" }] }
          - { id: g, steps: [{ id: s, family: grey, on: "P 2" }] }
        objectives: [tardiness]
        limits: { makespan: 100 }
        """;

    private const string NoGrey = "orders[g].steps[s].family=black";

    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    public static TheoryData<string> Policies => [.. Policy.Names];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Every_solver_goes_round_it_even_if_that_misses_a_deadline(string solver)
    {
        var plan = Solve(solver, Shop.Of(Paint, "orders[w].deadline=1")).Plans[0];

        Assert.Equal([("g", 5), ("w", 7)], plan.Operations.Select(step => (step.Order, step.Start)));
        Assert.Equal("orders[w].deadline", Assert.Single(plan.Breaches).Key);
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void One_that_cannot_be_avoided_is_a_missed_limit(string solver)
    {
        var breach = Assert.Single(Solve(solver, Shop.Of(Paint, NoGrey)).Plans[0].Breaches);

        Assert.Equal(("services[P].setups[0].forbidden", 0, 1), (breach.Key, breach.Limit, breach.Value));
    }

    [Fact]
    public async Task The_command_then_ends_with_code_3()
    {
        using var workspace = new Workspace();

        var result = await workspace.Run("plan", workspace.Write("shop.yaml", Shop.Expand(Paint)), "--set", NoGrey);

        Assert.Equal(3, result.Code);
        Assert.Contains("services[P].setups[0].forbidden", result.Output + result.Error);
    }

    [Fact]
    public void The_checker_finds_one()
    {
        Assert.Equal(["limit"], Shop.Of(Paint).Broken("w/s P 0", "g/s P 1"));
        Assert.Empty(Shop.Of(Paint).Broken("g/s P 5", "w/s P 7"));
    }

    [Fact]
    public void The_default_solver_finds_the_one_allowed_sequence_of_forty_steps()
    {
        // The width may only go down. The due dates ask for a quite different sequence.
        var widths = Enumerable.Range(0, 40).Select(order => order * 17 % 40).ToList();
        var orders = widths.Select(
            (width, due) => $"{{ id: {width}, due: {due}, attributes: {{ width: {width} }}, steps: [{{ id: s, on: \"P 1\" }}] }}"
        );
        var shop = Shop.Of(
            $$"""
            services: [{ id: P, setups: [{ attribute: width, direction: up, forbidden: true }] }]
            orders: [{{string.Join(", ", orders)}}]
            objectives: [tardiness]
            """
        );

        var plan = shop.Solve(20_000).Plans[0];

        Assert.Equal(widths.OrderDescending().Select(width => $"{width}"), plan.Operations.Select(step => step.Order));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void Under_every_policy_an_urgent_order_waits_for_an_allowed_turn(string policy)
    {
        // Black runs until 2, so the urgent white waits for the set-up and for grey, until 2 + 5 + 2.
        var run = Shop.Of(
                Paint,
                "orders[w]={ id: b, due: 2, steps: [{ id: s, family: black, options: [{ service: P, time: 2 }] }] }",
                "orders[g].due=20",
                "study.replan_every=50",
                "disruptions.urgent_orders=[{ id: u, at: 1, "
                    + "steps: [{ id: s, family: white, options: [{ service: P, time: 1 }] }] }]"
            )
            .Under(policy);

        Assert.Equal(9, run.Ran("u/s").Start);
        Assert.Equal(1, run.Kpis[Kpi.WithinLimits]);
    }

    [Theory]
    [InlineData("keep", 0)]
    [InlineData("reschedule", 1)]
    public void When_the_step_between_is_cancelled_only_a_new_plan_avoids_it(string policy, double withinLimits)
    {
        var shop = Shop.Of(
            Paint,
            "orders[2]={ id: h, steps: [{ id: s, family: grey, options: [{ service: P, time: 3 }] }] }",
            "disruptions.cancellations=[{ order: g, at: 1 }]"
        );

        Assert.Equal(withinLimits, shop.Planned("g/s P", "w/s P", "h/s P").Under(policy).Kpis[Kpi.WithinLimits]);
    }

    [Fact]
    public async Task No_future_of_a_plan_that_has_one_is_within_its_limits() =>
        Assert.Equal(0, (await Shop.Of(Paint, NoGrey, "limits=").Study(8)).Kpis[Kpi.WithinLimits].Mean);

    [Theory]
    [InlineData("attribute: colour, to: wihte", "no step has the colour \"wihte\", so its ban never holds. Did you mean \"white\"?")]
    [InlineData("from: stel", "no step has the family \"stel\", so its ban never holds. Did you mean \"steel\"?")]
    [InlineData("attribute: colour, to: white", null)]
    public void A_ban_on_a_value_that_no_step_has_gets_a_note(string entry, string note)
    {
        var shop = Shop.Of(
            $$"""
            services: [{ id: m, setups: [{ {{entry}}, forbidden: true }] }]
            orders: [{ id: A, steps: [{ id: s, family: steel, attributes: { colour: white }, on: "m 1" }] }]
            """
        );
        var notes = ScenarioNotes.Of(shop.Scenario).Where(text => text.Contains("its ban"));

        Assert.Equal(note is null ? [] : [$"services[m].setups: {note}"], notes);
    }

    private static Front Solve(string solver, Shop shop) =>
        SolverCatalog.Create(solver).Solve(Problem.From(shop.Scenario), Budget.Evaluations(1000), seed: 1);
}
