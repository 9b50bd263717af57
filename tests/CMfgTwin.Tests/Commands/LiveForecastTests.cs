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
}
