namespace CMfgTwin.Tests;

public class ReschedulePolicyTests
{
    private const string Redirect = """
        services: [A, B, C]
        logistics:
          routes: [{ from: A, to: B, time: 4, cost: 10 }, { from: A, to: C, time: 1, cost: 1 }, { from: B, to: C, time: 2, cost: 100 }]
        orders: [{ id: o, steps: [{ id: 1, on: "A 2" }, { id: 2, on: "B 1 | C 9" }] }]
        """;

    [Theory]
    [InlineData(1, 3, 1)] // the part is not made yet
    [InlineData(2, 3, 1)] // the re-plan comes before the part leaves
    [InlineData(3, 8, 110)] // it finishes its trip to B at 6, and travels on
    [InlineData(6, 8, 110)] // B fails before the operation starts
    public void A_part_follows_a_change_of_plan_from_where_it_is(int failure, double start, double cost)
    {
        var run = Shop.Of(Redirect, $"disruptions.outages=[{{ service: B, at: {failure} }}]")
            .Planned("o/1 A", "o/2 B")
            .Reschedule();

        Assert.Equal(("C", start, start + 9), run.Ran("o/2"));
        Assert.Equal((cost, 1, 1), (run.Kpis[Kpi.Cost], run.Kpis[Kpi.Changes], run.Kpis[Kpi.Reschedules]));
    }

    [Fact]
    public void Without_a_route_onward_a_part_goes_back_through_its_source()
    {
        var run = Shop.Of(Redirect, "logistics.routes[2].from=elsewhere", "disruptions.outages=[{ service: B, at: 3 }]")
            .Planned("o/1 A", "o/2 B")
            .Reschedule();

        Assert.Equal(("C", 11, 20), run.Ran("o/2")); // at B at 6, at A at 10
        Assert.Equal((21, 20), (run.Kpis[Kpi.Cost], run.Trace.Replans[0].Makespan));
    }

    [Theory]
    [InlineData("5", "B", 0)] // back at 8, so it ends at 9
    [InlineData("13", "B", 0)] // 17 either way: a change needs a reason
    [InlineData("14", "C", 1)]
    public void A_replan_weighs_the_wait_against_the_detour(string duration, string service, double changes)
    {
        var run = Shop.Of(Redirect, $"disruptions.outages=[{{ service: B, at: 3, duration: {duration} }}]")
            .Planned("o/1 A", "o/2 B")
            .Reschedule();

        Assert.Equal((service, changes), (run.Ran("o/2").Service, run.Kpis[Kpi.Changes]));
    }

    [Fact]
    public void A_weight_on_changes_can_outweigh_a_gain()
    {
        var shop = Shop.Of(
            Redirect,
            "disruptions.outages=[{ service: B, at: 3, duration: 20 }]",
            "preference.weights={ makespan: 0.4, changes: 0.6 }"
        );

        Assert.Equal("B", shop.Planned("o/1 A", "o/2 B").Reschedule().Ran("o/2").Service);
    }

    [Theory]
    [InlineData("", "A", 16)] // due on arrival: it takes A at once, whatever that does to the makespan
    [InlineData("due_in: 6,", "B", 14)] // B is in time too
    public void Urgent_lateness_counts_before_the_makespan(string due, string service, double makespan)
    {
        var run = Shop.Of(
                $$"""
                services: [A, B]
                orders: [{ id: o, steps: [{ id: 1, on: "A 4" }, { id: 2, on: "A 10" }] }]
                disruptions: { urgent_orders: [{ id: u, at: 4, {{due}} steps: [{ id: s, on: "A 2 | B 6" }] }] }
                """
            )
            .Reschedule();

        Assert.Equal((service, makespan, 0), (run.Ran("u/s").Service, run.Makespan(), run.Kpis[Kpi.Changes]));
    }

    [Fact]
    public void A_replan_that_cannot_meet_the_deadlines_is_the_least_late()
    {
        // From 10, x then y are late by 6 and 1; y then x by 0 and 7 + 3.
        var run = Shop.Of(
                """
                services: [A]
                orders: [{ id: x, deadline: 5, steps: [{ id: s, on: "A 1" }] }, { id: y, deadline: 14, steps: [{ id: s, on: "A 4" }] }]
                disruptions: { outages: [{ service: A, at: 0, duration: 10 }] }
                """
            )
            .Planned("y/s A", "x/s A")
            .Reschedule();

        Assert.Equal(7, run.Kpis[Kpi.Tardiness]);
    }

    [Fact]
    public void All_that_happens_at_one_instant_brings_one_replan()
    {
        var run = Shop.Of(
                """
                services: [A, B, C]
                orders: [{ id: o, steps: [{ id: s, on: "A 10" }] }]
                disruptions:
                  urgent_orders: [{ id: u, at: 3, steps: [{ id: s, on: "A 0" }] }, { id: v, at: 3, steps: [{ id: s, on: "C 1" }] }]
                  outages: [{ service: B, at: 1, duration: 2 }, { service: C, at: 3, duration: 0 }]
                """
            )
            .Reschedule();

        Assert.Equal([1, 3], run.Trace.Replans.Select(replan => replan.At));
    }

    [Fact]
    public void The_solver_is_told_the_mean_repair_time_and_never_the_drawn_one()
    {
        var shop = Shop.WithOneStep("10", "{ service: A, at: 2, duration: [0, 20] }");
        var runs = Enumerable.Range(0, 20).Select(number => shop.Reschedule(number)).ToList();

        Assert.All(runs, run => Assert.Equal(20, run.Trace.Replans[0].Makespan));
        Assert.Equal(20, runs.Select(run => run.Makespan()).Distinct().Count());
    }

    [Fact]
    public void Running_work_is_expected_to_last_its_mean_remaining_time()
    {
        // Two pieces of 0 to 10 h each, still running at 8: the end is uniform between 8 and 20.
        var shop = Shop.Of(
            """
            services: [A, B]
            orders: [{ id: o, quantity: 2, steps: [{ id: s, on: "A [0, 10]" }] }]
            disruptions: { outages: [{ service: B, at: 8 }] }
            """
        );
        var replans = Enumerable.Range(0, 20).SelectMany(number => shop.Reschedule(number).Trace.Replans).ToList();

        Assert.NotEmpty(replans);
        Assert.All(replans, replan => Assert.Equal(14, replan.Makespan));
    }

    [Fact]
    public void A_trip_under_way_is_expected_to_last_its_mean_remaining_time()
    {
        // It left at 2 and is still on the road at 7, so it arrives between 7 and 12.
        var shop = Shop.Of(Redirect, "logistics.routes[0].time=[4, 10]", "disruptions.outages=[{ service: A, at: 7 }]")
            .Planned("o/1 A", "o/2 B");
        var runs = Enumerable
            .Range(0, 20)
            .Select(number => shop.Reschedule(number))
            .Where(run => run.Trace.Trips[0].End > 7)
            .ToList();

        Assert.NotEmpty(runs);
        Assert.All(runs, run => Assert.Equal(10.5, run.Trace.Replans[0].Makespan));
    }
}
