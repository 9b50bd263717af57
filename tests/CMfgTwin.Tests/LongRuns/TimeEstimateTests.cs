using CMfgTwin.Cli;

namespace CMfgTwin.Tests;

public sealed class TimeEstimateTests
{
    private readonly SteppingClock clock = new();
    private readonly List<string> said = [];

    [Fact]
    public void Long_work_says_early_what_is_left_and_then_more_rarely()
    {
        // A thousandth each second: 996 s are left by the report at 4 s, and 981 s by that at 19 s.
        Work(seconds: 79, second => second / 1000.0);

        Assert.Equal(["Work: about 17 min to go.", "Work: about 16 min to go."], said);
    }

    [Fact]
    public void What_a_journal_held_does_not_count_towards_the_pace()
    {
        // Half is there at once, and a hundredth comes each second: 46 are left by the report at 4 s.
        Work(seconds: 6, second => 0.5 + second / 100.0);

        Assert.Equal(["Work: about 46 s to go."], said);
    }

    [Fact]
    public void Work_that_is_soon_over_says_nothing()
    {
        Work(seconds: 8, second => second / 8.0);
        clock.Advance(1000);

        Assert.Empty(said);
    }

    [Fact]
    public void Work_that_has_finished_nothing_says_so()
    {
        Work(seconds: 6, _ => 0);

        Assert.Equal(["Work: after 5 s, too little is done to tell how long it will take."], said);
    }

    [Theory]
    [InlineData("Simulating: about .* to go. --study-limit", "run", "--replications=40")]
    [InlineData("Simulating: up to .* to go", "run", "--replications=40", "--precision=0.0001")]
    [InlineData("Simulating: about .* to go.\n", "run", "--replications=60", "--shard=1/2")]
    [InlineData("Asking why: about .* to go", "run", "--replications=40", "--why")]
    [InlineData("Sweeping: about .* to go", "sweep", "--replications=20", "--vary", "orders[o].quantity=1,2")]
    [InlineData("Comparing: about .* to go", "compare", "--solver=ga", "--seeds=30")]
    public async Task Commands_tell_it_without_a_terminal(string note, string command, params string[] options)
    {
        using var workspace = new Workspace { Clock = new SteppingClock(secondsPerReading: 0.7) };
        var shop = workspace.Write(
            "shop.yaml",
            """
            services: [A]
            orders: [{ id: o, steps: [{ id: s, options: [{ service: A, time: [1, 3] }] }] }]
            disruptions: { outages: [{ service: A, at: 1, duration: 2 }] }
            study: { policies: [repair] }
            """
        );
        var outcome = await workspace.Run([command, shop, "--evaluations=20", .. options]);

        Assert.Equal(0, outcome.Code);
        Assert.Matches(note, outcome.Error);
    }

    private void Work(int seconds, Func<int, double> shareAt)
    {
        using var estimate = new TimeEstimate("Work", new Outlook(), clock, said.Add);
        for (var second = 1; second <= seconds; second++)
        {
            clock.Advance(1);
            estimate.Report(shareAt(second));
        }
    }
}
