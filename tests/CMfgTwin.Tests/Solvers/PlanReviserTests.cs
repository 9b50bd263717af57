namespace CMfgTwin.Tests;

/// <summary>Small shops on the next morning. The earlier plans are written as "order/step service start".</summary>
public class PlanReviserTests
{
    private const string ThreeCuts = """
        services: [saw, spare]
        products: [{ id: p, steps: [{ id: cut, on: "saw 1 | spare 2" }] }]
        orders: [{ id: A, product: p, due: 3 }, { id: B, product: p, due: 3 }, { id: C, product: p, due: 3 }]
        objectives: [tardiness]
        """;

    private const string CutAndDrill = """
        services: [saw, drill]
        orders:
          - { id: A, steps: [{ id: cut, on: "saw 1" }, { id: bore, on: "drill 1" }, { id: trim, on: "saw 1" }] }
          - { id: B, steps: [{ id: cut, on: "saw 1" }, { id: bore, on: "drill 1" }] }
        objectives: [cost]
        """;

    private static readonly string[] InTurn = ["A/cut saw 0 1", "B/cut saw 1 2", "C/cut saw 2 3"];

    [Fact]
    public void Steps_that_are_done_out_of_turn_or_elsewhere_are_dropped_and_are_no_moves()
    {
        const string state = "state={ now: 1, running: [{ order: B, step: cut, service: spare, start: 0 }] }";

        var revision = Revise(ThreeCuts, InTurn, state);

        Assert.Equal(["A saw 1", "C saw 2"], Starts(revision));
        Assert.Empty(revision.Moved);
    }

    [Fact]
    public void A_new_rush_order_goes_ahead_and_the_others_only_shift()
    {
        // First on the saw, R is on time and C an hour late. Anywhere else R is late, which counts ten times.
        var yaml = ThreeCuts.Replace("orders: [", "orders: [{ id: R, product: p, due: 1, weight: 10 }, ");

        var revision = Revise(yaml, InTurn, double.PositiveInfinity);

        Assert.Equal(["R saw 0", "A saw 1", "B saw 2", "C saw 3"], Starts(revision));
        Assert.Empty(revision.Moved);
    }

    [Fact]
    public void An_order_that_is_rushed_is_the_one_move_and_its_gain_is_named()
    {
        // C would be 2 h late, ten times over. First, it leaves A and B on time.
        var revision = Revise(ThreeCuts, InTurn, "orders[C].due=1", "orders[C].weight=10");

        var move = Assert.Single(revision.Moved);
        Assert.Equal(("C", 2, 0, false), (move.After.Order, move.Before.Start, move.After.Start, move.IsForced));
        Assert.Equal("it gains 20 h in tardiness; C ends 2 h sooner than without the move", move.Reason);
    }

