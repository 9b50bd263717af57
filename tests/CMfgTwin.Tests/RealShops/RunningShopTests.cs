namespace CMfgTwin.Tests;

public class RunningShopTests
{
    private const string Running = """
        services: [A, B]
        logistics: { default: { time: 1, cost: 10 } }
        orders:
          - { id: x, steps: [{ id: 1, on: "A 4 $3" }, { id: 2, on: "B 2 | A 5" }] }
          - { id: y, steps: [{ id: 1, on: "A [4, 8]" }, { id: 2, on: "A 1" }] }
        objectives: [flow_time]
        state:
          now: 10
          finished: [{ order: x, step: 1, service: A, start: 0, end: 4 }]
          running: [{ order: y, step: 1, service: A, start: 4 }]
        """;

    [Fact]
    public void A_plan_holds_what_is_left_and_expects_running_work_to_last_its_mean_remaining_time()
    {
        // y/1 has run for 6 of 4 to 8 hours, so one more is expected. The part of x reached B at 5.
        Assert.Equal(
            ["x/2 B 10", "y/2 A 11"],
            Shop.Of(Running)
                .Plan()
                .Operations.Select(operation => $"{operation.Order}/{operation.Step} {operation.Service} {operation.Start}")
                .Order()
        );
    }

    [Fact]
    public async Task The_twin_draws_running_work_given_how_long_it_has_run()
    {
        var completion = (await Shop.Of(Running).Study(2000)).Orders[1].Completion;

        completion.IsNear(12);
        Assert.Equal((11, 13), (Math.Round(completion.Min.Value, 1), Math.Round(completion.Max.Value, 1)));
    }

    [Fact]
    public void A_service_that_is_down_is_planned_around()
    {
        var shop = Shop.Of(Running, "state.down=[{ service: B, since: 9, duration: 4 }]");

        Assert.Equal(("B", 13, 15), shop.Keep().Ran("x/2"));
        Assert.Equal("A", Shop.Of(Running, "state.down=[{ service: B }]").Keep().Ran("x/2").Service);
        Assert.Equal(["overlap"], shop.Broken("x/2 B 11", "y/2 A 11"));
    }

    [Fact]
    public void Pins_hold_in_the_plan_and_in_the_twin()
    {
        var shop = Shop.Of(Running, "pins=[{ order: x, step: 2, service: A, start: 20 }]");

        Assert.All(Policy.Names, policy => Assert.Equal(("A", 20, 25), shop.Under(policy).Ran("x/2")));
        Assert.Contains("pin", shop.Broken("x/2 B 20", "y/2 A 11"));
    }

    [Fact]
    public void A_start_that_no_plan_can_keep_is_named_and_proved()
    {
        var front = Shop.Of(Running, "pins=[{ order: y, step: 2, start: 10.5 }]").Solve();

        Assert.Equal(
            ("pins[0].start", 0.5, true),
            (front.Plans[0].Breaches[0].Key, front.Plans[0].Breaches[0].By, front.IsProvedInfeasible)
        );
    }

    [Theory]
    [InlineData("state.finished[1]={ order: y, step: 2, service: A }", "[1].step: y/2 waits for 1, which is not finished")]
    [InlineData("state.finished[0].service=B", "\"B\" cannot do 1")]
    [InlineData("state.finished[0].end=12", "12 is in the future")]
    [InlineData("state.running[1]={ order: x, step: 2, service: A }", "2 steps run on A")]
    [InlineData("state.running[1]={ order: x, step: 2, service: B, start: 3 }", "before 1 ends at 4")]
    [InlineData("state.running[1]={ order: x, step: 1, service: A }", "listed more often than it is done")]
    [InlineData("state.down=[{ service: A }]", "would never end")]
    [InlineData("disruptions.outages=[{ service: A, at: 3 }]", "3 is in the past")]
    [InlineData("pins=[{ order: y, step: 2, service: B }]", "pins[0].service: the pin cannot hold")]
    [InlineData("pins=[{ order: y, step: 2, start: 5 }]", "pins[0].start: the pin cannot hold")]
    [InlineData("pins=[{ order: y, step: 1, service: A }]", "finished or running already")]
    public void A_state_or_pin_that_cannot_be_is_named(string setting, string message) =>
        Assert.Contains(message, Shop.Errors(Running, setting));
}
