using static CMfgTwin.Tests.DecodedShop;

namespace CMfgTwin.Tests;

public class TwinBatchTests
{
    [Fact]
    public void Members_last_as_long_as_the_longest_pay_their_own_costs_and_keep_the_unit_busy_once()
    {
        var shop = Oven();
        var future = shop.Under("keep");

        shop.RunsAsPlanned("o/a 0-6, p/a 0-6, q/a 6-8");
        Assert.Equal([1, 1, 2], future.Trace.Operations.Select(operation => operation.Batch));
        Assert.Equal(1, future.Kpis[Kpi.Utilisation]);
        Assert.Equal(111, future.Kpis[Kpi.Cost]);
    }

    [Theory]
    [InlineData("outages: [{ service: oven, at: 5, duration: 2 }]", "o/a 0-8, p/a 0-8, q/a 8-10")]
    [InlineData("outages: [{ service: oven, at: 5, duration: 2, interrupted: restart }]", "o/a 7-13, p/a 7-13, q/a 13-15")]
    [InlineData("cancellations: [{ order: o, at: 1 }]", "p/a 0-6, q/a 6-8")]
    [InlineData("cancellations: [{ order: p, at: 1 }]", "o/a 0-4, q/a 4-6")]
    [InlineData("cancellations: [{ order: p, at: 5 }]", "o/a 0-5, q/a 5-7")]
    [InlineData("cancellations: [{ order: o, at: 1 }, { order: p, at: 2 }]", "q/a 2-4")]
    [InlineData("late_material: [{ order: p, delay: 3 }]", "o/a 3-9, p/a 3-9, q/a 9-11")]
    [InlineData("late_material: [{ order: p, delay: 3 }], cancellations: [{ order: p, at: 1 }]", "o/a 1-5, q/a 5-7")]
    public void Planned_batch_meets_a_disruption(string disruptions, string spans)
    {
        Assert.Equal(spans, Oven(disruptions).SpansUnder("keep"));
    }

    [Fact]
    public void Spoilt_batch_stays_together_in_the_plan_that_is_kept()
    {
        // The urgent order has the plan made whole while the oven is down. It is of another family, and goes first.
        var shop = Oven(
            """
            outages: [{ service: oven, at: 5, duration: 2, interrupted: restart }],
              urgent_orders: [{ id: u, at: 6, due_in: 5, steps: [{ id: a, family: red, on: "oven 1" }] }]
            """
        );

        Assert.Equal("u/a 7-8, o/a 8-14, p/a 8-14, q/a 14-16", shop.SpansUnder("keep"));
    }

    [Fact]
    public void Replan_knows_that_a_running_batch_lasts_as_long_as_its_longest_member()
    {
        var future = Oven("due_changes: [{ order: q, at: 1, due: 3 }]").Under("reschedule");

        Assert.Equal(8, future.Trace.Replans.Single().Makespan);
    }

    [Fact]
    public void Member_that_fails_its_inspection_goes_again_first_and_alone()
    {
        var future = Of(
                """
                services: [{ id: oven, batch: 2 }]
                orders:
                  - { id: o, steps: [{ id: a, rework: true, options: [{ service: oven, time: 4, quality: 0.5 }] }] }
                  - { id: p, steps: [{ id: a, on: "oven 6" }] }
                  - { id: q, steps: [{ id: a, on: "oven 2" }] }
                """,
                "o/a +p/a q/a"
            )
            .WithFailures(1);

        Assert.Equal("o/a 0-6", Spans(future.Trace.Rework));
        Assert.Equal("p/a 0-6, o/a 6-10, q/a 10-12", Spans(future.Trace.Operations));
    }

    [Fact]
    public void Rule_never_waits_and_fills_a_batch_by_rank_with_what_fits()
    {
        // o opens. p is too large and q of another family, so r joins; then there is no room for s. t is not there yet.
        var shop = Of(
            """
            services: [{ id: oven, batch: 5 }]
            orders:
              - { id: s, due: 5, steps: [{ id: a, on: "oven 1" }] }
              - { id: r, due: 4, quantity: 2, steps: [{ id: a, on: "oven 1" }] }
              - { id: q, due: 3, steps: [{ id: a, family: red, on: "oven 1" }] }
              - { id: p, due: 2, steps: [{ id: a, size: 3, on: "oven 1" }] }
              - { id: o, due: 1, quantity: 3, steps: [{ id: a, on: "oven 1" }] }
              - { id: t, due: 6, release: 0.5, steps: [{ id: a, on: "oven 1" }] }
            """,
            "o/a p/a q/a r/a s/a t/a"
        );

        Assert.Equal("o/a 0-3, r/a 0-3, p/a 3-4, s/a 3-4, t/a 3-4, q/a 4-5", shop.SpansUnder("earliest-due"));
    }

    [Fact]
    public void Batch_has_one_set_up_and_each_member_its_own_helper()
    {
        var shop = Racks();

        shop.RunsAsPlanned("o/a 1-5 rack, p/a 1-5 rack");
        Assert.Equal("o/a 0-1 rack", Spans(shop.Under("keep").Trace.Setups));
        Assert.Equal("o/a 1-5 rack, p/a 1-5 rack", shop.SpansUnder("first-come"));
    }

    [Fact]
    public void Batch_that_has_lost_a_helper_for_good_is_done_in_rounds()
    {
        var future = Racks("disruptions: { outages: [{ service: rack, units: 1, at: 2 }] }").Under("keep");

        Assert.Equal("o/a 1-2 rack, p/a 1-2 rack", Spans(future.Trace.LostWork));
        Assert.Equal("o/a 2-6 rack, p/a 6-9 rack", Spans(future.Trace.Operations));
    }

    /// <summary>o and p are planned together, and q after them.</summary>
    private static DecodedShop Oven(string disruptions = "") =>
        Of(
            $$"""
            services: [{ id: oven, batch: 2 }]
            orders:
              - { id: o, steps: [{ id: a, on: "oven 4 $1" }] }
              - { id: p, steps: [{ id: a, on: "oven 6 $10" }] }
              - { id: q, steps: [{ id: a, on: "oven 2 $100" }] }
            disruptions: { {{disruptions}} }
            """,
            "o/a +p/a q/a"
        );

    private static DecodedShop Racks(string more = "") =>
        Of(
            $$"""
            services: [{ id: oven, batch: 2, family: red, setups: [{ time: 1 }] }, { id: rack, capacity: 2 }]
            orders:
              - { id: o, steps: [{ id: a, family: blue, options: [{ service: oven, time: 4, with: [rack] }] }] }
              - { id: p, steps: [{ id: a, family: blue, options: [{ service: oven, time: 3, with: [rack] }] }] }
            {{more}}
            """,
            "o/a +p/a"
        );
}
