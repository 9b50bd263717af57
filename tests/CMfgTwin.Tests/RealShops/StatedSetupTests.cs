namespace CMfgTwin.Tests;

public class StatedSetupTests
{
    private const string HalfSetUp = """
        services: [{ id: m, family: red, setups: [{ time: 5, cost: 40 }] }, n]
        orders: [{ id: A, steps: [{ id: s, family: blue, on: "m 2 | n 20" }] }]
        state: { now: 10, setting_up: [{ order: A, step: s, service: m, start: 7 }] }
        """;

    [Theory]
    [InlineData(12)]
    [InlineData(10, "state.setting_up[0].end=9")]
    [InlineData(15, "state.setting_up[0].start=")]
    [InlineData(15, "state.down=[{ service: m, since: 8, duration: 3 }]")] // four hours are left from 11
    public async Task Only_the_rest_of_a_set_up_takes_time_and_it_is_paid_for(double start, params string[] settings)
    {
        var shop = Shop.Of(HalfSetUp, settings);

        Assert.Equal((start, 0), (shop.Plan().Operations.Single().Start, shop.Keep().Kpis[Kpi.Cost]));
        Assert.All(Policy.Names, policy => Assert.Equal(("m", start, start + 2), shop.Under(policy).Ran("A/s")));
        Assert.Equal(start + 2, (await shop.Study(200)).Kpis[Kpi.Makespan].Mean);
        Assert.NotEmpty(shop.Broken($"A/s m {start - 0.5}"));
    }

    [Fact]
    public async Task In_the_live_twin_it_is_over_when_a_step_starts()
    {
        var live = new FollowedShop(Shop.Of(HalfSetUp));
        live.Hear("'at':11,'type':'step_started','order':'A','step':'s','service':'m'");

        Assert.Equal(13, (await live.CompletionOf("A")).Mean);
    }

    [Fact]
    public void An_outage_can_name_its_unit()
    {
        // Unit 1 has done one hour of four, and is back at 7.
        var shop = Shop.Of(
            """
            services: [{ id: m, capacity: 2 }]
            orders: [{ id: A, steps: [{ id: s, on: "m 4" }] }]
            state:
              now: 2
              running: [{ order: A, step: s, service: m, start: 0, unit: 1 }]
              down: [{ service: m, since: 1, unit: 1, duration: 6 }]
            """
        );

        Assert.Equal(10, shop.Keep().Makespan());
    }

    [Theory]
    [InlineData("state.setting_up[0].service=n", "state.setting_up[0].service: n has no set-ups")]
    [InlineData("orders[A].steps[0].family=", "state.setting_up[0].step: s has no family")]
    [InlineData("state.setting_up[0].step=t", "state.setting_up[0].step: no step")]
    [InlineData("state.setting_up[0].end=11", "11 is in the future")]
    [InlineData("state.running=[{ order: A, step: s, service: m }]", "2 steps run on m")]
    [InlineData("state.down=[{ service: m, unit: 2, duration: 1 }]", "state.down[0].unit")]
    public void One_that_cannot_be_is_named(string setting, string message) =>
        Assert.Contains(message, Shop.Errors(HalfSetUp, setting));
}
