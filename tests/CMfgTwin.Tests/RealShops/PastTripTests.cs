namespace CMfgTwin.Tests;

/// <summary>Parts and material have been on their way since they were ready, and not since now.</summary>
public class PastTripTests
{
    private const string TwoSites = """
        services: [east, west]
        logistics: { destination: customer, default: { time: 24, cost: 5 } }
        orders:
          - { id: A, due: 60, late_cost: 10, steps: [{ id: 1, on: "east 4" }, { id: 2, on: "west 4" }] }
        objectives: [cost]
        state: { now: 10, finished: [{ order: A, step: 1, service: east, start: 0, end: 4 }] }
        """;

    private const string Delivered = "state.finished[1]={ order: A, step: 2, service: west, start: 28, end: 32 }";

    private const string Material = """
        services: [m]
        logistics: { origin: depot, default: { time: 6 } }
        orders: [{ id: A, release: 2, steps: [{ id: s, on: "m 1" }] }]
        """;

    [Theory]
    [InlineData(10, 28)]
    [InlineData(40, 40)]
    public async Task A_part_left_when_its_step_ended(double now, double start)
    {
        var shop = Shop.Of(TwoSites, $"state.now={now}");

        Assert.Equal(start, shop.Plan().Operations.Single().Start);
        Assert.All(Policy.Names, policy => Assert.Equal(start, shop.Under(policy).Ran("A/2").Start));
        Assert.Equal(start + 28, (await shop.Study(200)).Orders[0].Completion.Mean);
        Assert.Equal([$"A/2 west {start}"], new FollowedShop(shop).Plan());
    }

    [Fact]
    public void The_checker_counts_its_trip_from_then()
    {
        Assert.Empty(Shop.Of(TwoSites).Broken("A/2 west 28"));
        Assert.Equal(["transport"], Shop.Of(TwoSites).Broken("A/2 west 27"));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public async Task A_finished_order_reaches_its_customer_a_trip_after_its_end(double now)
    {
        // At 32 + 24 it is on time, and only that last trip is paid for.
        var shop = Shop.Of(TwoSites, $"state.now={now}", Delivered);

        Assert.Equal((56, 5), (shop.Keep().Trace.Orders[0].Completion, shop.Keep().Kpis[Kpi.Cost]));
        Assert.Equal(5, PlanChecker.Check(shop.Scenario, shop.Plan().Operations).Objectives[Objective.Cost]);
        Assert.Equal(56, (await new FollowedShop(shop).CompletionOf("A")).Mean);
    }

    [Fact]
    public async Task An_uncertain_trip_may_be_over_or_not()
    {
        // It arrives evenly between 24 and 32. Half of the time it is there by now, and else 2 hours later on average.
        var result = await Shop.Of(TwoSites, "state.now=28", "logistics={ default: { time: [20, 28] } }").Study(4000);

        result.Orders[0].Completion.IsNear(28 + 1 + 4);
    }

    [Fact]
    public void A_deadline_that_a_complete_order_missed_is_no_fault_of_the_plan()
    {
        var shop = Shop.Of(TwoSites, "state.now=200", Delivered, "orders[A].deadline=50", "orders[A].due=");

        Assert.Empty(shop.Broken());
        Assert.True(shop.Plan().IsFeasible);
    }

    [Theory]
    [InlineData(5, 0, 8)]
    [InlineData(20, 0, 20)]
    [InlineData(20, 5, 20)] // it came at 7, and is there
    [InlineData(10, 5, 13)] // it came at 7, and is on its way
    [InlineData(20, 30, 38)] // it comes at 32
    public void Material_left_at_its_release_or_when_it_came(double now, double delay, double start)
    {
        var shop = Shop.Of(Material, $"state.now={now}", $"disruptions.late_material=[{{ order: A, delay: {delay} }}]");

        Assert.All(Policy.Names, policy => Assert.Equal(start, shop.Under(policy).Ran("A/s").Start));
    }
}