    [Theory]
    [InlineData(1, 3, 4)]
    [InlineData(double.PositiveInfinity, 0, 216)]
    public void Work_leaves_a_machine_that_is_down_unless_nothing_may_move(double price, int moves, double tardiness)
    {
        // On the spare they end at 2, 4 and 6: 0 + 1 + 3 h late. After the repair at 73 they are 71 + 72 + 73 h late.
        var revision = Revise(ThreeCuts, InTurn, price, "state={ down: [{ service: saw, duration: 73 }] }");

        Assert.Equal((moves, tardiness), (revision.Moved.Count, revision.Plan.ValueOf(Objective.Tardiness)));
        Assert.All(revision.Moved, move => Assert.StartsWith("saw is down: it gains", move.Reason));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, 1)]
    public void A_small_gain_is_taken_only_where_moves_are_free(double price, int moves)
    {
        // The short step first would gain 0.01 h of 201 h of flow time.
        const string yaml = """
            services: [saw]
            orders: [{ id: A, steps: [{ id: cut, on: "saw 67.01" }] }, { id: B, steps: [{ id: cut, on: "saw 67" }] }]
            objectives: [flow_time]
            """;

        Assert.Equal(moves, Revise(yaml, ["A/cut saw 0", "B/cut saw 67.01"], price).Moved.Count);
    }

    [Theory]
    [InlineData("state={ down: [{ service: spare }] }", "spare is down, with no end in sight")]
    [InlineData("pins=[{ order: A, step: cut, service: saw }]", "it is pinned to saw")]
    [InlineData("products[p].steps[cut].options=[{ service: saw, time: 1 }]", "spare cannot do this step")]
    [InlineData("orders[A].deadline=1", "in its old place a limit would be missed (orders[A].deadline)")]
    public void A_forced_move_has_its_reason(string change, string reason)
    {
        var revision = Revise(ThreeCuts, ["A/cut spare 0", "B/cut saw 0", "C/cut saw 1"], double.PositiveInfinity, change);

        var move = Assert.Single(revision.Moved);
        Assert.Equal(("A", "saw", true, reason), (move.After.Order, move.After.Service, move.IsForced, move.Reason));
        Assert.True(revision.Plan.IsFeasible);
    }

    [Fact]
    public void A_service_that_the_scenario_lacks_forces_a_move() =>
        Assert.Equal("old is not in the scenario", Assert.Single(Revise(ThreeCuts, ["A/cut old 0", "B/cut saw 0"]).Moved).Reason);

    [Fact]
    public void A_new_pin_on_a_start_is_met_by_one_move()
    {
        const string pin = "pins=[{ order: C, step: cut, service: saw, start: 0 }]";

        var revision = Revise(ThreeCuts, InTurn, double.PositiveInfinity, pin);

        Assert.Equal(["C saw 0", "A saw 1", "B saw 2"], Starts(revision));
        Assert.Contains("pinned start", Assert.Single(revision.Moved).Reason);
    }

    [Fact]
    public void A_change_that_is_newly_forbidden_is_avoided_by_one_move()
    {
        const string yaml = """
            services: [{ id: line, setups: [{ from: black, to: white, forbidden: true }] }]
            orders:
              - { id: A, steps: [{ id: coat, family: black, on: "line 1" }] }
              - { id: B, steps: [{ id: coat, family: white, on: "line 1" }] }
            """;

        var revision = Revise(yaml, ["A/coat line 0", "B/coat line 1"], double.PositiveInfinity);

        Assert.Equal(["B line 0", "A line 1"], Starts(revision));
        Assert.Contains("forbidden change", Assert.Single(revision.Moved).Reason);
    }

    [Theory]
    [InlineData("A/trim saw -1", "A/cut saw 0")]
    [InlineData("A/trim saw 2", "A/cut saw 9")]
    public void A_turn_that_contradicts_the_route_costs_one_move(string trim, string cut)
    {
        var revision = Revise(CutAndDrill, [trim, cut, "A/bore drill 1", "B/cut saw 3", "B/bore drill 4"]);

        var move = Assert.Single(revision.Moved);
        Assert.Equal(("A", true), (move.After.Order, move.IsForced));
        Assert.Contains("contradicts the route", move.Reason);
    }

    [Fact]
    public void Starts_that_contradict_a_route_move_nothing_where_the_turns_can_be_kept()
    {
        // A/bore stands before its cut in time, and the row of A/trim is missing.
        var revision = Revise(CutAndDrill, ["A/bore drill 0", "B/cut saw 1", "B/bore drill 2", "A/cut saw 3"]);

        Assert.Empty(revision.Moved);
        Assert.Equal((4, 5), (revision.SharedSteps, revision.Plan.Operations.Count));
    }

    [Fact]
    public void A_unit_that_runs_late_moves_nothing_on_the_other_unit()
    {
        const string yaml = """
            services: [{ id: press, capacity: 2, setups: [{ time: 0.5 }] }]
            products: [{ id: p, steps: [{ id: form, on: "press 1" }] }]
            orders: [{ id: A, product: p, release: 5 }, { id: B, product: p }]
            objectives: [cost]
            """;
        Operation[] earlier = [new("A", "form", "press", 0) { Unit = 1 }, new("B", "form", "press", 1) { Unit = 2 }];

        var revision = new PlanReviser().Revise(Problem.From(Shop.Of(yaml).Scenario), earlier, Budget.Evaluations(500), seed: 1);

        Assert.Equal(["B press 0", "A press 5"], Starts(revision));
        Assert.Empty(revision.Moved);
    }

    [Theory]
    [InlineData(0.6, 0.4, "fast")]
    [InlineData(0.4, 0.6, "cheap")]
    public void Several_objectives_leave_a_plan_that_the_preference_would_choose(double time, double cost, string service)
    {
        // Halving the time costs 5% more. Over the front each is a whole range, so the heavier weight decides.
        var yaml = FormattableString.Invariant($$"""
            services: [fast, cheap]
            orders: [{ id: A, steps: [{ id: cut, on: "fast 1 $105 | cheap 2 $100" }] }]
            objectives: [makespan, cost]
            preference: { weights: { makespan: {{time}}, cost: {{cost}} } }
            """);

        Assert.Empty(Revise(yaml, [$"A/cut {service} 0"]).Moved);
    }

    [Theory]
    [InlineData("{ makespan: 0.6, cost: 0.4 }", "fast")]
    [InlineData("{ makespan: 0.4, cost: 0.6 }", "cheap")]
    public void A_new_order_takes_the_service_that_the_preference_favours(string weights, string service)
    {
        // As above, the heavier weight decides.
        const string yaml = """
            services: [saw, fast, cheap]
            orders:
              - { id: A, steps: [{ id: cut, on: "saw 1" }] }
              - { id: N, steps: [{ id: cut, on: "fast 1 $105 | cheap 2 $100" }] }
            objectives: [makespan, cost]
            """;

        var revision = Revise(yaml, ["A/cut saw 0"], $"preference.weights={weights}");

        Assert.Equal(service, revision.Plan.Operations.Single(work => work.Order == "N").Service);
    }

    [Fact]
    public void One_slack_order_moves_nothing_in_a_real_plant_and_makes_no_order_later()
    {
        var scenario = ScenarioFile.Read(Repository.Benchmark("../plants/machining-150.json"));
        var earlier = PlanFile.Read(Repository.Benchmark("../plants/machining-150.plan.json")).Plans[0];
        var today = scenario with { Orders = [.. scenario.Orders, scenario.Orders[0] with { Id = "slack", Due = 3000 }] };

        var revision = new PlanReviser().Revise(Problem.From(today), earlier, Budget.Evaluations(5000), seed: 1);

        // The file's README gives that plan's tardiness.
        Assert.Empty(revision.Moved);
        Assert.Equal(11_333, revision.Plan.ValueOf(Objective.Tardiness), 0.5);
    }

    private static Revision Revise(string yaml, string[] earlier, params string[] settings) => Revise(yaml, earlier, 1, settings);

    private static Revision Revise(string yaml, string[] earlier, double price, params string[] settings)
    {
        var scenario = Shop.Of(yaml, settings).Scenario;
        var reviser = new PlanReviser { MovePrice = price };
        var revision = reviser.Revise(Problem.From(scenario), Shop.Operations(earlier), Budget.Evaluations(2000), seed: 1);
        Assert.Empty(PlanChecker.Check(scenario, revision.Plan.Operations).Findings);
        return revision;
    }

    private static IEnumerable<string> Starts(Revision revision) =>
        revision.Plan.Operations.Select(work => FormattableString.Invariant($"{work.Order} {work.Service} {work.Start}"));
}
