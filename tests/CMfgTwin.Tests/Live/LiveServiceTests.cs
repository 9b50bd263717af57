using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using CMfgTwin.Live;

namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class LiveServiceTests : IDisposable
{
    private const string Started = "{'id':'e1','at':0,'type':'step_started','order':'o','step':'s1','service':'C'}";
    private const string Down = "{'id':'e2','at':2,'type':'service_down','service':'A','duration':20}";

    private readonly Workspace workspace = new();
    private readonly string scenario;

    public LiveServiceTests() =>
        scenario = workspace.Write(
            "shop.yaml",
            """
            services: [A, B, C, D]
            products: [{ id: p, steps: [{ id: s, on: "A 10" }] }]
            orders: [{ id: o, due: 9, steps: [{ id: s1, on: "C [0, 8] | D 6" }, { id: s2, on: "A 3 | B 5" }] }]
            """
        );

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task It_plans_around_an_outage_and_comes_back_the_same_after_a_kill()
    {
        var live = await LiveService.Start(workspace, scenario);
        Assert.Equal(["o/s1 C 0", "o/s2 A 4"], await live.Plan());
        await live.Post($"[{Started}, {Down}]");

        // Having run for 2, a time that is uniform up to 8 is expected to end at 5.
        Assert.Equal(["o/s2 B 5"], await live.Plan());
        var state = await live.Get("/state");
        var plan = await live.Get("/plan");
        await live.Kill();
        live = await LiveService.Start(workspace, scenario);

        Assert.Equal(1, (int)(await live.Post(Down)).Json["duplicates"]);
        Assert.Equal(
            (state.ToString(), plan.ToString()),
            ((await live.Get("/state")).ToString(), (await live.Get("/plan")).ToString())
        );
        Assert.Contains(
            "another service",
            (await workspace.Run("serve", scenario, "--data", workspace.PathOf("data"), "--urls", "127.0.0.1:0")).Error
        );
        await live.Kill();
        Assert.Contains(
            "differs in orders",
            (
                await workspace.Run(
                    "serve",
                    scenario,
                    "--data",
                    workspace.PathOf("data"),
                    "--urls",
                    "127.0.0.1:0",
                    "--set",
                    "orders[o].due=1"
                )
            ).Error
        );
    }

    [Fact]
    public async Task The_forecast_knows_how_long_a_step_has_run_and_a_what_if_changes_nothing()
    {
        var live = await LiveService.Start(workspace, scenario, "--replications", "4000");
        await live.Post($"[{Started}, {{'id':'t','at':4,'type':'tick'}}]");
        var order = (await live.Get("/forecast"))["orders"][0];
        var state = await live.Get("/state");
        var imagined = (
            await live.Post("{'type':'order_arrived','order':{'id':'rush','product':'p','due_in':10}}", "/what-if")
        ).Json;

        // The step ends evenly between 4 and 8, and the order is on time if that is by 6. Behind the rush order it must take B, and 5.
        Assert.Equal(0.5, (double)order["on_time"]["mean"], tolerance: 0.04);
        Assert.Equal(4 + 0.8 * 4 + 3, (double)order["promise"]["p80"], tolerance: 0.1);
        Assert.Equal(
            (14, 0, "o"),
            (
                (double)imagined["orders"][1]["promise"]["p95"],
                (double)imagined["orders"][0]["on_time"]["mean"],
                (string)imagined["endangered"][0]
            )
        );
        Assert.Empty(
            (await live.Post("{'at':50,'type':'service_down','service':'D','duration':1}", "/what-if"))
                .Json["endangered"]
                .AsArray()
        );
        Assert.Equal(state.ToString(), (await live.Get("/state")).ToString());
    }

    [Fact]
    public async Task Late_events_are_put_in_their_place_and_impossible_ones_change_nothing()
    {
        var live = await LiveService.Start(workspace, scenario);
        await live.Post("{'id':'t','at':7,'type':'tick'}");
        await live.Post(
            "[{'id':'b','at':6,'type':'step_ended','order':'o','step':'s1'}, {'id':'a','at':1,'type':'step_started','order':'o','step':'s1','service':'D'}]"
        );
        var state = await live.Get("/state");
        (string Body, int Status, string Cause)[] refused =
        [
            (
                "[{'id':'c','at':8,'type':'step_started','order':'o','step':'s2','service':'A'}, {'id':'d','at':9,'type':'service_up','service':'B'}]",
                409,
                "event d: B is not down"
            ),
            ("{'id':'c','at':3,'type':'step_started','order':'o','step':'s2','service':'A'}", 409, "waits for o/s1"),
            ("{'id':'c','at':3,'type':'order_cancelled','order':'o'}", 409, "later event b"),
            ("{'id':'c','at':8,'type':'step_started','order':'o','step':'s2','service':'C'}", 422, "C cannot do o/s2"),
            ("{'id':'c','at':8,'type':'service_down','service':'Z'}", 422, "no service \"Z\""),
            ("{'id':'c','type':'order_arrived','order':'n','product':'q'}", 400, "no product"),
            ("{'id':'c','at':-1,'type':'tick'}", 400, "at:"),
            ("{'at':8,'type':'tick'}", 400, "id:"),
            ("{'id':'c','type':'tock'}", 400, "no type"),
            ("[7]", 400, "event 1"),
            ("{", 400, "not JSON"),
            ($"[{string.Join(',', Enumerable.Repeat("{}", 10_001))}]", 413, "at most 10000"),
            ($"'{new string('x', 5 << 20)}'", 413, "4 MB"),
        ];

        Assert.Equal(
            (7, "D", 6),
            ((int)state["now"], (string)state["orders"][0]["steps"][0]["service"], (int)state["orders"][0]["steps"][0]["end"])
        );
        foreach (var (body, status, cause) in refused)
        {
            var answer = await live.Post(body);
            Assert.Contains(cause, (string)answer.Json["detail"]);
            Assert.Equal((status, state.ToString()), (answer.Status, (await live.Get("/state")).ToString()));
        }
    }

    [Fact]
    public async Task A_batch_of_disruptions_gives_one_new_plan_and_a_service_that_was_gone_may_return()
    {
        var live = await LiveService.Start(workspace, scenario);
        await live.Post(
            "[{'id':'a','type':'service_down','service':'A'}, {'id':'b','type':'service_down','service':'B'}, {'id':'c','type':'service_down','service':'C','duration':9}]"
        );
        Assert.Equal(
            (1, 0),
            ((int)(await live.Get("/plan"))["reschedules"], (int)(await live.Get("/forecast"))["orders"][0]["completion"]["n"])
        );

        await live.Post("{'id':'d','at':1,'type':'service_up','service':'B'}");
        Assert.Equal(["o/s1 D 1", "o/s2 B 7"], await live.Plan());
    }

    [Fact]
    public async Task Nobody_gets_in_from_another_page_or_without_the_token()
    {
        async Task<int> Status(LiveService live, string header, string value, string type = "application/json") =>
            (int)
                (
                    await live.Http.SendAsync(
                        new HttpRequestMessage(HttpMethod.Post, "/events")
                        {
                            Content = new StringContent("[]", Encoding.UTF8, type),
                            Headers = { { header, value } },
                        }
                    )
                ).StatusCode;

        Assert.Contains(
            "needs a token",
            Assert.Throws<InputException>(() => new Gate(new IPEndPoint(IPAddress.Any, 1), " ")).Message
        );
        var open = await LiveService.Start(workspace, scenario);
        Assert.Equal(
            (200, 403, 403),
            (
                await Status(open, "Origin", open.Url),
                await Status(open, "Origin", "http://other.example"),
                await Status(open, "Origin", "null")
            )
        );
        Assert.Equal(
            (403, 415),
            (await Status(open, "Host", "other.example"), await Status(open, "Accept", "*/*", "text/plain"))
        );
        await open.Kill();

        var locked = await LiveService.Start(workspace, scenario, "--token", "sesame");
        var password = "Basic " + Convert.ToBase64String("me:sesame"u8);
        Assert.Equal(
            (401, 200, 200),
            (
                await Status(locked, "Authorization", "Bearer barley"),
                await Status(locked, "Authorization", "Bearer sesame"),
                await Status(locked, "Authorization", password)
            )
        );
        Assert.Equal(
            (HttpStatusCode.Unauthorized, HttpStatusCode.OK),
            ((await locked.Http.GetAsync("/plan")).StatusCode, (await locked.Http.GetAsync("/healthz")).StatusCode)
        );
    }

    [Fact]
    public async Task Too_many_what_ifs_at_once_are_turned_away_while_events_get_in()
    {
        var live = await LiveService.Start(
            workspace,
            Repository.PathOf("scenarios/gearboxes.yaml"),
            "--replications",
            "100000",
            "--threads",
            "1"
        );
        var first = await await Task.WhenAny(Enumerable.Range(0, 3).Select(_ => live.Post("[]", "/what-if")));

        Assert.Equal((429, 200), (first.Status, (await live.Post("{'id':'t','at':1,'type':'tick'}")).Status));
    }

    [Fact]
    public async Task Each_route_of_the_description_answers()
    {
        var live = await LiveService.Start(workspace, scenario);
        var description = await live.Get("/openapi.json");

        foreach (var (path, methods) in description["paths"].AsObject())
        {
            Assert.Equal(
                200,
                methods["get"] is null ? (await live.Post("[]", path)).Status : (int)(await live.Http.GetAsync(path)).StatusCode
            );
        }

        Assert.EndsWith(
            $"{string.Join(", ", description["paths"].AsObject().Select(path => path.Key))}.",
            (string)(await live.Post("[]", "/nothing")).Json["detail"]
        );
        Assert.Equal(
            Names.Of<LiveEventType>(),
            description["components"]["schemas"]["Event"]["properties"]["type"]["enum"].AsArray().Select(type => (string)type)
        );
    }

    [Fact]
    public async Task The_page_follows_the_shop_and_keeps_names_as_text()
    {
        var live = await LiveService.Start(workspace, scenario);
        await using var browser = await Browser.Open(live.Url);
        await live.Post("{'id':'r','type':'order_arrived','order':{'id':'<img src=x onerror=alert(1)>','product':'p','due':50}}");
        await browser.Page.Locator("td", new() { HasText = "<img src=x" }).WaitForAsync();

        Assert.Equal(3, await browser.Page.Locator(".bars .point").CountAsync());
        Assert.Empty(browser.Errors);
    }

    [Fact]
    public async Task A_simulated_shop_plays_against_it_and_shows_in_InfluxDB()
    {
        using var influx = new InfluxServer();
        var shop = Repository.PathOf("scenarios/starter.yaml");
        var live = await LiveService.Start(workspace, shop, "--influx", influx.Url);
        var simulated = await workspace.Run("simulate", shop, "--send", live.Url, "--json");

        Assert.Equal((0, 422), (simulated.Code, (await live.Post("{'id':'typo','at':'2062-03-03T12:00','type':'tick'}")).Status));
        Assert.Equal(
            simulated.Json["orders"].AsArray().Select(order => $"{order["id"]} {order["completion"]}"),
            (await live.Get("/state"))["orders"].AsArray().Select(order => $"{order["id"]} {order["completion"]}")
        );
        await Workspace.WaitUntil(async () => (await influx.Query("SELECT completed FROM shop WHERE completed = 5")).Count > 0);
        Assert.Contains(await influx.Query("SELECT text FROM events"), row => (string)row["text"] == "Urgent order rush arrives");
    }

    [Fact]
    public async Task Forecasts_are_spooled_under_one_run_across_restarts_and_can_be_delivered_later()
    {
        var away = $"http://127.0.0.1:{LoopbackServer.FreePort()}";
        var first = await LiveService.Start(workspace, scenario, "--influx", away);
        await first.Get("/forecast");
        await first.Promised(1);
        Assert.Equal(130, await first.Stop());
        var second = await LiveService.Start(workspace, scenario, "--influx", away);

        // With A and B down until 22, o cannot meet its date of 9.
        await second.Post($"[{Started}, {Down}, {Down.Replace("e2", "e3").Replace("'A'", "'B'")}]");
        await second.Get("/forecast");
        var metrics = await second.Http.GetStringAsync("/metrics");

        // o was promised for 3 h after its first step, which is even up to 8: 7, 9.4 and 10.6. At 10 it has missed two dates.
        await second.Post("{'id':'t','at':10,'type':'tick'}");
        var laterMetrics = await second.Http.GetStringAsync("/metrics");
        await second.Stop();
        using var influx = new InfluxServer();
        var export = await workspace.Run("export", workspace.PathOf("data"), "--influx", influx.Url);

        Assert.Matches(@"cmfgtwin_shop_units_down\S* 2\n", metrics);
        Assert.Matches(@"cmfgtwin_forecast_orders_at_risk\S* 1\n", metrics);
        Assert.Contains("cmfgtwin_promises_held_ratio{dates=\"simulated\",level=\"80\"} 0\n", laterMetrics);
        export.AssertCode(0);
        Assert.Equal(2, Directory.GetDirectories(workspace.PathOf("data/runs")).Length);
        Assert.Equal(0, (double)Assert.Single(await influx.Query("SELECT last(on_time) FROM orders GROUP BY run"))["last"]);

        // Both starts wrote the one promise, and the later point has replaced the earlier.
        var promise = Assert.Single(await influx.Query("SELECT * FROM promises"));
        Assert.Equal("o missed undecided", $"{promise["order"]} {promise["outcome_p80"]} {promise["outcome_p95"]}");
        Assert.Equal(
            ["50 0", "80 0"],
            (await influx.Query(DashboardQuery("Promises that held", (string)promise["run"])))
                .Select(row => $"{row["level"]} {row["coverage"]}")
                .Distinct()
        );
    }

    [Fact]
    public async Task With_the_wall_clock_now_moves_by_itself()
    {
        var live = await LiveService.Start(
            workspace,
            scenario,
            "--wall-clock",
            "--set",
            $"start={DateTime.UtcNow.AddHours(-30):yyyy-MM-ddTHH:mm}Z"
        );

        Assert.InRange((double)(await live.Get("/state"))["now"], 30, 30.2);
        Assert.InRange((double)(await live.Promised(1))[0]["made"], 30, 30.2);
        Assert.Equal(422, (await live.Post("{'id':'t','at':40,'type':'tick'}")).Status);
    }

    private static string DashboardQuery(string panelTitle, string run)
    {
        var panels = JsonNode.Parse(File.ReadAllText(Repository.PathOf("dashboards/shop.json")))["panels"].AsArray();
        var query = (string)panels.Single(panel => (string)panel["title"] == panelTitle)["targets"][0]["query"];
        return query.Replace("$run", run).Replace("$timeFilter", "time > now() - 1h");
    }
}
