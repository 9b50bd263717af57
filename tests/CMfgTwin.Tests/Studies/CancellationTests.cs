namespace CMfgTwin.Tests;

/// <summary>Only the caller's token may end a study quietly.</summary>
public class CancellationTests
{
    private static readonly Shop Failing = Shop.WithOneStep("5", "{ service: A, at: 1, duration: 1 }");

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task A_time_out_in_a_policy_fails_the_study(int threads)
    {
        var policy = new Acting(_ => throw new TaskCanceledException("The planning server did not answer."));
        var study = new Study(Failing.Scenario, Failing.Plan()) { Policies = [policy], Threads = threads };

        var failure = await Assert.ThrowsAsync<TaskCanceledException>(() => study.RunAsync());

        Assert.Equal("The planning server did not answer.", failure.Message);
    }

    [Fact]
    public async Task A_time_out_in_a_listener_fails_the_study()
    {
        var study = new Study(Failing.Scenario, Failing.Plan()) { OnReplication = _ => throw new OperationCanceledException() };

        await Assert.ThrowsAsync<OperationCanceledException>(() => study.RunAsync());
    }

    [Fact]
    public async Task A_time_out_while_the_examples_are_run_is_a_failure_too()
    {
        var isDown = false;
        var policy = new Acting(_ =>
        {
            if (isDown)
                throw new OperationCanceledException();
        });
        var study = new Study(Failing.Scenario, Failing.Plan()) { Policies = [policy], Replications = 2 };
        var result = await study.RunAsync();
        isDown = true;

        Assert.Throws<OperationCanceledException>(() => Example.Of(study, result, CancellationToken.None));
    }

    [Fact]
    public async Task The_callers_own_cancellation_gives_what_is_finished()
    {
        using var caller = new CancellationTokenSource();
        var policy = new Acting(situation =>
        {
            caller.Cancel();
            situation.CancellationToken.ThrowIfCancellationRequested();
        });
        var result = await new Study(Failing.Scenario, Failing.Plan()) { Policies = [policy], Threads = 1 }.RunAsync(caller.Token);

        Assert.Equal((false, 0), (result.IsComplete, result.Leader.Replications));
    }

    private sealed class Acting(Action<Situation> act) : Policy("acting")
    {
        protected internal override Plan React(Situation situation)
        {
            act(situation);
            return null;
        }
    }
}
