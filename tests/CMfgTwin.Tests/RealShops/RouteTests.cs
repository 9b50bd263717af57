namespace CMfgTwin.Tests;

public class RouteTests
{
    private const string Forked = """
        services: [A, B, C]
        logistics: { default: { time: 1, cost: 100 } }
        orders:
          - id: o
            steps:
              - { id: cut, on: "A 2" }
              - id: finish
                one_of:
                  - { steps: [{ id: polish, on: "B 3 $50" }, { id: wax, on: "B 1" }] }
                  - { steps: [{ id: paint, on: "A 9 $10" }] }
              - { id: pack, on: "A 1" }
        objectives: [makespan, cost]
        """;

    private static readonly string[] ByChance =
    [
        "orders[o].steps[finish].one_of[0].chance=0.3",
        "orders[o].steps[finish].one_of[1].chance=0.7",
    ];

    private const string Inspected = """
        services: [A, B]
        orders: [{ id: o, steps: [{ id: s, rework: true, options: [{ service: A, time: 2, cost: 5, quality: 0.6 }] }] }]
        """;

    [Fact]
    public void A_loop_runs_all_its_steps_in_each_pass()
    {
        var run = Shop.Of(
                """
                services: [A, B]
                orders: [{ id: o, steps: [{ id: coat, repeat: 2, steps: [{ id: spray, repeat: 2, on: "A 1" }, { id: dry, on: "B 5" }] }] }]
                """
            )
            .Keep();

        Assert.Equal(
            ["spray 1 0", "spray 2 1", "dry 1 2", "spray 3 7", "spray 4 8", "dry 2 9"],
            run.Trace.Operations.Select(operation => $"{operation.Step} {operation.Pass} {operation.Start}")
        );
    }

    [Theory]
    [MemberData(nameof(EverySolverTests.Solvers), MemberType = typeof(EverySolverTests))]
    public void Each_route_that_the_planner_can_pick_is_on_the_front_and_the_other_leaves_no_trace(string solver)
    {
        // 2 + 1 + 4 + 1 + 1 by way of B, with two trips; or 12 on A.
        var front = SolverCatalog.Create(solver).Solve(Problem.From(Shop.Of(Forked).Scenario), Budget.Evaluations(500), 1);

        Assert.Equal([(9, 250), (12, 10)], front.Points(Objective.Makespan, Objective.Cost));
        Assert.Equal(["cut", "paint", "pack"], front.Plans[1].Operations.Select(operation => operation.Step));
    }

    [Fact]
    public void A_replan_takes_the_other_route_when_the_first_is_gone()
    {
        var shop = Shop.Of(Forked, "disruptions.outages=[{ service: B, at: 1 }]")
            .Planned("o/cut A", "o/polish B", "o/wax B", "o/pack A");

        Assert.Equal((null, 12), (shop.Keep().Makespan(), shop.Reschedule().Makespan()));
    }

    [Fact]
    public async Task Chance_picks_at_its_rate_and_the_plan_counts_on_the_likelier_route()
    {
        var shop = Shop.Of(Forked, ByChance);

        var result = await shop.Study(4000);

        Assert.Equal((12, 9, 12), (result.Planned[Kpi.Makespan], result.Kpis[Kpi.Makespan].Min, result.Kpis[Kpi.Makespan].Max));
        result.Kpis[Kpi.Cost].IsNear(0.3 * 250 + 0.7 * 10);
    }

    [Fact]
    public void Nobody_sees_a_route_or_a_failure_in_advance()
    {
        // Both come to light at 2. The re-plan at 1 must be the same in all futures.
        string[] outage = ["disruptions.outages=[{ service: B, at: 1, duration: 0.5 }]"];
        foreach (var shop in new[] { Shop.Of(Forked, [.. ByChance, .. outage]), Shop.Of(Inspected, outage) })
        {
            var runs = Enumerable.Range(0, 30).Select(number => shop.Reschedule(number)).ToList();

            Assert.NotEqual(1, runs.DistinctBy(run => run.Makespan()).Count());
            Assert.Single(runs.DistinctBy(run => run.Trace.Replans[0]));
            Assert.All(runs.SelectMany(run => run.Trace.Trips), trip => Assert.True(trip.Start >= 2));
        }
    }

    [Fact]
    public async Task Rework_follows_the_geometric_distribution()
    {
        var result = await Shop.Of(Inspected, "orders[o].due=4").Study(20_000);

        result.Kpis[Kpi.Makespan].IsNear(2 / 0.6);
        result.Kpis[Kpi.Cost].IsNear(5 / 0.6);
        result.Kpis[Kpi.OnTime].IsNear(1 - 0.4 * 0.4);
        Assert.Equal(2 * Math.Sqrt(0.4) / 0.6, result.Kpis[Kpi.Makespan].Sd.Value, 0.1);
    }

    [Fact]
    public void Rework_after_a_replan_goes_first_under_keep_and_gives_way_under_reschedule()
    {
        // u arrives at 1 and is planned behind the running step, which fails once, at 2.
        var shop = Shop.Of(
            Inspected,
            "disruptions.urgent_orders=[{ id: u, at: 1, steps: [{ id: s, options: [{ service: A, time: 1 }] }] }]"
        );
        var number = Enumerable.Range(0, 50).First(replication => shop.Keep(replication).Trace.Rework.Count == 1);

        Assert.Equal([("A", 2, 4), ("A", 4, 5)], [shop.Keep(number).Ran("o/s"), shop.Keep(number).Ran("u/s")]);
        Assert.Equal([("A", 3, 5), ("A", 2, 3)], [shop.Reschedule(number).Ran("o/s"), shop.Reschedule(number).Ran("u/s")]);
    }

    [Fact]
    public void The_checker_wants_one_whole_route()
    {
        Assert.Equal(["missing"], Shop.Of(Forked).Broken("o/cut A 0", "o/polish B 3", "o/pack A 20"));
        Assert.Equal(["route"], Shop.Of(Forked).Broken("o/cut A 0", "o/polish B 3", "o/wax B 6", "o/paint A 2", "o/pack A 20"));
    }

    [Theory]
    [InlineData("the chances add up to 0.9", "one_of[0].chance=0.3", "one_of[1].chance=0.6")]
    [InlineData("other routes have a chance", "one_of[0].chance=1")]
    [InlineData("needs a step that is always done", "one_of[0].steps=[]")]
    [InlineData("finish].repeat: 0 is not a whole number from 1", "repeat=0")]
    [InlineData("more than 500000 steps", "repeat=10000", "one_of[0].steps[0].repeat=10000")]
    public void Bad_routes_are_named(string message, params string[] settings) =>
        Assert.Contains(message, Shop.Errors(Forked, [.. settings.Select(setting => "orders[o].steps[finish]." + setting)]));

    [Theory]
    [InlineData(2, 2)]
    [InlineData(100, 12)]
    public void Without_a_plan_an_order_takes_the_route_with_the_least_work_for_its_quantity(int quantity, double makespan)
    {
        var shop = Shop.Of(
            $$"""
            services: [A, B]
            products:
              - id: p
                steps:
                  - id: way
                    one_of:
                      - steps: [{ id: hand, on: "A 1" }]
                      - steps: [{ id: cnc, options: [{ service: B, time: 0.1, fixed_time: 2 }] }]
            disruptions: { urgent_orders: [{ id: U, at: 0, product: p, quantity: {{quantity}} }] }
            """
        );

        Assert.Equal(makespan, shop.Keep().Makespan());
    }
}
