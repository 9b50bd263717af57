namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class LiveForecastTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_forecast_far_from_the_start_promises_real_ends_and_knows_what_is_done()
    {
        // From 8,000 on, New takes 2 h or, three times as often, 5.5 h.
        var scenario = workspace.Write(
            "shop.yaml",
            """
            services: [m]
            orders:
              - { id: Old, due: 5, steps: [{ id: s, on: "m 6" }] }
              - { id: New, release: 8000, steps: [{ id: s, on: "m { empirical: [2, 5.5, 5.5, 5.5] }" }] }
            """
        );
        var live = await LiveService.Start(workspace, scenario, "--replications", "5000");
        await live.Post(
            """
            [{'id':'1','at':0,'type':'step_started','order':'Old','step':'s','service':'m'},
             {'id':'2','at':6,'type':'step_ended','order':'Old','step':'s'}]
            """
        );
        var orders = (await live.Get("/forecast"))["orders"].AsArray();

        Assert.Equal([true, false], orders.Select(order => (bool)order["done"]));
        Assert.All(orders[1]["promise"].AsObject(), promise => Assert.Equal(8005.5, (double)promise.Value));
    }

    [Fact]
    public async Task A_scenario_of_a_rule_is_forecast_under_that_rule_and_corrected_and_still_has_a_plan()
    {
        // The plan has Short first, for its date. The rule takes Long, which has been there since 0, and Short ends at 1 + 8 + 2.
        var scenario = workspace.Write(
            "shop.yaml",
            """
            services: [m]
            objectives: [tardiness]
            orders:
              - { id: Long, due: 20, steps: [{ id: s, on: "m 8" }] }
              - { id: Short, release: 1, due: 3, steps: [{ id: s, on: "m 2" }] }
            study: { policies: [first-come] }
            """
        );
        var correction = workspace.Write(
            "correction.json",
            """{ "version": 1, "policy": "first-come", "factors": { "p50": 1, "p80": 1.5, "p95": 2, "p99": 2 } }"""
        );
        var live = await LiveService.Start(workspace, scenario, "--replications", "4", "--correction", correction);
        await live.Post("{'id':'t','at':1,'type':'tick'}");
        var forecast = await live.Get("/forecast");
        var order = forecast["orders"][1];

        Assert.Equal(["Short/s m 1", "Long/s m 3"], await live.Plan());
        Assert.Equal(
            ("first-come", 11, 1 + 1.5 * 10),
            ((string)forecast["policy"], (double)order["promise"]["p80"], (double)order["corrected_promise"]["p80"])
        );
    }
}
