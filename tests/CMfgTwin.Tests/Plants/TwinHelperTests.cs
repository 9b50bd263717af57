using static CMfgTwin.Tests.DecodedShop;

namespace CMfgTwin.Tests;

public class TwinHelperTests
{
    [Fact]
    public void Helper_takes_its_own_steps_and_those_of_others_in_one_sequence()
    {
        // Of 3 x 6 h, A works 2, B 3 and anna 6.
        var shop = Of(
            """
            services: [A, B, anna]
            orders:
              - { id: o, steps: [{ id: a, options: [{ service: A, time: 2, with: [anna] }] }] }
              - { id: p, steps: [{ id: a, on: "anna 1" }] }
              - { id: q, steps: [{ id: a, options: [{ service: B, time: 3, with: [anna] }] }] }
            """,
            "o/a p/a q/a"
        );

        shop.RunsAsPlanned("o/a 0-2 anna, p/a 2-3, q/a 3-6 anna");
        Assert.Equal(11 / 18.0, shop.Under("keep").Kpis[Kpi.Utilisation].Value, 6);
    }

    [Theory]
    [InlineData("keep")]
    [InlineData("first-come")]
    public void Steps_that_name_two_tools_in_opposite_orders_do_not_deadlock(string policy)
    {
        var shop = Of(
            """
            services: [A, B, jig, { id: hands, capacity: 2 }]
            orders:
              - { id: o, steps: [{ id: a, options: [{ service: A, time: 2, with: [jig, hands, hands] }] }] }
              - { id: p, steps: [{ id: a, options: [{ service: B, time: 3, with: [hands, jig] }] }] }
            """,
            "o/a p/a"
        );

        Assert.Equal("o/a 0-2 jig hands hands, p/a 2-5 hands jig", shop.SpansUnder(policy));
    }

    [Theory]
    [InlineData("keep")]
    [InlineData("first-come")]
    public void Work_pauses_when_its_operators_shift_ends(string policy)
    {
        // 8 h on the first day and 2 on the second. A is open for 34 h and anna for 10, and each works 10.
        var future = Of(
                Days
                    + """
                    services: [A, { id: anna, calendar: days }]
                    orders: [{ id: o, steps: [{ id: a, options: [{ service: A, time: 10, with: [anna] }] }] }]
                    """,
                "o/a"
            )
            .Under(policy);

        Assert.Equal("o/a 8-34 anna", Spans(future.Trace.Operations));
        Assert.Equal(20 / 44.0, future.Kpis[Kpi.Utilisation].Value, 6);
    }

    [Theory]
    [InlineData("{ service: jig, at: 2, duration: 3 }", "o/a 0-9 jig, p/a 9-10")]
    [InlineData("{ service: jig, at: 2, duration: 3, interrupted: restart }", "o/a 5-11 jig, p/a 11-12")]
    [InlineData("{ service: jig, at: 2, duration: 30, interrupted: finish }", "o/a 0-6 jig, p/a 6-7")]
    [InlineData("{ service: jig, at: 2, duration: 3 }, { service: A, at: 4, duration: 3 }", "o/a 0-11 jig, p/a 11-12")]
    [InlineData("{ service: jig, every_busy: 2.5, duration: 1 }", "o/a 0-8 jig, p/a 8-9")]
    [InlineData("{ service: jig, at: 2 }", "p/a 2-3")]
    [InlineData("{ service: jig, every: 3, duration: 1, interrupted: restart }", "p/a 79-80")] // given up at its 20th failure
    public void Tool_that_fails_in_mid_work_acts_on_it_by_its_rule(string outages, string spans)
    {
        var shop = Of(
            $$"""
            services: [A, jig]
            orders:
              - { id: o, steps: [{ id: a, options: [{ service: A, time: 6, with: [jig] }] }] }
              - { id: p, steps: [{ id: a, on: "A 1" }] }
            disruptions: { outages: [{{outages}}] }
            """,
            "o/a p/a"
        );

        Assert.Equal(spans, shop.SpansUnder("keep"));
    }

