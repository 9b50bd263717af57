namespace CMfgTwin.Tests;

/// <summary>The files under Version1 were written by the first release, and must never be changed.</summary>
[Trait("Speed", "Slow")]
public sealed class StoredFormatTests : IDisposable
{
    private readonly Workspace workspace = new();

    public StoredFormatTests() => workspace.CopyFrom(Repository.PathOf("tests/CMfgTwin.Tests/Promises/Version1"));

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("shop.yaml")]
    [InlineData("shop.xlsx")]
    [InlineData("tables")]
    [InlineData("results")]
    public async Task The_scenario_opens_and_its_plan_holds(string name)
    {
        var check = await workspace.Run(
            "check",
            workspace.PathOf(name),
            "--plan",
            workspace.PathOf("results/plans.json"),
            "--json"
        );

        // Cutting takes 2 × 2 h, the trip 1 h, and painting 2 × 1.5 h; they cost 20, 5 and 8.
        Assert.Equal(0, check.Code);
        Assert.Equal(
            (8, 33),
            (
                (double)check.Json["plans"][0]["objectives"]["makespan"]["nominal"],
                (double)check.Json["plans"][0]["objectives"]["cost"]["nominal"]
            )
        );
    }

    [Fact]
    public async Task The_results_open_whole()
    {
        var found = new SavedResults(workspace.PathOf("results")).ReadAll();

        Assert.Equal(
            [("keep", 20), ("reschedule", 20)],
            found.Study.Results.Select(result => (result.Policy, result.Replications))
        );
        Assert.Equal(4, found.Examples.Count);
        Assert.Equal(
            (0, 0),
            (
                (await workspace.Run("report", workspace.PathOf("results"))).Code,
                (await workspace.Run("rank", workspace.PathOf("results"), "--weights", "cost=1")).Code
            )
        );
    }

    [Fact]
    public async Task The_live_data_open_with_their_events_and_plan()
    {
        var live = await LiveService.Start(workspace, "shop.yaml");

        // Cutting ended at 4, the painter is down from 5 to 11, and the rush order that came at 6 goes first there.
        Assert.Equal(4, (int)(await live.Get("/state"))["events"]);
        Assert.Equal(["rush/cut saw 6", "rush/paint painter 11", "o/paint painter 12.5"], await live.Plan());

        // That version kept no promises. The folder takes them from now on, and opens again after a kill.
        await live.Promised(2);
        await live.Post("{'id':'later','at':7,'type':'tick'}");
        await live.Kill();
        live = await LiveService.Start(workspace, "shop.yaml");
        Assert.Equal(5, (int)(await live.Get("/state"))["events"]);
        Assert.Equal(["o 6", "rush 6"], (await live.Promised(2)).Select(promise => $"{promise["order"]} {promise["made"]}"));
    }
}
