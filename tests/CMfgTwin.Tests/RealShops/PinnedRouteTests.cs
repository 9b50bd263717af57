namespace CMfgTwin.Tests;

/// <summary>A pin forces its route and its optional order.</summary>
public class PinnedRouteTests
{
    private const string TwoWays = """
        services: [m1, m2, m3]
        orders:
          - id: A
            steps:
              - { id: first, on: "m1 1" }
              - id: way
                one_of:
                  - steps: [{ id: slow1, on: "m3 3" }, { id: slow2, on: "m2 0" }]
                  - steps: [{ id: fast, on: "m2 2" }]
              - { id: last, on: "m1 1" }
        pins: [{ order: A, step: slow1, service: m3, start: 2 }]
        """;

    /// <summary>Each of two passes takes 1 h by "short", 2 h by "medium" or 5 h by "long".</summary>
    private const string Nested = """
        services: [m]
        orders:
          - id: A
            steps:
              - id: outer
                repeat: 2
                one_of:
                  - steps: [{ id: short, on: "m 1" }]
                  - steps: [{ id: inner, one_of: [{ steps: [{ id: medium, on: "m 2" }] }, { steps: [{ id: long, on: "m 5" }] }] }]
        """;

    private const string Optional = """
        services: [m]
        orders:
          - { id: A, optional: true, decline_cost: 1, steps: [{ id: s, on: "m 1 $50" }] }
          - { id: B, steps: [{ id: s, on: "m 1 $3" }] }
        objectives: [cost]
        pins: [{ order: A, step: s, service: m }]
        """;

    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    public static TheoryData<string> Policies => [.. Policy.Names];

    public static TheoryData<string> PoliciesThatMoveWork => [.. Policy.Names.Except(["keep"])];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Every_solver_takes_the_pinned_route(string solver) =>
        // From the pin at 2: 3 + 0 + 1. The other route would end at 4.
        Assert.Equal(6, Shop.Of(TwoWays).CheckedPlanBy(solver).Nominal(Objective.Makespan));

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_pin_forces_all_routes_that_hold_its_step_in_the_passes_that_it_binds(string solver)
    {
        double Makespan(string pins) => Shop.Of(Nested, $"pins=[{pins}]").CheckedPlanBy(solver).Nominal(Objective.Makespan);

        Assert.Equal(1 + 5, Makespan("{ order: A, step: long, service: m, pass: 2 }"));
        Assert.Equal(5 + 5, Makespan("{ order: A, step: long, service: m }"));
        Assert.Equal(5 + 1, Makespan("{ order: A, step: long, start: 0 }"));
        Assert.Equal(5 + 2, Makespan("{ order: A, step: long, start: 0 }, { order: A, step: medium, service: m, pass: 2 }"));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Every_solver_takes_a_pinned_order(string solver) =>
        Assert.Equal(50 + 3, Shop.Of(Optional).CheckedPlanBy(solver).Nominal(Objective.Cost));

    [Fact]
    public void A_pin_on_the_first_pass_holds_for_a_step_that_has_no_other() =>
        Assert.Equal(
            "slow",
            Shop.Of(
                    """
                    services: [quick, slow]
                    orders: [{ id: A, steps: [{ id: s, on: "quick 1 | slow 9" }] }]
                    pins: [{ order: A, step: s, service: slow, pass: 1 }]
                    """
                )
                .Plan()
                .Operations[0]
                .Service
        );

    [Theory]
    [MemberData(nameof(Policies))]
    public void No_policy_leaves_the_pinned_route_for_a_repair(string policy)
    {
        var shop = Shop.Of(TwoWays, "disruptions={ outages: [{ service: m3, at: 0.5, duration: 20 }] }");

        Assert.Equal(("m3", 20.5, 23.5), shop.Under(policy).Ran("A/slow1"));
    }

    [Theory]
    [MemberData(nameof(PoliciesThatMoveWork))]
    public void The_order_takes_another_route_if_the_pinned_one_is_gone(string policy) =>
        Assert.Equal(1 + 2 + 1, Shop.Of(TwoWays, "disruptions={ outages: [{ service: m3, at: 0.5 }] }").Under(policy).Makespan());

    [Theory]
    [InlineData("keep")]
    [InlineData("reschedule")]
    [InlineData("first-come")]
    public void On_a_route_of_chance_a_pin_holds_if_chance_takes_it(string policy)
    {
        var shop = Shop.Of(
            """
            services: [quick, slow]
            orders:
              - id: A
                steps:
                  - { id: make, on: "quick 1" }
                  - id: test
                    one_of: [{ chance: 0.6, steps: [] }, { chance: 0.4, steps: [{ id: mend, on: "quick 1 | slow 9" }] }]
            pins: [{ order: A, step: mend, service: slow, start: 3 }]
            """
        );

        var makespans = Enumerable.Range(0, 20).Select(future => shop.Under(policy, future).Makespan());

        Assert.Equal([1, 3 + 9], makespans.Distinct().Order());
    }

    [Theory]
    [InlineData(TwoWays, "A/slow1 is pinned", "A/first m1 0", "A/fast m2 1", "A/last m1 3")]
    [InlineData(Optional, "A/s is pinned", "B/s m 0")]
    public void A_plan_that_goes_round_a_pin_is_not_valid_and_is_not_read(string yaml, string cause, params string[] listed) =>
        AssertIsRefused(Shop.Of(yaml).Scenario, Shop.Operations(listed), cause);

    [Fact]
    public void A_pin_on_a_service_counts_in_later_passes_too() =>
        AssertIsRefused(
            Shop.Of(Nested, "pins=[{ order: A, step: long, service: m }]").Scenario,
            [new Operation("A", "long", "m", 0) { Pass = 1 }, new Operation("A", "short", "m", 5) { Pass = 2 }],
            "A/long (pass 2) is pinned"
        );

    [Theory]
    [InlineData("short", "outer")]
    [InlineData("medium", "inner")]
    public void Pins_on_two_routes_of_one_choice_are_refused(string other, string choice) =>
        Assert.Contains(
            $"pins[1].step: the pin cannot hold: A/{other} is on another route of \"{choice}\" than long, which pins[0] holds.",
            Shop.Errors(Nested, $"pins=[{{ order: A, step: long, service: m }}, {{ order: A, step: {other}, service: m, pass: 2 }}]")
        );

    [Fact]
    public void A_pin_on_a_route_that_the_order_has_passed_by_is_refused() =>
        Assert.Contains(
            "pins[0].step: the pin cannot hold: A/slow1 is on another route of \"way\" than fast, which is finished or running.",
            Shop.Errors(
                TwoWays,
                "state={ now: 2, finished: [{ order: A, step: first, service: m1, end: 1 }] }",
                "state.running=[{ order: A, step: fast, service: m2, start: 1 }]"
            )
        );

    private static void AssertIsRefused(Scenario scenario, Operation[] operations, string cause)
    {
        Assert.Contains(cause, Assert.Single(PlanChecker.Check(scenario, operations).Findings).Message);
        Assert.Contains(cause, Assert.Throws<InputException>(() => Plan.From(Problem.From(scenario), operations)).Message);
    }
}
