using static CMfgTwin.Tests.DecodedShop;

namespace CMfgTwin.Tests;

public class TwinOverlapTests
{
    [Theory]
    [InlineData(10, "o/a 0-8, o/b 4-14")] // first pieces at 2, then a wait and a trip of 1 each
    [InlineData(3, "o/a 0-8, o/b 7-10")] // the last pieces are there at 10
    public void Next_step_starts_on_the_first_pieces_and_ends_with_the_last(int time, string spans)
    {
        var shop = Of(
            $$"""
            services: [A, B]
            logistics: { default: { time: 1 } }
            orders: [{ id: o, steps: [{ id: a, on: "A 8", overlap: 0.25, wait: 1 }, { id: b, on: "B {{time}}" }] }]
            """,
            "o/a o/b"
        );

        shop.RunsAsPlanned(spans);
        Assert.Equal(spans, shop.SpansUnder("earliest-due"));
    }

    [Fact]
    public void First_pieces_need_open_time_and_so_may_come_after_a_night()
    {
        // a works from 8 to 16 and from 32 to 36. Three quarters of its 12 h are done at 33.
        Of(
                Days
                    + """
                    services: [{ id: A, calendar: days }, B]
                    orders: [{ id: o, steps: [{ id: a, on: "A 12", overlap: 0.75 }, { id: b, on: "B 5" }] }]
                    """,
                "o/a o/b"
            )
            .RunsAsPlanned("o/a 8-36, o/b 33-38");
    }

    [Fact]
    public void Step_whose_last_pieces_come_at_night_leaves_some_work_for_the_morning()
    {
        // The last pieces come at 20. b works from 13 to 16, and its last hour from 32.
        Of(
                Days
                    + """
                    services: [A, { id: B, calendar: days }]
                    orders: [{ id: o, steps: [{ id: a, on: "A 20", overlap: 0.1 }, { id: b, on: "B 4" }] }]
                    """,
                "o/a o/b"
            )
            .RunsAsPlanned("o/a 0-20, o/b 13-33");
    }

    [Fact]
    public void Outage_before_the_share_is_done_puts_the_first_pieces_off()
    {
        var shop = Line("{ service: A, at: 1, duration: 3 }");

        Assert.Equal("o/a 0-11, o/b 5-13, p/b 13-14", shop.SpansUnder("keep"));
    }

    [Fact]
    public void Step_that_is_put_off_follows_its_makers_end_through_an_outage()
    {
        // b was to start at 6. a stands still from 3 to 5, and so ends at 10.
        var shop = Of(
            """
            services: [A, B]
            orders: [{ id: o, steps: [{ id: a, on: "A 8", overlap: 0.25 }, { id: b, on: "B 2" }] }]
            disruptions: { outages: [{ service: A, at: 3, duration: 2 }] }
            """,
            "o/a o/b"
        );

        Assert.Equal("o/a 0-10, o/b 8-10", shop.SpansUnder("keep"));
    }

    [Fact]
    public void Step_that_runs_out_of_pieces_keeps_its_unit_but_is_not_busy()
    {
        // b has done its 8 h at 10, and a ends at 13. Of 2 x 14 h, 8 + 8 + 1 are worked.
        var future = Line("{ service: A, at: 4, duration: 5 }").Under("keep");

        Assert.Equal("o/a 0-13, o/b 2-13, p/b 13-14", Spans(future.Trace.Operations));
        Assert.Equal(17 / 28.0, future.Kpis[Kpi.Utilisation].Value, 6);
    }

    [Fact]
    public void Replan_knows_that_a_running_step_must_await_its_last_pieces()
    {
        var future = Line("{ service: A, at: 4, duration: 5 }").Under("reschedule");

        Assert.Equal([14, 14], future.Trace.Replans.Select(replan => replan.Makespan));
    }

    [Theory]
    [InlineData("keep", "o/a 5-13, o/b 7-15, p/b 15-16")]
    [InlineData("first-come", "p/b 0-1, o/a 5-13, o/b 7-15")]
    public void Spoilt_step_spoils_those_that_began_on_its_pieces(string policy, string spans)
    {
        var future = Line("{ service: A, at: 4, duration: 1, interrupted: restart }").Under(policy);

        Assert.Equal("o/a 0-4, o/b 2-4", Spans(future.Trace.LostWork));
        Assert.Equal(spans, Spans(future.Trace.Operations));
    }

