namespace CMfgTwin.Tests;

public class OutageTests
{
    private const string TwoWays = """
        services: [A, B]
        orders:
          - { id: x, due: 50, steps: [{ id: 1, on: "A 10 | B 12" }, { id: 2, on: "B 1" }] }
          - { id: y, due: 50, steps: [{ id: 1, on: "B 2" }] }
        """;

    [Theory]
    [InlineData("resume", 0, 17, 10)] // two hours before, eight after
    [InlineData("restart", 9, 19, 12)] // the two hours are lost, but A was busy
    [InlineData("finish", 0, 10, 10)]
    public void An_outage_from_2_to_9_hits_ten_hours_of_work_as_it_says(string rule, double start, double end, double busy)
    {
        var run = Shop.WithOneStep("10", $"{{ service: A, at: 2, duration: 7, interrupted: {rule} }}").Keep();

        Assert.Equal(("A", start, end), run.Ran("o/s"));
        Assert.Equal(busy / end, run.Kpis[Kpi.Utilisation].Value, 1e-9);
    }

    [Theory]
    [InlineData("{ service: A, at: 2, duration: 4 }, { service: A, at: 4, duration: 5 }", 17)] // down from 2 to 9
    [InlineData("{ service: A, at: 2, duration: 7 }, { service: A, at: 3, duration: 1 }", 17)]
    [InlineData("{ service: A, at: 2, duration: 4 }, { service: A, at: 6, duration: 3 }", 17)]
    [InlineData("{ service: A, every: 3, duration: 2 }", 16)] // up 0-3, 5-8, 10-13 and 15-16
    [InlineData("{ service: A, every: 3, duration: 2, until: 8 }", 14)]
    [InlineData("{ service: A, at: 1, every: 6, duration: 2 }", 14)] // down 1-3 and 9-11
    [InlineData("{ service: A, at: 4, duration: 0, interrupted: restart }", 14)]
    [InlineData("{ service: A, at: 10, duration: 5, interrupted: restart }", 10)] // operations end before services fail
    [InlineData("{ service: A, at: 0, duration: 5, interrupted: finish }", 15)] // services fail before operations start
    public void Outages_unite_recur_and_break_ties_by_the_rules(string outages, double makespan) =>
        Assert.Equal(makespan, Shop.WithOneStep("10", outages).Keep().Makespan());

    [Fact]
    public void A_service_that_returns_and_fails_at_one_instant_starts_nothing()
    {
        var run = Shop.WithOneStep(
                "10",
                "{ service: A, at: 0, duration: 3 }, { service: A, at: 3, duration: 2, interrupted: finish }"
            )
            .Reschedule();

        Assert.Equal(("A", 5, 15), run.Ran("o/s"));
        Assert.Equal([0, 3, 5], run.Trace.Replans.Select(replan => replan.At));
    }

    [Fact]
    public void A_service_that_is_gone_strands_its_order_and_others_skip_it()
    {
        var run = Shop.Of(TwoWays, "disruptions.outages=[{ service: A, at: 3 }]").Planned("x/1 A", "x/2 B", "y/1 B").Keep();

        Assert.Equal(("B", 3, 5), run.Ran("y/1"));
        Assert.Equal((1, 0.5), (run.Kpis[Kpi.Unfinished], run.Kpis[Kpi.OnTime]));
        Assert.All([Kpi.Makespan, Kpi.Cost, Kpi.FlowTime, Kpi.Tardiness, Kpi.Utilisation], kpi => Assert.Null(run.Kpis[kpi]));
    }

    [Theory]
    [InlineData("restart", 18.0)] // 12 + 1 + 2 on B, from 3
    [InlineData("finish", 11.0)] // y goes first on B
    [InlineData("resume", 18.0)] // no repair will come, so its work is lost as well
    public void A_replan_moves_work_off_a_gone_service_unless_it_may_finish_there(string rule, double makespan) =>
        Assert.Equal(
            makespan,
            Shop.Of(TwoWays, $"disruptions.outages=[{{ service: A, at: 3, interrupted: {rule} }}]")
                .Planned("x/1 A", "x/2 B", "y/1 B")
                .Reschedule()
                .Makespan()
        );

    [Theory]
    [InlineData("4")]
    [InlineData("{ exponential: { mean: 0.1 } }")]
    public void A_step_that_is_restarted_for_ever_is_unfinished(string every) =>
        Assert.Equal(
            1,
            Shop.WithOneStep("10", $"{{ service: A, every: {every}, duration: 1, interrupted: restart }}").Reschedule().Kpis[
                Kpi.Unfinished
            ]
        );

    [Fact]
    public void Work_spoilt_after_a_replan_goes_again_before_the_rest()
    {
        var run = Shop.Of(
                TwoWays,
                "disruptions={ urgent_orders: [{ id: u, at: 1, steps: [{ id: 1, options: [{ service: A, time: 1 }] }] }], outages: [{ service: A, at: 4, duration: 1, interrupted: restart }] }"
            )
            .Planned("x/1 A", "x/2 B", "y/1 B")
            .Keep();

        Assert.Equal(("A", 5, 15), run.Ran("x/1"));
        Assert.Equal(("A", 15, 16), run.Ran("u/1"));
    }
}