    [Fact]
    public void Paused_work_keeps_its_helper_and_a_replan_knows_it()
    {
        var future = Of(
                """
                services: [A, B, anna]
                orders:
                  - { id: o, steps: [{ id: a, options: [{ service: A, time: 6, with: [anna] }] }] }
                  - { id: p, steps: [{ id: a, options: [{ service: B, time: 1, with: [anna] }] }] }
                disruptions: { outages: [{ service: A, at: 2, duration: 3 }] }
                """,
                "o/a p/a"
            )
            .Under("reschedule");

        Assert.Equal("o/a 0-9 anna, p/a 9-10 anna", Spans(future.Trace.Operations));
        Assert.Equal([10, 10], future.Trace.Replans.Select(replan => replan.Makespan));
    }

    [Theory]
    [InlineData("keep")]
    [InlineData("repair")]
    [InlineData("reschedule")]
    [InlineData("first-come")]
    public void Work_of_a_helper_who_is_gone_is_done_again_with_another(string policy)
    {
        var future = Of(
                """
                services: [A, { id: anna, offers: { tending: {} } }, { id: ben, offers: { tending: {} } }]
                orders: [{ id: o, steps: [{ id: a, options: [{ service: A, time: 6, with: [{ needs: tending }] }] }] }]
                disruptions: { outages: [{ service: anna, at: 2 }] }
                """,
                "o/a"
            )
            .Under(policy);

        Assert.Equal("o/a 0-2 anna", Spans(future.Trace.LostWork));
        Assert.Equal("o/a 2-8 ben", Spans(future.Trace.Operations));
    }

    [Theory]
    [InlineData("reschedule")]
    [InlineData("first-come")]
    public void Order_is_taken_up_again_when_a_helper_joins(string policy)
    {
        var shop = Of(
            """
            services: [A, { id: anna, offers: { tending: {} } }, { id: ben, offers: { tending: {} } }]
            orders: [{ id: o, steps: [{ id: a, options: [{ service: A, time: 6, with: [{ needs: tending }] }] }] }]
            disruptions: { outages: [{ service: anna, at: 2 }], joins: [{ service: ben, at: 5 }] }
            """,
            "o/a"
        );

        Assert.Equal("o/a 5-11 ben", shop.SpansUnder(policy));
    }

    [Fact]
    public void Under_a_rule_a_helper_who_joins_is_taken_at_once()
    {
        var shop = Of(
            """
            services: [A, { id: anna, offers: { tending: {} } }, { id: ben, offers: { tending: {} } }]
            orders:
              - { id: p, steps: [{ id: a, on: "anna 9" }] }
              - { id: o, steps: [{ id: a, options: [{ service: A, time: 6, with: [{ needs: tending }] }] }] }
            disruptions: { joins: [{ service: ben, at: 5 }] }
            """,
            "p/a o/a"
        );

        Assert.Equal("p/a 0-9, o/a 5-11 ben", shop.SpansUnder("first-come"));
    }

    [Fact]
    public void Setter_goes_on_when_a_set_up_ends_and_does_not_wait_for_a_step_that_needs_none()
    {
        // sam sets A up from 0 to 2, and B from 2 to 4, though p comes between them and starts only at 7.
        var shop = Of(Setters(), "o/a p/a q/a");

        shop.RunsAsPlanned("o/a 2-7, q/a 4-5, p/a 7-8");
        Assert.Equal("o/a 0-2 sam, q/a 2-4 sam", Spans(shop.Under("keep").Trace.Setups));
    }

    [Fact]
    public void Step_needs_the_setter_after_all_if_the_one_before_it_is_cancelled()
    {
        var future = Of(Setters("disruptions: { cancellations: [{ order: o, at: 1 }] }"), "o/a p/a q/a").Under("keep");

        Assert.Equal("p/a 1-3 sam, q/a 3-5 sam", Spans(future.Trace.Setups));
        Assert.Equal("p/a 3-4, q/a 5-6", Spans(future.Trace.Operations));
    }

    [Fact]
    public void Helper_stays_kept_between_set_up_and_work_without_being_busy()
    {
        // Of 3 x 8 h, A works 2 + 2, anna 2 + 2 + 1, and B 1.
        var shop = Of(
            """
            services: [{ id: A, family: red, setups: [{ time: 2 }] }, B, anna]
            orders:
              - { id: o, steps: [{ id: a, family: blue, release: 5, options: [{ service: A, time: 2, with: [anna] }] }] }
              - { id: p, steps: [{ id: a, options: [{ service: B, time: 1, with: [anna] }] }] }
            """,
            "o/a p/a"
        );

        shop.RunsAsPlanned("o/a 5-7 anna, p/a 7-8 anna");
        Assert.Equal(10 / 24.0, shop.Under("keep").Kpis[Kpi.Utilisation].Value, 6);
    }

