namespace CMfgTwin.Tests;

public sealed class OpenShopCommandTests : IDisposable
{
    /// <summary>The order o is on A until 2, and new#1 takes B from 1 to 5. So o ends at 6, and without new#1 at 3.</summary>
    private const string Forecast = """
        services: [A, B]
        products: [{ id: p, steps: [{ id: s, on: "B 4" }] }]
        orders: [{ id: o, steps: [{ id: s, on: "A 2" }, { id: t, on: "B 1" }] }]
        disruptions: { arrivals: [{ id: new, at: 1, every: 10, until: 15, products: { p: 1 } }] }
        study: { policies: [first-come], replications: 4 }
        """;

    private const string WithAllKeys = """
        start: 2026-03-02T00:00
        services: [A]
        products: [{ id: p, steps: [{ id: s, on: "A 1" }] }, { id: "q, long", steps: [{ id: s, on: "A 2" }] }]
        disruptions:
          urgent_orders: [{ id: rush, product: p, quantity: 3, at: 4, due_in: 2 }]
          arrivals:
            - { id: a, at: 2, every: [4, 6], until: 50, products: { p: 3, "q, long": 0.5 }, quantity: [1, 2, 4], due_in: [9, 20] }
            - { id: b, every: { exponential: { mean: 9 } }, until: 50, products: { p: 1 }, due_factor: 4 }
            - { id: c, at: 7, products: { p: 1 }, quantity: { empirical: [1, 1, 8] } }
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Run_under_a_rule_gives_the_listed_orders_dates_and_says_nothing_of_a_plan()
    {
        var outcome = await workspace.Run("run", workspace.Write("shop.yaml", Forecast));

        Assert.Matches(@"\n +o +- +- +6 +6 +6 +6\s", outcome.Output);
        Assert.Contains("The ones that are 80% sure are at 6 h.", outcome.Output);
        Assert.Contains("No order has a due date", outcome.Output);
        Assert.DoesNotMatch("(?i)plan|urgent", outcome.Output);
    }

    [Fact]
    public async Task Why_and_the_bottleneck_go_by_the_rule_and_the_flow_time()
    {
        var shop = workspace.Write("shop.yaml", Forecast);

        var outcome = await workspace.Run("run", shop, "--why", "--set", "objectives=[flow_time]");

        // The flow times are 6, 4 and 4. Without arrivals 3 is left; with two units of B they are 3, 4 and 4.
        Assert.Contains("Without arrivals, the mean flow time would be 1.67 h less.", outcome.Output);
        Assert.Contains("The bottleneck is B: doubling it lowers the flow time by about 1 h.", outcome.Output);
    }

    [Fact]
    public async Task Advice_for_a_shop_without_orders_lowers_the_flow_time_of_those_to_come()
    {
        var shop = workspace.Write("shop.yaml", Forecast);

        var outcome = await workspace.Run("advise", shop, "--set", "orders=[]", "--set", "disruptions.arrivals[new].every=2");

        Assert.Contains("What helps most. One more unit of B. It lowers the flow time", outcome.Output);
    }

    [Theory]
    [InlineData("shop.json")]
    [InlineData("again.yaml")]
    [InlineData("shop.xlsx")]
    [InlineData("tables")]
    public async Task Streams_read_back_from_every_form(string name)
    {
        var shop = workspace.Write("shop.yaml", WithAllKeys);

        var outcome = await workspace.Run("convert", shop, workspace.PathOf(name));

        Assert.True(outcome.Code == 0, outcome.Error);
        var (stated, converted) = (ScenarioFile.Read(shop), ScenarioFile.Read(workspace.PathOf(name)));
        Assert.Equal(ScenarioFile.ToJson(stated), ScenarioFile.ToJson(converted));
    }

    [Fact]
    public void Mapped_routes_are_read_for_the_products_of_a_stream()
    {
        workspace.Write("routing.csv", "item,process,machine,hours\np,cut,A,1\nq,cut,A,2\nr,cut,A,3\n");
        var shop = workspace.Write(
            "shop.yaml",
            """
            tables: { routes: { file: routing.csv, columns: { product: item, step: process, service: machine, time: hours } } }
            orders: [{ id: o, product: p }]
            disruptions: { arrivals: [{ id: new, at: 1, products: { q: 1 } }] }
            """
        );

        Assert.Equal(["p", "q"], ScenarioFile.Read(shop).Products.Select(product => product.Id));
    }

    [Fact]
    public async Task Live_forecast_counts_on_arrivals_and_goes_on_from_the_last_one_reported()
    {
        // The rule lets new#1 take B first. Once it is reported with half a piece, it is over at 3, and does not come again.
        var live = new FollowedShop(Shop.Of(Forecast), "first-come", replications: 2);
        Assert.Equal(6, (await live.CompletionOf("o")).Mean);

        live.Hear(
            "'type':'step_started','at':0,'order':'o','step':'s','service':'A'",
            "'type':'order_arrived','at':1,'order':{'id':'new#1','product':'p','quantity':0.5}"
        );

        Assert.Equal(4, (await live.CompletionOf("o")).Mean);
    }

    [Fact]
    public void Reported_order_of_a_stream_goes_behind_the_planned_work()
    {
        var live = new FollowedShop(Shop.Of(Forecast), "keep").Hear(
            "'type':'step_started','at':0,'order':'o','step':'s','service':'A'",
            "'type':'order_arrived','at':1,'order':{'id':'new#1','product':'p'}"
        );

        Assert.Equal(["o/t B 2", "new#1/s B 3"], live.Plan());
    }
}
