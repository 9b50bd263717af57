namespace CMfgTwin.Tests;

/// <summary>The times and units that a state leaves out.</summary>
public class UnstatedPastTests
{
    private const string TwoSteps = """
        services: [saw, welder]
        orders:
          - { id: A, due: 10, late_cost: 10, steps: [{ id: cut, on: "saw 2" }, { id: weld, on: "welder 4" }] }
          - { id: B, steps: [{ id: cut, on: "saw 2" }] }
        state:
          now: 100
          finished: [{ order: A, step: cut, service: saw }, { order: A, step: weld, service: welder }]
        """;

    private const string TwoUnits = """
        services: [{ id: m, capacity: 2, setups: [{ time: 3 }] }]
        orders:
          - { id: R, steps: [{ id: s, family: red, on: "m 2" }] }
          - { id: G, steps: [{ id: s, family: green, on: "m 2" }] }
          - { id: C, steps: [{ id: s, family: blue, on: "m 2" }] }
        """;

    private const string Pool = """
        services: [{ id: m, capacity: 2 }]
        products: [{ id: p, steps: [{ id: s, on: "m 4" }] }]
        orders: [{ id: A, product: p }, { id: B, product: p }]
        state:
          now: 2
          running: [{ order: A, step: s, service: m, start: 1, unit: 2 }]
          down: [{ service: m, since: 0, units: 1, duration: 50 }]
        """;

    [Theory]
    [InlineData(7, "state.finished[1].start=3")] // its nominal time after its start
    [InlineData(24, "state.finished[1].start=20")]
    [InlineData(100, "state.finished[1].start=98")] // but it is finished by now
    [InlineData(10)] // nothing shows that it was late
    [InlineData(34, "state.finished[0].end=30")] // this does
    [InlineData(36, "state.finished[0].start=30")]
    [InlineData(100, "orders[A].due=200")]
    public void A_finished_order_is_complete_when_its_stated_times_say(double completion, params string[] settings)
    {
        var shop = Shop.Of(TwoSteps, ["objectives=[cost]", .. settings]);
        var run = shop.Keep();
        var lateCost = 10 * Math.Max(0, completion - shop.Scenario.Orders[0].Due.Value);

        Assert.Equal((completion, lateCost), (run.Trace.Orders[0].Completion, run.Kpis[Kpi.Cost]));
        Assert.Equal(lateCost, PlanChecker.Check(shop.Scenario, shop.Plan().Operations).Objectives[Objective.Cost]);
    }

    [Fact]
    public void A_finished_step_needs_no_times_before_one_that_has_its_start()
    {
        var state = """
            state={ now: 10, finished: [{ order: A, step: cut, service: saw }],
              running: [{ order: A, step: weld, service: welder, start: 8 }] }
            """;

        Assert.Equal(("welder", 8, 12), Shop.Of(TwoSteps, state).Keep().Ran("A/weld"));
    }

    [Fact]
    public void Stated_times_must_agree_across_a_step_that_has_none()
    {
        const string threeSteps = """
            services: [m]
            orders: [{ id: A, steps: [{ id: 1, on: "m 1" }, { id: 2, on: "m 1" }, { id: 3, on: "m 1" }] }]
            state:
              now: 9
              finished:
                - { order: A, step: 1, service: m, start: 5 }
                - { order: A, step: 2, service: m }
                - { order: A, step: 3, service: m, end: 3 }
            """;

        Assert.Contains("state.finished[2].end: A/3 ends at 3, before 1 starts at 5", Shop.Errors(threeSteps));
    }

    [Theory]
    [InlineData("start: 0, end: 2")]
    [InlineData("start: 0")]
    [InlineData("end: 2")]
    public void Steps_that_ran_side_by_side_have_each_left_a_unit_set_up(string times)
    {
        var finished = $"[{{ order: R, step: s, service: m, {times} }}, {{ order: G, step: s, service: m, {times} }}]";
        var shop = Shop.Of(TwoUnits, $"state={{ now: 2, finished: {finished} }}");

        Assert.Equal(("m", 5, 7), shop.Keep().Ran("C/s"));
        Assert.Equal(["setup"], shop.Broken("C/s m 2"));
    }

    [Fact]
    public void A_step_that_began_with_no_time_for_a_set_up_is_on_another_unit()
    {
        // Green began as red ended, so the idle unit is the red one. Green's is set up by 4 + 3, and red's by 3 + 3.
        var state = """
            state={ now: 3, finished: [{ order: R, step: s, service: m, start: 0, end: 2 }],
              running: [{ order: G, step: s, service: m, start: 2 }] }
            """;

        Assert.Equal(("m", 6, 8), Shop.Of(TwoUnits, state).Keep().Ran("C/s"));
    }

    [Theory]
    [InlineData]
    [InlineData("state.running[0].unit=1")]
    [InlineData("state.running[0].unit=")]
    [InlineData("state.down[0]={ service: m, since: 1.5, units: 1 }")]
    public void The_unit_that_works_is_not_the_one_that_is_down(params string[] settings)
    {
        var run = Shop.Of(Pool, settings).Keep();

        Assert.Equal((("m", 1, 5), ("m", 5, 9)), (run.Ran("A/s"), run.Ran("B/s")));
    }

    [Fact]
    public void An_outage_that_came_after_the_start_has_struck_the_highest_unit()
    {
        // A has 3.5 hours left when its unit is back at 51.5.
        var run = Shop.Of(Pool, "state.down[0].since=1.5").Keep();

        Assert.Equal((("m", 1, 55), ("m", 2, 6)), (run.Ran("A/s"), run.Ran("B/s")));
    }
}
