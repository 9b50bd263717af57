using System.Diagnostics;
using System.Net;
using CMfgTwin.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class DeliveryTests : IDisposable
{
    private const string Token = "s3cret-token";

    private readonly Workspace workspace = new();

    public DeliveryTests() =>
        workspace.Write("shop.yaml", "{ services: [A], orders: [{ id: o, due: 2, steps: [{ id: s, on: \"A [1, 3]\" }] }] }");

    private string[] Run => ["run", workspace.PathOf("shop.yaml"), "--json", "--out", workspace.PathOf("out")];

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("v2.9.1")]
    [InlineData("3.4.0")]
    [InlineData(null)]
    public async Task Later_versions_get_the_second_api_and_every_point_in_spite_of_429_and_503(string version)
    {
        using var stub = new InfluxStub(version, 429, 503);
        workspace.Variables["INFLUX_HOST"] = stub.Url;
        workspace.Variables["INFLUX_TOKEN"] = Token;
        workspace.Variables["INFLUX_ORG"] = "my org";

        var outcome = await workspace.Run([.. Run, "--influx-bucket", "b&1"]);

        outcome.AssertCode(0);
        Assert.Equal(File.ReadLines(workspace.PathOf("out/points.lp")).Skip(1), stub.Accepted);
        Assert.Equal(
            ("/api/v2/write?org=my org&bucket=b&1&precision=ns", "Token " + Token),
            (WebUtility.UrlDecode(stub.Writes[0].Target), stub.Writes[0].Authorization)
        );
        Assert.True(stub.Writes[1].At - stub.Writes[0].At > TimeSpan.FromSeconds(0.9), "Retry-After was not honoured.");
    }

    [Fact]
    public async Task Points_wait_for_a_database_that_is_made_after_the_status_of_its_query_was_sent()
    {
        var exists = false;
        await using var server = WebServer.CreateBuilder(new IPEndPoint(IPAddress.Loopback, 0)).Build();
        server.Run(async context =>
        {
            context.Response.Headers["X-Influxdb-Version"] = "1.6.7";
            if (context.Request.Path != "/query")
            {
                context.Response.StatusCode = exists || context.Request.Path == "/ping" ? 204 : 404;
                return;
            }

            // As the real server does when its disk is slow.
            await context.Response.Body.FlushAsync();
            await Task.Delay(300);
            exists = true;
            await context.Response.WriteAsync("""{"results":[{"statement_id":0}]}""");
        });

        var outcome = await workspace.Run([.. Run, "--replications", "5", "--influx", WebServer.Start(server, "stub")]);

        outcome.AssertCode(0);
    }

    [Fact]
    public async Task A_refused_token_is_not_tried_again_and_reaches_no_file_and_no_message()
    {
        using var stub = new InfluxStub("v2.9.1", 401, 401);
        workspace.Variables["INFLUX_TOKEN"] = Token;

        var outcome = await workspace.Run([.. Run, "--influx", stub.Url]);

        outcome.AssertCode(4);
        Assert.Single(stub.Writes);
        Assert.Contains("401", outcome.Error);
        Assert.Contains("cmfgtwin export", outcome.Error);
        Assert.All(
            [outcome.Output, outcome.Error, .. Directory.GetFiles(workspace.PathOf("out")).Select(File.ReadAllText)],
            text => Assert.DoesNotContain(Token, text)
        );
    }

    [Fact]
    public async Task A_server_that_never_answers_changes_no_result()
    {
        using var stub = new InfluxStub("v2.9.1", 0);

        var watched = await workspace.Run([.. Run, "--influx", stub.Url]);
        var alone = await workspace.Run([.. Run, "--force"]);

        watched.AssertCode(4);
        alone.AssertCode(0);
        Assert.Equal(alone.Output, watched.Output);
    }

    [Fact]
    public async Task What_a_killed_server_missed_is_exported_later_and_never_twice()
    {
        using var server = new InfluxServer();
        async Task<long> Count() =>
            (await server.Query("SELECT count(\"replication\") FROM \"replications\"")) is [var row] ? (long)row["count"] : 0;
        var running = workspace.Run([.. Run, "--replications", "300000", "--influx", server.Url]);
        await Workspace.WaitUntil(async () => await Count() > 0);

        server.Kill();
        var outcome = await running;
        server.Restart();

        outcome.AssertCode(4);
        Assert.Equal(300_000, (int)outcome.Json["results"][0]["replications"]);
        Assert.InRange(await Count(), 1, 299_999);
        for (var round = 0; round < 2; round++)
        {
            (await workspace.Run("export", workspace.PathOf("out"), "--influx", server.Url)).AssertCode(0);
            Assert.Equal(300_000, await Count());
        }
    }

    [Fact]
    public async Task A_run_without_a_server_can_be_exported_too_and_a_torn_line_is_left_out()
    {
        using var server = new InfluxServer();
        var mean = (double)(await workspace.Run(Run)).Json["results"][0]["kpis"]["makespan"]["mean"];

        await workspace.Run("export", workspace.PathOf("out"), "--influx", server.Url);
        File.AppendAllText(workspace.PathOf("out/points.lp"), "replications,policy=ke");
        var again = await workspace.Run("export", workspace.PathOf("out"), "--influx", server.Url);

        again.AssertCode(0);
        var row = Assert.Single(await server.Query("SELECT count(\"makespan\"), mean(\"makespan\") FROM \"replications\""));
        Assert.Equal(1000, (int)row["count"]);
        Assert.Equal(mean, (double)row["mean"], 1e-9);
    }

    [Fact]
    public async Task Any_id_arrives_as_text()
    {
        using var server = new InfluxServer();
        string[] ids = ["a b,c=d", "say \"hi\"", "back\\slash", "a\\,b", "a\\ b", "齿轮箱", "it's"];
        var scenario = new Scenario
        {
            Name = "a, \"b\"=c",
            Services = [.. ids.Select(id => new Service(id))],
            Orders =
            [
                .. ids.Select(id => new Order(id)
                {
                    Due = 1,
                    Steps = [new Step("s") { Options = [new Option(id, new Offer(1))] }],
                }),
            ],
        };
        using (var file = File.Create(workspace.PathOf("shop.yaml")))
            ScenarioFile.Write(scenario, file);

        (await workspace.Run([.. Run, "--influx", server.Url])).AssertCode(0);

        var busy = await server.Query("SELECT first(\"working_on\") FROM \"services\" GROUP BY \"service\", \"scenario\"");
        Assert.Equal(
            ids.Order().Select(id => (id, id, scenario.Name)),
            busy.Select(row => ((string)row["service"], (string)row["first"], (string)row["scenario"])).Order()
        );
        Assert.Equal(
            ids.Order(),
            (await server.Query("SHOW TAG VALUES FROM \"orders\" WITH KEY = \"order\""))
                .Select(row => (string)row["value"])
                .Order()
        );
    }

    [Fact]
    public async Task Series_do_not_grow_with_the_replications()
    {
        using var stub = new InfluxStub("v2.9.1");
        async Task<int> Series(string replications)
        {
            await workspace.Run([.. Run, "--force", "--replications", replications, "--influx", stub.Url]);
            return File.ReadLines(workspace.PathOf("out/points.lp")).Select(line => line.Split(' ')[0]).Distinct().Count();
        }

        Assert.Equal(await Series("10"), await Series("20000"));
    }

    [Fact]
    public async Task A_paced_replication_streams_while_it_runs_and_serves_metrics_that_promtool_accepts()
    {
        var promtool = Repository.Program("promtool");
        using var stub = new InfluxStub("v2.9.1");
        using var http = new HttpClient();
        var address = $"127.0.0.1:{LoopbackServer.FreePort()}";
        using var process = workspace.Start(
            "simulate",
            "shop.yaml",
            "--pace",
            "1",
            "--influx",
            stub.Url,
            "--metrics",
            address,
            "--set",
            "name=a\"b\\c"
        );

        await Workspace.WaitUntil(() => Task.FromResult(stub.Accepted.Any(line => line.Contains("state=\"busy\""))));
        var metrics = await http.GetStringAsync($"http://{address}/metrics");
        process.Kill();

        Assert.Contains("cmfgtwin_shop_orders_in_progress 1", metrics);
        await AssertPassesPromtool(promtool, metrics);
    }

    [Fact]
    public async Task A_study_serves_its_progress_and_kpis()
    {
        var promtool = Repository.Program("promtool");
        using var http = new HttpClient();
        var address = $"127.0.0.1:{LoopbackServer.FreePort()}";
        var metrics = "";
        using var process = workspace.Start("run", "shop.yaml", "--replications", "1e12", "--threads", "1", "--metrics", address);

        await Workspace.WaitUntil(async () =>
            await Record.ExceptionAsync(async () => metrics = await http.GetStringAsync($"http://{address}/metrics")) is null
            && metrics.Contains("kpi_ci_low{")
        );
        process.Kill();

        Assert.Matches("cmfgtwin_kpi_mean{plan=\"0\",policy=\"keep\",kpi=\"makespan\"} (1\\.[89]|2\\.[01])", metrics);
        Assert.Contains("cmfgtwin_study_progress_ratio ", metrics);
        Assert.Contains("cmfgtwin_search_progress_ratio 1\n", metrics);
        await AssertPassesPromtool(promtool, metrics);
    }

    private static async Task AssertPassesPromtool(string promtool, string metrics)
    {
        var check = Process.Start(
            new ProcessStartInfo(promtool, ["check", "metrics"])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        await check.StandardInput.WriteAsync(metrics);
        check.StandardInput.Close();
        Assert.Equal(new Outcome(0, "", ""), await Workspace.Finish(check));
    }
}
