namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public sealed class ResumeTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("TERM", 0)]
    [InlineData("KILL", 0)]
    [InlineData("KILL", 7)]
    public async Task A_resumed_study_gives_the_results_of_an_unbroken_one(string signal, int tornBytes)
    {
        await Cut(signal);
        using (var journal = File.OpenWrite(workspace.PathOf("cut/journal.bin")))
            journal.SetLength(journal.Length - tornBytes);
        var resumed = await Resume();

        Assert.Equal(0, resumed.Code);
        Assert.Matches("Going on from [1-9]", resumed.Error);
        await LongStudy.IsWholeIn(workspace, "cut");
        Assert.Equal(resumed.Json.ToString(), (await Resume()).Json.ToString());
    }

    [Fact]
    public async Task Other_work_is_refused_with_what_differs()
    {
        await Cut("KILL");
        var seed = await Resume("--seed", "99");
        var scenario = await Resume("--set", "orders[0].due=1234");
        File.WriteAllText(
            workspace.PathOf("cut/run.json"),
            workspace.Read("cut/run.json").Replace($"version\": \"{RunInfo.EngineVersion}\"", "version\": \"0.0\"")
        );
        var engine = await Resume();

        Assert.Equal((2, 2, 2), (seed.Code, scenario.Code, engine.Code));
        Assert.Contains("seed", seed.Error);
        Assert.Contains("orders", scenario.Error);
        Assert.Contains("version was 0.0", engine.Error);
    }

    [Fact]
    public async Task Two_processes_cannot_write_one_folder()
    {
        var first = workspace.Start([.. LongStudy.Arguments, "--threads", "1", "--out", "cut"]);
        await workspace.WaitForBytes("cut/journal.bin", 0);
        await Workspace.Signal(first, "STOP");
        var second = await Resume();
        await Workspace.Signal(first, "CONT");

        Assert.Equal((2, 0), (second.Code, (await Workspace.Finish(first)).Code));
        await LongStudy.IsWholeIn(workspace, "cut");
    }

    [Fact]
    public async Task Shards_merge_into_the_results_of_one_run_and_a_wrong_set_is_named()
    {
        foreach (var shard in new[] { 1, 2, 3 })
            await workspace.Run([.. LongStudy.Arguments, "--shard", $"{shard}/3", "--out", workspace.PathOf($"shards/{shard}")]);
        await workspace.Run([.. LongStudy.Arguments, "--shard", "3/3", "--seed", "5", "--out", workspace.PathOf("foreign")]);
        var wrong = await workspace.Run([
            "merge",
            .. Array.ConvertAll(["shards/1", "shards/1", "shards/2", "foreign"], workspace.PathOf),
        ]);

        Assert.Equal(0, (await workspace.Run("merge", workspace.PathOf("shards"), "--out", workspace.PathOf("all"))).Code);
        await LongStudy.IsWholeIn(workspace, "all");
        Assert.Equal(2, wrong.Code);
        Assert.All(["1/3 is doubled", "3/3 is foreign", "3/3 is missing"], cause => Assert.Contains(cause, wrong.Error));
    }

    [Theory]
    [InlineData("sweep.csv", "sweep", "--vary", "spread=0.1,0.3", "--replications", "3000")]
    [InlineData("runs.csv", "compare", "--solver", "ga,nsga2", "--seeds", "3")]
    public async Task Sweeps_and_comparisons_are_sharded_too(string table, string command, params string[] options)
    {
        string[] arguments = [command, Repository.PathOf("scenarios/elevator.yaml"), "--evaluations", "300", .. options];
        await workspace.Run([.. arguments, "--out", workspace.PathOf("whole")]);
        foreach (var shard in new[] { 0, 1 })
            await workspace.Run([.. arguments, "--shard", $"{shard}/2", "--out", workspace.PathOf($"shards/{shard}")]);
        var merged = await workspace.Run("merge", workspace.PathOf("shards"), "--out", workspace.PathOf("all"));

        Assert.Equal(0, merged.Code);
        Assert.Equal(WithoutSeconds($"whole/{table}"), WithoutSeconds($"all/{table}"));
    }

    private IEnumerable<string> WithoutSeconds(string table)
    {
        var rows = File.ReadLines(workspace.PathOf(table)).Select(line => line.Split(',')).ToList();
        return rows.SelectMany(row => row.Where((_, column) => !rows[0][column].Contains("seconds")));
    }

    private async Task Cut(string signal)
    {
        var process = workspace.Start([.. LongStudy.Arguments, "--threads", "1", "--out", "cut"]);
        await workspace.WaitForBytes("cut/journal.bin", 200_000);
        await Workspace.Signal(process, signal);
        Assert.NotEqual(0, (await Workspace.Finish(process)).Code);
    }

    private Task<Outcome> Resume(params string[] more) =>
        workspace.Run([.. LongStudy.Arguments, "--out", workspace.PathOf("cut"), "--resume", .. more]);
}
