namespace CMfgTwin.Tests;

public sealed class StudyCommandTests : IDisposable
{
    private readonly Workspace workspace = new();
    private readonly string scenario;

    public StudyCommandTests() =>
        scenario = workspace.Write(
            "shop.yaml",
            """
            services: [A, B]
            objectives: [makespan, cost]
            orders: [{ id: o, steps: [{ id: s, on: "A [8, 12] $10 | B [18, 22] $5" }] }]
            disruptions: { outages: [{ service: A, at: 1, duration: 3 }, { service: B, at: 1, duration: 3 }] }
            study: { policies: [keep], replications: 200 }
            """
        );

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task Without_its_outage_the_order_is_as_much_earlier_as_that_lasts()
    {
        var sources = (await workspace.Run("run", scenario, "--why", "--json")).Json["sources"].AsArray();

        Assert.Equal(-3, (double)sources.Single(source => (string)source["source"] == "outages")["difference"]["mean"], 1e-9);
    }

    [Fact]
    public async Task An_unreachable_precision_ends_at_the_cap_and_says_what_it_reached()
    {
        var run = await workspace.Run("run", scenario, "--precision", "1e-9", "--replications", "500", "--json");

        Assert.Equal(
            (0, 500, false),
            (run.Code, (int)run.Json["results"][0]["replications"], (bool)run.Json["precision"]["met"])
        );
        Assert.Contains("did not reach", run.Error);
    }

    [Fact]
    public async Task Lateness_that_no_objective_counts_is_pointed_out()
    {
        Assert.Contains("1 order late", (await workspace.Run("plan", scenario, "--set", "orders[o].due=1")).Error);
        Assert.DoesNotContain(
            "late",
            (await workspace.Run("plan", scenario, "--set", "orders[o].due=1", "--set", "orders[o].late_cost=1")).Error
        );
    }

    [Fact]
    public async Task One_replication_gives_no_interval_and_no_winner()
    {
        var json = (await workspace.Run("run", scenario, "--plans", "all", "--replications", "1", "--json")).Json;

        Assert.Equal(2, json["results"].AsArray().Count);
        Assert.All(
            [
                json["comparison"]["best"],
                json["comparison"]["rivals"][0]["differences"]["makespan"]["ci_low"],
                json["results"][0]["kpis"]["makespan"]["ci_low"],
            ],
            Assert.Null
        );
    }

    [Fact]
    public async Task A_report_is_drawn_again_from_a_study_of_several_plans()
    {
        await workspace.Run("run", scenario, "--plans", "all", "--why", "--precision", "0.01", "--out", workspace.PathOf("all"));
        var first = workspace.Read("all/report.html");
        File.Delete(workspace.PathOf("all/report.html"));

        Assert.Equal(0, (await workspace.Run("report", workspace.PathOf("all"))).Code);
        Assert.Equal(first, workspace.Read("all/report.html"));
    }

    [Fact]
    public async Task A_sweep_has_the_same_futures_at_each_point()
    {
        var run = await workspace.Run(
            "sweep",
            scenario,
            "--set",
            "objectives=[makespan]",
            "--vary",
            "disruptions.outages[0].duration=1:5:2",
            "--out",
            workspace.PathOf("swept")
        );
        var rows = File.ReadLines(workspace.PathOf("swept/sweep.csv")).Select(line => line.Split(',')).ToList();
        var means = rows.Where(row => row.Contains("makespan"))
            .Select(row => double.Parse(row[Array.IndexOf(rows[0], "mean")]))
            .ToList();

        Assert.Equal(0, run.Code);
        Assert.Equal([0, 2, 4], means.Select(mean => Math.Round(mean - means[0], 6)));
    }

    [Theory]
    [InlineData("colour", "colour=1,2")]
    [InlineData("10,201 points", "spread=0:1:0.01", "study.seed=0:100:1")]
    [InlineData("duration", "disruptions.outages[0].duration=1,-1")]
    public async Task A_bad_grid_is_refused_before_any_work(string cause, params string[] axes)
    {
        var run = await workspace.Run([
            "sweep",
            scenario,
            "--out",
            workspace.PathOf("none"),
            .. axes.SelectMany(axis => new[] { "--vary", axis }),
        ]);

        Assert.Equal((2, false), (run.Code, Directory.Exists(workspace.PathOf("none"))));
        Assert.Contains(cause, run.Error);
    }
}
