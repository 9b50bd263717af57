namespace CMfgTwin.Tests;

public class PolicyTests
{
    // A is down from 1 to 11. As planned, it does x, y and z one after another.
    private static Shop Queue(params string[] settings) =>
        Shop.Of(
                """
                services: [A, B]
                orders:
                  - { id: x, steps: [{ id: s, on: "A 1" }] }
                  - { id: y, steps: [{ id: s, on: "A 2 | B 3" }] }
                  - { id: z, release: 12, steps: [{ id: s, on: "A 3 | B 1" }] }
                disruptions: { outages: [{ service: A, at: 1, duration: 10 }] }
                """,
                settings
            )
            .Planned("x/s A", "y/s A", "z/s A");

    [Theory]
    [InlineData("first-come", "a b c d")]
    [InlineData("shortest-time", "a c d b")]
    [InlineData("earliest-due", "a d b c")]
    [InlineData("critical-ratio", "a b d c")] // at 5: 15 / 6 for b, 25 / 1 for c and 9 / 2 for d
    public void A_rule_picks_among_the_steps_that_wait(string rule, string sequence)
    {
        var run = Shop.Of(
                """
                services: [A]
                orders:
                  - { id: d, release: 3, due: 14, steps: [{ id: s, on: "A 2" }] }
                  - { id: c, release: 2, due: 30, steps: [{ id: s, on: "A 1" }] }
                  - { id: b, release: 1, due: 20, steps: [{ id: s, on: "A 6" }] }
                  - { id: a, steps: [{ id: s, on: "A 5" }] }
                """
            )
            .Planned("d/s A", "c/s A", "b/s A", "a/s A")
            .Under(rule);

        Assert.Equal(sequence, string.Join(' ', run.Trace.Operations.Select(operation => operation.Order)));
    }

    // A does one order an hour, and a slip of 5 is allowed. With over 200 steps open, drift looks at every third piece of
    // news: at the ends at 1, 4, 7 and 10, not at the failure or the return, at the end at 14, and likewise next at 18.
    [Theory]
    [InlineData(50, 3, 14.5)] // the second outage brings the slip to 6
    [InlineData(250, 3, 18)]
    [InlineData(250, 6, 10.5)] // an outage that is longer than the slip allowed is never passed over
    public void Drift_looks_less_often_in_a_large_order_book(int orders, int outage, double replan)
    {
        var ids = Enumerable.Range(1, orders).Select(number => $"o{number}").ToList();
        var run = Shop.Of(
                $$"""
                services: [A]
                products: [{ id: p, steps: [{ id: s, on: "A 1" }] }]
                orders: [{{string.Join(", ", ids.Select(id => $"{{ id: {id}, product: p }}"))}}]
                study: { drift: 5, replan_evaluations: 10 }
                disruptions: { outages: [{ service: A, at: 10.5, duration: {{outage}} }, { service: A, at: 14.5, duration: 3 }] }
                """
            )
            .Planned([.. ids.Select(id => $"{id}/s A")])
            .Under("drift");

        Assert.Equal(replan, run.Trace.Replans[0].At);
    }

    [Theory]
    [InlineData("keep", 11, 16, 0)]
    [InlineData("repair", 1, 15, 1)] // z would not wait for the repair, and stays
    [InlineData("reschedule", 11, 13, 1)] // moving z is enough
    [InlineData("periodic", 11, 13, 1, "study.replan_every=4")]
    [InlineData("periodic", 11, 16, 0, "study.replan_every=40")]
    [InlineData("drift", 11, 13, 1, "study.drift=9")] // y is 10 behind
    [InlineData("drift", 11, 16, 0, "study.drift=10")]
    [InlineData("reschedule", 11, 16, 0, "study.frozen_horizon=13")]
    [InlineData(
        "reschedule",
        15,
        17,
        0,
        "objectives=[cost]",
        "orders[z].due=13",
        "orders[z].late_cost=10",
        "study.change_cost=25"
    )] // z goes first on A, and is 2 late
    [InlineData(
        "reschedule",
        11,
        13,
        1,
        "objectives=[cost]",
        "orders[z].due=13",
        "orders[z].late_cost=10",
        "study.change_cost=15"
    )]
    public void Each_policy_moves_what_it_should(
        string policy,
        double startOfY,
        double makespan,
        double changes,
        params string[] settings
    )
    {
        var run = Queue(settings).Under(policy);

        Assert.Equal((startOfY, makespan, changes), (run.Ran("y/s").Start, run.Makespan(), run.Kpis[Kpi.Changes]));
    }

    [Fact]
    public void Periodic_replans_at_each_period_and_at_no_other_time() =>
        Assert.Equal([4, 8, 12], Queue("study.replan_every=4").Under("periodic").Trace.Replans.Select(replan => replan.At));

    [Fact]
    public void A_change_is_paid_for() => Assert.Equal(7, Queue("study.change_cost=7").Reschedule().Kpis[Kpi.Cost]);

    [Fact]
    public void An_urgent_order_waits_behind_the_frozen_horizon()
    {
        string[] urgent =
        [
            "disruptions={ urgent_orders: [{ id: u, at: 0.5, steps: [{ id: s, options: [{ service: A, time: 1 }] }] }] }",
        ];

        Assert.Equal(
            (1, 3),
            (
                Queue(urgent).Reschedule().Ran("u/s").Start,
                Queue([.. urgent, "study.frozen_horizon=1"]).Reschedule().Ran("u/s").Start
            )
        );
    }

    [Fact]
    public void By_default_periodic_plans_nine_times_within_the_first_plan()
    {
        // A tenth of these lengths is no whole number of ticks.
        string[] lengths = ["1.000000004", "1.000000011", "1.000000026"];

        Assert.All(lengths, length => Assert.Equal(9, Shop.WithOneStep(length).Under("periodic").Kpis[Kpi.Reschedules]));
    }

    [Theory]
    [InlineData("h", 1)]
    [InlineData("min", 60)]
    public void After_an_empty_first_plan_periodic_plans_every_hour(string unit, int perHour)
    {
        // The order is open at the hours 6 to 13.
        var shop = Shop.Of(
            $$"""
            units: { time: {{unit}} }
            services: [A]
            disruptions: { urgent_orders: [{ id: U, at: {{6 * perHour}}, steps: [{ id: s, on: "A {{8 * perHour}}" }] }] }
            """
        );

        Assert.Equal(8, shop.Under("periodic").Kpis[Kpi.Reschedules]);
    }
}
