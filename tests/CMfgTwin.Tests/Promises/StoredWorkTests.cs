namespace CMfgTwin.Tests;

/// <summary>
/// The first release wrote the files under Version1Work, which must never be changed: two shards of a study of 6 futures,
/// and a study of 20 that a full disk cut short.
/// </summary>
public sealed class StoredWorkTests : IDisposable
{
    private readonly Workspace workspace = new();

    public StoredWorkTests() => workspace.CopyFrom(Repository.PathOf("tests/CMfgTwin.Tests/Promises/Version1Work"));

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task A_journal_of_the_first_release_is_finished_by_doing_its_work_again()
    {
        var expected = await Run(20, "--plan", workspace.PathOf("cut/plans.json"));
        var otherWork = await Run(21, "--out", workspace.PathOf("cut"), "--resume");
        var resumed = await Run(20, "--out", workspace.PathOf("cut"), "--resume");

        Assert.Equal((2, 0), (otherWork.Code, resumed.Code));
        Assert.Contains("done again", resumed.Error);
        Assert.Equal(20, (int)resumed.Json["results"][0]["replications"]);
        Assert.Equal(expected.Json["results"].ToString(), resumed.Json["results"].ToString());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Shards_of_the_first_release_merge_into_a_whole_result(bool oneIsRunAnew)
    {
        var expected = await Run(6, "--plan", workspace.PathOf("shards/2/plans.json"));
        if (oneIsRunAnew)
            await Run(6, "--shard", "1/2", "--out", workspace.PathOf("shards/1"), "--force");
        var merged = await workspace.Run("merge", workspace.PathOf("shards"), "--json");

        Assert.Equal(0, merged.Code);
        Assert.Contains("done again", merged.Error);
        Assert.Equal(6, (int)merged.Json["results"][0]["replications"]);
        Assert.Equal(expected.Json["results"].ToString(), merged.Json["results"].ToString());
    }

    [Fact]
    public async Task Work_of_a_later_engine_is_refused()
    {
        File.WriteAllText(workspace.PathOf("cut/run.json"), workspace.Read("cut/run.json").Replace("0.1.0.1", "99.0.0.1"));
        var resumed = await Run(20, "--out", workspace.PathOf("cut"), "--resume");

        Assert.Equal(2, resumed.Code);
        Assert.Contains("version was 99.0.0.1", resumed.Error);
    }

    private Task<Outcome> Run(int futures, params string[] more) =>
        workspace.Run([
            "run",
            workspace.PathOf("shop.yaml"),
            "--evaluations=200",
            "--policy=keep",
            $"--replications={futures}",
            "--json",
            .. more,
        ]);
}
