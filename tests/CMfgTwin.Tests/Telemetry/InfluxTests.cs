namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class InfluxTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string scenario;

    public InfluxTests() =>
        scenario = workspace.Write(
            "shop.yaml",
            """
            name: 'my shop, "north" = 齿轮'
            services: [A]
            orders: [{ id: o, due: 7, steps: [{ id: s, on: "A [2, 8] $3" }] }]
            disruptions: { outages: [{ service: A, at: 4, duration: 1 }] }
            """
        );

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Each_replications_KPIs_reach_a_real_server()
    {
        using var server = new InfluxServer();
        var run = await workspace.Run(
            "run",
            scenario,
            "--json",
            "--replications",
            "6000",
            "--influx",
            server.Url,
            "--influx-bucket",
            "the \"twin\""
        );
        var rows = await server.Query(
            """SELECT count("replication"), mean("makespan") AS "makespan", mean("reschedules") AS "reschedules" FROM "replications" GROUP BY *""",
            "the \"twin\""
        );

        run.AssertCode(0);
        Assert.Equal(2, rows.Count);
        foreach (var (row, result) in rows.Zip(run.Json["results"].AsArray()))
        {
            Assert.Equal(
                (6000, (string)result["policy"], "my shop, \"north\" = 齿轮", "0"),
                ((int)row["count"], (string)row["policy"], (string)row["scenario"], (string)row["plan"])
            );
            Assert.Equal((double)result["kpis"]["makespan"]["mean"], (double)row["makespan"], 1e-9);
            Assert.Equal((double)result["kpis"]["reschedules"]["mean"], (double)row["reschedules"], 1e-9);
        }
    }

    [Fact]
    public async Task Without_a_server_the_results_are_whole_and_the_exit_code_is_4()
    {
        var plain = await workspace.Run("run", scenario, "--json", "--replications", "50");
        var run = await workspace.Run(
            "run",
            scenario,
            "--json",
            "--replications",
            "50",
            "--influx",
            $"http://user:secret@127.0.0.1:{LoopbackServer.FreePort()}"
        );

        run.AssertCode(4);
        Assert.Equal(plain.Output, run.Output);
        Assert.Contains("did not reach InfluxDB", run.Error);
        Assert.DoesNotContain("secret", run.Error);
    }
}
