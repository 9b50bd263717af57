namespace CMfgTwin.Tests;

public class ObjectiveTests
{
    private const string TwoOrders = """
        services: [{ id: A, provider: north, load: 0.5, available: 20 }, { id: B, provider: south }, C]
        logistics:
          origin: depot
          destination: depot
          default: { time: 1, cost: 5 }
          routes: [{ from: north, to: south, time: [2, 4], cost: [10, 30] }]
        orders:
          - id: x
            quantity: 2
            due: 10
            late_cost: 3
            steps:
              - { id: a, options: [{ service: A, time: [1, 2, 4], cost: 7, quality: 0.9, reliability: 0.8 }] }
              - { id: b, options: [{ service: B, time: 3, cost: 1, quality: 0.7, flexibility: 0.5 }] }
          - { id: y, release: 2, deadline: 30, steps: [{ id: a, options: [{ service: A, time: 1, quality: 0.6 }] }] }
        objectives: [makespan, cost, flow_time, tardiness, quality, reliability, flexibility, load_balance]
        """;

    // x: depot to north until 1, A until 5, to south until 8, B until 14, at the depot at 15: 5 late.
    // y: at north at 3, on A from 5 to 6, at the depot at 7.
    [Theory]
    [InlineData(Objective.Makespan, 15)]
    [InlineData(Objective.Cost, 71)] // 14 + 2 for work, 5 + 20 + 5 and 5 + 5 for trips, 15 for lateness
    [InlineData(Objective.FlowTime, 10)] // (15 + 5) / 2
    [InlineData(Objective.Tardiness, 5)]
    [InlineData(Objective.Quality, 0.7)] // the mean of 0.8 and 0.6
    [InlineData(Objective.Reliability, 0.95)]
    [InlineData(Objective.Flexibility, 0.875)]
    [InlineData(Objective.LoadBalance, 0.140833333333)] // the variance of 0.75, 0.4 and 0
    public void Each_objective_is_the_same_in_the_plan_the_checker_and_the_twin(Objective objective, double expected)
    {
        var uncertain = Shop.Of(TwoOrders).Planned("x/a A", "y/a A", "x/b B");
        var certain = Shop.Of(
                TwoOrders,
                "logistics.routes[0].time=3",
                "logistics.routes[0].cost=20",
                "orders[x].steps[a].options[0].time=2"
            )
            .Planned(uncertain.Turns);

        Assert.Equal(expected, uncertain.Plan().Nominal(objective), 1e-9);
        Assert.Equal(expected, PlanChecker.Check(uncertain.Scenario, uncertain.Plan().Operations).Objectives[objective], 1e-9);
        Assert.Equal(expected, certain.Keep().Kpis[Enum.Parse<Kpi>(objective.ToString())].Value, 1e-9);
    }

    [Fact]
    public void Low_and_high_take_every_estimate_at_its_ends()
    {
        var plan = Shop.Of(TwoOrders).Planned("x/a A", "y/a A", "x/b B").Plan();

        // 1 + 2 + 2 + 6 + 1 and 1 + 8 + 4 + 6 + 1; then 36 + 10 + 2 × 3 and 36 + 30 + 10 × 3.
        Assert.Equal(new ObjectiveValue(12, 15, 20), plan.Objectives[Objective.Makespan]);
        Assert.Equal(new ObjectiveValue(52, 71, 96), plan.Objectives[Objective.Cost]);
    }

    [Fact]
    public void A_route_serves_both_ways_unless_the_reverse_is_listed()
    {
        const string thereAndBack = """
            services: [A, B]
            logistics: { routes: [{ from: A, to: B, time: 5 }] }
            orders: [{ id: o, steps: [{ id: 1, on: "A 1" }, { id: 2, on: "B 1" }, { id: 3, on: "A 1" }] }]
            """;

        Assert.Equal(13, Shop.Of(thereAndBack).Plan().Nominal(Objective.Makespan));
        Assert.Equal(
            10,
            Shop.Of(thereAndBack, "logistics.routes[1]={ from: B, to: A, time: 2 }").Plan().Nominal(Objective.Makespan)
        );
    }

    [Fact]
    public void A_value_equal_to_its_limit_meets_it()
    {
        var shop = Shop.Of(
            """
            services: [A]
            orders: [{ id: o, deadline: 0.3, budget: 0.3, steps: [{ id: 1, on: "A 0.1 $0.1" }, { id: 2, on: "A 0.2 $0.2" }] }]
            limits: { makespan: 0.3, cost: 0.3, tardiness: 0 }
            """
        );

        Assert.True(shop.Plan().IsFeasible);
        Assert.True(PlanChecker.Check(shop.Scenario, shop.Plan().Operations).IsValid);
        Assert.Equal(1, shop.Keep().Kpis[Kpi.OnTime]);
    }

    [Fact]
    public void Spread_widens_certain_service_times_only()
    {
        var scenario = Shop.Of(TwoOrders).Scenario.WithSpread(0.2);

        Assert.Equal([1, 2, 4], scenario.Orders[0].Steps[0].Options[0].Offer.Time.Parameters);
        Assert.Equal([2.4, 3, 3.6], scenario.Orders[0].Steps[1].Options[0].Offer.Time.Parameters);
        Assert.True(scenario.Logistics.Default.Time.IsCertain);
    }
}
