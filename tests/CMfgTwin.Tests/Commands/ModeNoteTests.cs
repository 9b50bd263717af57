namespace CMfgTwin.Tests;

public sealed class ModeNoteTests : IDisposable
{
    // On erratic the step takes 5 h at its mode and 29/3 on average. It is done by 8 with a chance of 1 − 12² / (16 × 15) = 40%.
    private const string Erratic = "erratic [4, 5, 20] | steady [5.5, 6, 6.5]";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    public async Task A_plan_that_its_mode_misleads_says_what_a_plan_on_means_would_do(string command)
    {
        var outcome = await workspace.Run(command, Scenario(Erratic), "--json");

        Assert.Equal(0, outcome.Code);
        Assert.All([outcome.Error, (string)outcome.Json["note_on_modes"]], note =>
        {
            Assert.Contains("its makespan is 9.67 h in place of 5 h and it makes 1 more order late", note);
            Assert.Matches(@"A/s on steady and not on erratic, A is always on time, against (3[5-9]|4[0-5])[.\d]*% with", note);
            Assert.Contains("add --robust mean, or put plan_on: mean", note);
        });
    }

    [Fact]
    public async Task An_option_that_was_passed_over_for_its_mode_is_named()
    {
        // The mean on erratic is 5 h, below the certain 7 h on steady.
        var outcome = await workspace.Run("plan", Scenario("erratic [0, 7.5, 7.5] | steady 7"));

        Assert.Matches(@"on erratic and not on steady, the mean makespan is [45][.\d]* h, against 7 h", outcome.Error);
    }

    [Fact]
    public async Task A_report_that_is_written_later_keeps_the_note()
    {
        await workspace.Run("run", Scenario(Erratic), "--out", workspace.PathOf("results"));
        await workspace.Run("report", workspace.PathOf("results"));

        Assert.Contains("The plan rests on modes.", workspace.Read("results/report.html"));
    }

    [Theory]
    [InlineData(Erratic, "--robust=mean")]
    [InlineData(Erratic, "--robust=p90")]
    [InlineData(Erratic, "--set=plan_on=mean")]
    [InlineData(Erratic, "--set=plan_on=mode")]
    [InlineData("erratic [1, 5, 9] | steady 6", "--seed=1")]
    [InlineData("erratic [4, 5, 6.3] | steady 6", "--seed=1")]
    [InlineData("erratic [6, 7, 20] | steady 6", "--seed=1")]
    public async Task There_is_no_note_where_the_user_has_chosen_or_the_means_change_little(string options, string flag)
    {
        var outcome = await workspace.Run("plan", Scenario(options), flag);

        Assert.Equal(0, outcome.Code);
        Assert.DoesNotContain("modes", outcome.Error + outcome.Output);
    }

    private string Scenario(string options) =>
        workspace.Write(
            "shop.yaml",
            $$"""
            services: [erratic, steady]
            orders: [{ id: A, due: 8, steps: [{ id: s, on: "{{options}}" }] }]
            """
        );
}
