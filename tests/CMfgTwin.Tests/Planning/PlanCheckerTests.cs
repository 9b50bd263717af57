namespace CMfgTwin.Tests;

public class PlanCheckerTests
{
    private const string Yaml = """
        services: [A, B]
        logistics: { routes: [{ from: A, to: B, time: 2 }] }
        orders:
          - { id: x, steps: [{ id: 1, on: "A 3 $4" }, { id: 2, on: "B 2 $4 | A 5 $1" }] }
          - { id: y, release: 1, steps: [{ id: 1, on: "A 2 | A 0" }] }
        """;

    [Theory]
    [InlineData("x/1 A 0 3", "x/2 B 5 7", "y/1 A 3 5")]
    [InlineData("x/1 A 0", "x/2 B 5", "y/1 A 3")]
    [InlineData("x/1 A 10 13", "x/2 B 20 22", "y/1 A 10 10")]
    public void A_plan_that_keeps_the_rules_passes_even_with_idle_time(params string[] operations) =>
        Assert.Empty(PlanChecker.Check(Shop.Of(Yaml).Scenario, Shop.Operations(operations)).Findings);

    [Theory]
    [InlineData("missing", "x/1 A 0 3", "x/2 B 5 7")]
    [InlineData("duplicate", "x/1 A 0 3", "x/2 B 5 7", "y/1 A 3 5", "y/1 A 5 7")]
    [InlineData("unknown", "x/1 A 0 3", "x/2 B 5 7", "y/1 A 3 5", "z/1 A 5 7")]
    [InlineData("unknown", "x/1 A 0 3", "x/2 B 5 7", "y/1 A 3 5", "y/2 A 5 7")]
    [InlineData("service", "x/1 B 0 3", "x/2 B 5 7", "y/1 A 3 5")]
    [InlineData("duration", "x/1 A 0 3", "x/2 B 5 6", "y/1 A 3 5")]
    [InlineData("release", "x/1 A 2 5", "x/2 B 7 9", "y/1 A 0 2")]
    [InlineData("precedence", "x/1 A 0 3", "x/2 B 2 4", "y/1 A 3 5")]
    [InlineData("transport", "x/1 A 0 3", "x/2 B 4 6", "y/1 A 3 5")]
    [InlineData("overlap", "x/1 A 0 3", "x/2 B 5 7", "y/1 A 2 4")]
    [InlineData("overlap", "x/1 A 0 3", "x/2 B 5 7", "y/1 A 2 2")]
    public void Each_broken_rule_is_named(string rule, params string[] operations) =>
        Assert.Equal(rule, Assert.Single(PlanChecker.Check(Shop.Of(Yaml).Scenario, Shop.Operations(operations)).Findings).Rule);

    [Theory]
    [InlineData("limits.makespan=6", "limits.makespan is 6, but the plan has 7: it misses by 1.")]
    [InlineData("orders[x].deadline=6.5", "orders[x].deadline is 6.5, but the plan has 7: it misses by 0.5.")]
    [InlineData("orders[x].budget=5", "orders[x].budget is 5, but the plan has 8: it misses by 3.")]
    public void A_missed_limit_is_named_with_its_excess(string setting, string message) =>
        Assert.Equal(
            message,
            Assert
                .Single(
                    PlanChecker
                        .Check(Shop.Of(Yaml, setting).Scenario, Shop.Operations("x/1 A 0 3", "x/2 B 5 7", "y/1 A 3 5"))
                        .Findings
                )
                .Message
        );

    [Fact]
    public void A_trace_that_ignores_an_outage_or_a_trip_fails()
    {
        var shop = Shop.Of(Yaml, "disruptions.outages=[{ service: A, at: 1, duration: 4 }]").Planned("x/1 A", "x/2 B", "y/1 A");
        var disturbed = shop.Keep().Trace;
        var calm = Shop.Of(Yaml).Planned(shop.Turns).Keep().Trace;

        Assert.Equal(
            ["duration", "outage"],
            PlanChecker.Check(shop.Scenario, calm with { Outages = disturbed.Outages }).Findings.Select(finding => finding.Rule)
        );
        Assert.Equal("transport", Assert.Single(PlanChecker.Check(shop.Scenario, disturbed with { Trips = [] }).Findings).Rule);
    }

    [Fact]
    public void Starts_give_only_the_sequences_of_an_imported_plan()
    {
        var plan = Plan.From(Problem.From(Shop.Of(Yaml).Scenario), Shop.Operations("x/2 B 0", "x/1 A 50", "y/1 A 7 9"));

        Assert.Equal(
            Shop.Operations("y/1 A 1 3", "x/1 A 3 6", "x/2 B 8 10"),
            plan.Operations.Select(operation => operation with { Option = null })
        );
    }

    [Fact]
    public void Sequences_that_wait_for_each_other_are_refused()
    {
        var error = Assert.Throws<InputException>(() => Shop.Of(Yaml).Planned("x/2 A", "x/1 A", "y/1 A").Plan());

        Assert.Contains("wait for each other", error.Message);
    }

    [Fact]
    public void Steps_at_one_instant_cannot_save_a_set_up_by_being_listed_out_of_turn()
    {
        // From green to red and back: two set-ups, although the green step is listed first.
        var shop = Shop.Of(
            """
            services: [{ id: m, family: green, setups: [{ time: 0, cost: 2 }] }]
            orders: [{ id: o, steps: [{ id: 1, family: red, on: "m 0" }, { id: 2, family: green, on: "m 0" }] }]
            objectives: [cost]
            """
        );

        Assert.Equal(4, PlanChecker.Check(shop.Scenario, Shop.Operations("o/2 m 0", "o/1 m 0")).Objectives[Objective.Cost]);
    }
}
