namespace CMfgTwin.Tests;

public class LostServiceTests
{
    private const string TwoMachines = """
        services: [m1, m2]
        orders: [{ id: A, steps: [{ id: s, on: "m1 4 | m2 5" }] }]
        """;

    private const string Started = "'at':0,'type':'step_started','order':'A','step':'s','service':'m1'";
    private const string Gone = "'at':1,'type':'service_down','service':'m1'";

    public static TheoryData<string> PoliciesThatMoveWork => [.. Policy.Names.Where(name => name != "keep")];

    [Theory]
    [MemberData(nameof(PoliciesThatMoveWork))]
    public void A_step_whose_service_goes_for_good_is_done_again_elsewhere(string policy)
    {
        var run = Shop.Of(TwoMachines, "disruptions.outages=[{ service: m1, at: 1 }]").Under(policy);

        Assert.Equal(("m2", 1, 6), run.Ran("A/s"));
        Assert.Equal([("m1", 1.0)], run.Trace.LostWork.Select(attempt => (attempt.Service, attempt.End.Value)));
    }

    [Theory]
    [MemberData(nameof(PoliciesThatMoveWork))]
    public void So_is_a_step_whose_service_leaves_during_its_repair(string policy)
    {
        var disruptions = "disruptions={ outages: [{ service: m1, at: 1, duration: 9 }], leaves: [{ service: m1, at: 3 }] }";

        Assert.Equal(("m2", 3, 8), Shop.Of(TwoMachines, disruptions).Under(policy).Ran("A/s"));
    }

    [Theory]
    [MemberData(nameof(PoliciesThatMoveWork))]
    public void An_order_that_nothing_can_do_for_now_is_taken_up_when_a_service_joins(string policy)
    {
        var disruptions = "disruptions={ outages: [{ service: m1, at: 1 }], joins: [{ service: m2, at: 7 }] }";
        var run = Shop.Of(TwoMachines, disruptions).Under(policy);

        Assert.Equal((("m2", 7, 12), 0), (run.Ran("A/s"), run.Kpis[Kpi.Unfinished]));
    }

    [Theory]
    [MemberData(nameof(PoliciesThatMoveWork))]
    public void A_step_that_outages_never_let_finish_goes_to_a_slower_service(string policy)
    {
        // It is given up on m1 at the twentieth outage, each 3 + 1 after the last.
        var outages = "disruptions.outages=[{ service: m1, every: 3, duration: 1, interrupted: restart }]";
        var shop = Shop.Of(TwoMachines, outages, "orders[A].steps[0].options[1].time=50");

        Assert.Equal(("m2", 79, 129), shop.Under(policy).Ran("A/s"));
    }

    [Fact]
    public void Under_keep_the_step_stays_with_its_service() =>
        Assert.Equal(1, Shop.Of(TwoMachines, "disruptions.outages=[{ service: m1, at: 1 }]").Keep().Kpis[Kpi.Unfinished]);

    [Theory]
    [InlineData("[]")]
    [InlineData("[{ time: 1 }]")]
    public void Another_unit_of_its_service_does_it_under_any_policy(string setups)
    {
        // One of the two steps is lost at 1, and follows the other from 4.
        var shop = Shop.Of(
            $$"""
            services: [{ id: m, capacity: 2, setups: {{setups}} }]
            products: [{ id: p, steps: [{ id: s, family: red, on: "m 4" }] }]
            orders: [{ id: A, product: p }, { id: B, product: p }]
            disruptions: { outages: [{ service: m, at: 1, units: 1 }] }
            """
        );

        Assert.All(Policy.Names, policy => Assert.Equal(8, shop.Under(policy).Makespan()));
    }

    [Theory]
    [InlineData("reschedule")]
    [InlineData("repair")]
    [InlineData("periodic")]
    [InlineData("drift")]
    public async Task The_live_twin_plans_and_forecasts_it_elsewhere(string policy)
    {
        var live = new FollowedShop(Shop.Of(TwoMachines), policy).Hear(Started, Gone);

        Assert.Equal(["A/s m2 1"], live.Plan());
        Assert.Equal(6, (await live.CompletionOf("A")).Mean);
    }

    [Fact]
    public void The_live_twin_keeps_the_turn_that_the_solver_gave_it()
    {
        // B is due at once, so A waits for it.
        var other = "orders[1]={ id: B, due: 2, steps: [{ id: s, options: [{ service: m2, time: 1 }] }] }";
        var live = new FollowedShop(Shop.Of(TwoMachines, other, "objectives=[tardiness]").Planned("A/s m1", "B/s m2"));

        Assert.Equal(["B/s m2 1", "A/s m2 2"], live.Hear(Started, Gone).Plan());
    }

    [Fact]
    public async Task If_the_service_is_reported_back_the_step_goes_on_there()
    {
        // One hour was done before the outage, and three are left from 2.
        var live = new FollowedShop(Shop.Of(TwoMachines)).Hear(Started, Gone, "'at':2,'type':'service_up','service':'m1'");

        Assert.Empty(live.Plan());
        Assert.Equal(5, (await live.CompletionOf("A")).Mean);
    }
}