    [Theory]
    [InlineData(3, 3, 10)] // they are on the road, and that trip is not paid
    [InlineData(5, 4, 20)]
    public void Scrapped_first_pieces_are_made_and_sent_again(int spoiltAt, int firstTripEnd, int cost)
    {
        var future = Of(
                $$"""
                services: [A, B]
                logistics: { default: { time: 2, cost: 10 } }
                orders: [{ id: o, steps: [{ id: a, on: "A 8", overlap: 0.25 }, { id: b, on: "B 8" }] }]
                disruptions: { outages: [{ service: A, at: {{spoiltAt}}, duration: 1, interrupted: restart }] }
                """,
                "o/a o/b"
            )
            .Under("keep");

        var trips = future.Trace.Trips.Select(trip => (trip.End, trip.IsScrapped));
        Assert.Equal([(firstTripEnd, true), (spoiltAt + 5, false)], trips);
        Assert.Equal(spoiltAt + 5, future.Ran("o/b").Start);
        Assert.Equal(cost, future.Kpis[Kpi.Cost]);
    }

    [Fact]
    public void Failed_inspection_spoils_all_down_the_line()
    {
        var future = Of(
                """
                services: [A, B, C]
                orders:
                  - id: o
                    steps:
                      - { id: a, overlap: 0.25, rework: true, options: [{ service: A, time: 8, quality: 0.5 }] }
                      - { id: b, overlap: 0.25, on: "B 8" }
                      - { id: c, on: "C 8" }
                """,
                "o/a o/b o/c"
            )
            .WithFailures(1);

        Assert.Equal("o/b 2-8, o/c 4-8", Spans(future.Trace.LostWork));
        Assert.Equal("o/a 8-16, o/b 10-18, o/c 12-20", Spans(future.Trace.Operations));
    }

    [Fact]
    public void Order_whose_maker_is_gone_lets_the_next_service_go()
    {
        var future = Line("{ service: A, at: 4 }").Under("keep");

        Assert.Equal("p/b 4-5", Spans(future.Trace.Operations));
        Assert.Equal(1, future.Kpis[Kpi.Unfinished]);
    }

    [Fact]
    public void Batches_neither_take_nor_give_first_pieces()
    {
        Of(
                """
                services: [A, { id: oven, batch: 5 }, C]
                orders:
                  - id: o
                    steps:
                      - { id: a, on: "A 4", overlap: 0.5, wait: 1 }
                      - { id: b, on: "oven 6", overlap: 0.5 }
                      - { id: c, on: "C 9" }
                """,
                "o/a o/b o/c"
            )
            .RunsAsPlanned("o/a 0-4, o/b 5-11, o/c 11-20");
    }

    [Fact]
    public void Batch_is_set_up_just_in_time_for_the_last_pieces()
    {
        var shop = Of(
            """
            conventions: { setups_just_in_time: true }
            services: [A, { id: oven, batch: 5, family: red, setups: [{ time: 1 }] }]
            orders: [{ id: o, steps: [{ id: a, on: "A 8", overlap: 0.25 }, { id: b, family: blue, on: "oven 6" }] }]
            """,
            "o/a o/b"
        );

        shop.RunsAsPlanned("o/a 0-8, o/b 8-14");
        Assert.Equal("o/b 7-8", Spans(shop.Plan.Setups));
    }

    /// <summary>Without the outage: a from 0 to 8, b from 2 to 10, and then p.</summary>
    private static DecodedShop Line(string outage) =>
        Of(
            $$"""
            services: [A, B]
            orders:
              - { id: o, steps: [{ id: a, on: "A 8", overlap: 0.25 }, { id: b, on: "B 8" }] }
              - { id: p, steps: [{ id: b, on: "B 1" }] }
            disruptions: { outages: [{{outage}}] }
            """,
            "o/a o/b p/b"
        );
}