    [Fact]
    public void Under_a_rule_a_free_helper_goes_to_the_first_ranked_step_of_any_service()
    {
        // o ranks above r on A, but does not block it while anna is with q.
        var shop = Of(
            """
            services: [A, B, anna]
            orders:
              - { id: o, due: 20, steps: [{ id: a, options: [{ service: A, time: 2, with: [anna] }] }] }
              - { id: q, due: 10, steps: [{ id: a, options: [{ service: B, time: 3, with: [anna] }] }] }
              - { id: r, due: 30, steps: [{ id: a, on: "A 1" }] }
            """,
            "o/a q/a r/a"
        );

        Assert.Equal("q/a 0-3 anna, r/a 0-1, o/a 3-5 anna", shop.SpansUnder("earliest-due"));
    }

    [Fact]
    public void Under_a_rule_steps_whose_helpers_take_turns_do_not_undo_each_others_set_ups()
    {
        // Each set-up takes a whole shift of its helper, so the work follows on the next day.
        var shop = Of(
            """
            calendars:
              - { id: early, shifts: [{ from: '08:00', to: '10:00' }] }
              - { id: late, shifts: [{ from: '10:00', to: '12:00' }] }
            services: [{ id: A, family: grey, setups: [{ time: 2 }] }, { id: anna, calendar: early }, { id: ben, calendar: late }]
            orders:
              - { id: o, steps: [{ id: a, family: red, options: [{ service: A, time: 1, with: [anna] }] }] }
              - { id: p, steps: [{ id: a, family: blue, options: [{ service: A, time: 1, with: [ben] }] }] }
            """,
            "o/a p/a"
        );

        Assert.Equal("o/a 32-33 anna, p/a 58-59 ben", shop.SpansUnder("first-come"));
    }

    [Fact]
    public void Under_a_rule_a_step_that_fits_no_shift_while_its_setter_is_there_is_set_up_ahead()
    {
        // The step needs all of A's shift, from 8, but sam comes at 14.
        var shop = Of(
            """
            calendars:
              - { id: days, shifts: [{ from: '08:00', to: '16:00' }] }
              - { id: late, shifts: [{ from: '14:00', to: '22:00' }] }
            services: [{ id: A, calendar: days, family: red, setups: [{ time: 1 }] }, { id: sam, calendar: late }]
            orders:
              - id: o
                steps:
                  - id: a
                    family: blue
                    split: false
                    options: [{ service: A, time: 8, with: [{ service: sam, during: setup }] }]
            """,
            "o/a"
        );

        Assert.Equal("o/a 32-40", shop.SpansUnder("first-come"));
    }

    [Fact]
    public void Urgent_step_gets_the_helper_before_the_work_that_has_not_begun()
    {
        var shop = Of(
            """
            services: [A, B, anna]
            orders:
              - { id: o, steps: [{ id: a, options: [{ service: A, time: 4, with: [anna] }] }] }
              - { id: p, steps: [{ id: a, options: [{ service: A, time: 4, with: [anna] }] }] }
            disruptions:
              urgent_orders: [{ id: u, at: 1, due_in: 5, steps: [{ id: a, options: [{ service: B, time: 1, with: [anna] }] }] }]
            """,
            "o/a p/a"
        );

        Assert.Equal("o/a 0-4 anna, u/a 4-5 anna, p/a 5-9 anna", shop.SpansUnder("keep"));
    }

    private static string Setters(string more = "") =>
        $$"""
            services:
              - { id: A, family: red, setups: [{ time: 2 }] }
              - { id: B, family: red, setups: [{ time: 2 }] }
              - sam
            orders:
              - id: o
                steps:
                  - { id: a, family: blue, options: [{ service: A, time: 5, with: [&sam { service: sam, during: setup }] }] }
              - { id: p, steps: [{ id: a, family: blue, options: [{ service: A, time: 1, with: [*sam] }] }] }
              - { id: q, steps: [{ id: a, family: blue, options: [{ service: B, time: 1, with: [*sam] }] }] }
            {{more}}
            """;
}
