using System.Text.Json;
using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

public sealed class StudyLimitTests : IDisposable
{
    private const string Yaml = """
        services: [A, B]
        orders:
          - { id: o, steps: [{ id: s, options: [{ service: A, time: [2, 4, 9], cost: 9 }, { service: B, time: [3, 5, 9] }] }] }
        objectives: [makespan, cost]
        disruptions: { outages: [{ service: A, every: [1, 9], duration: 2 }] }
        study: { policies: [keep, repair] }
        """;

    private readonly Workspace workspace = new() { Clock = new SteppingClock(secondsPerReading: 1) };

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task At_its_limit_a_study_is_one_of_fewer_futures_for_every_candidate()
    {
        // The time runs out between the rows of future 9: keep has it, and repair not yet.
        var (shop, clock) = (Shop.Of(Yaml), new SteppingClock());
        var limited = await new Study(shop.Scenario, shop.Plan())
        {
            TimeLimit = TimeSpan.FromSeconds(10),
            Clock = clock,
            OnReplication = row => clock.Advance(row.Policy == "keep" ? 1 : 0),
        }.RunAsync();
        var shorter = await new Study(shop.Scenario, shop.Plan()) { Replications = 10 }.RunAsync();

        Assert.Equal((true, false), (limited.HasReachedTimeLimit, limited.IsComplete));
        Assert.Equal((false, true), (shorter.HasReachedTimeLimit, shorter.IsComplete));
        Assert.Equal(JsonSerializer.Serialize(shorter.Results), JsonSerializer.Serialize(limited.Results));
    }

    [Fact]
    public async Task Even_with_no_time_every_candidate_meets_one_future()
    {
        var shop = Shop.Of(Yaml);
        var result = await new Study(shop.Scenario, shop.Plan()) { TimeLimit = TimeSpan.Zero }.RunAsync();

        Assert.True(result.HasReachedTimeLimit);
        Assert.Equal([1, 1], result.Results.Select(candidate => candidate.Replications));
    }

    [Fact]
    public async Task A_limited_run_says_how_sure_it_is_and_can_be_resumed_to_the_end()
    {
        var whole = await Run("run");
        var limited = await Run("run", "--study-limit=20", "--out", workspace.PathOf("cut"));
        await workspace.Run("report", workspace.PathOf("cut"));
        var report = workspace.Read("cut/report.html");
        var resumed = await Run("run", "--resume", "--out", workspace.PathOf("cut"));

        var futures = (int)limited.Json["study_limit"]["replications"];
        var makespans = limited.Json["results"].AsArray().Select(result => result["kpis"]["makespan"]).ToList();
        var widest = makespans.Max(makespan => (double)makespan["ci_high"] / (double)makespan["mean"] - 1);
        Assert.Equal((0, false, 60), (limited.Code, (bool)limited.Json["complete"], (int)limited.Json["study_limit"]["wanted"]));
        Assert.InRange(futures, 2, 20);
        Assert.Equal([futures, futures], Futures(limited.Json));
        Assert.Equal(widest, (double)limited.Json["study_limit"]["precision"], 1e-6);
        Assert.Contains($"The study limit ended it after {futures} futures, and the mean makespan is known to", report);
        Assert.Matches("Going on from [1-9]", resumed.Error);
        Assert.Equal(whole.Json.ToString(), resumed.Json.ToString());
    }

    [Fact]
    public async Task A_limit_that_is_not_reached_changes_nothing()
    {
        var limited = await Run("run", "--study-limit=10000000", "--out", workspace.PathOf("all"));

        Assert.Equal((await Run("run")).Json.ToString(), limited.Json.ToString());
        Assert.False(File.Exists(workspace.PathOf("all/journal.bin")));
    }

    [Fact]
    public async Task One_limit_holds_for_several_plans_a_precision_and_why()
    {
        var run = await Run("run", "--study-limit=30", "--plans=all", "--precision=0.0001", "--why");

        var futures = (int)run.Json["study_limit"]["replications"];
        Assert.Equal((0, false), (run.Code, (bool)run.Json["precision"]["met"]));
        Assert.InRange(futures, 2, 15);
        Assert.Equal([futures, futures, futures, futures], Futures(run.Json));
        Assert.InRange((int)run.Json["sources"][0]["difference"]["n"], 1, futures);
        Assert.Contains("The aim was ±0.01%", (string)run.Json["answer"].AsArray()[^1]);
    }

    [Fact]
    public async Task A_sweep_gives_each_point_the_limit()
    {
        var sweep = await Run("sweep", "--study-limit=10", "--vary", "orders[o].quantity=1,2", "--out", workspace.PathOf("grid"));

        Assert.Equal((0, 4), (sweep.Code, sweep.Json["points"].AsArray().Count));
        Assert.Contains("The study limit ended 2 of the points early", workspace.Read("grid/report.html"));
    }

    [Fact]
    public async Task Shards_refuse_a_limit()
    {
        var shard = await Run("run", "--study-limit=10", "--shard=1/2");

        Assert.Equal(2, shard.Code);
        Assert.Contains("--study-limit", shard.Error);
    }

    private static IEnumerable<int> Futures(JsonNode study) =>
        study["results"].AsArray().Select(result => (int)result["replications"]);

    private Task<Outcome> Run(string command, params string[] more) =>
        workspace.Run([command, workspace.Write("shop.yaml", Yaml), "--evaluations=200", "--replications=60", "--json", .. more]);
}
