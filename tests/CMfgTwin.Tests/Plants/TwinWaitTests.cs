using static CMfgTwin.Tests.DecodedShop;

namespace CMfgTwin.Tests;

public class TwinWaitTests
{
    [Theory]
    [InlineData("keep")]
    [InlineData("first-come")]
    public void Wait_holds_no_service_comes_before_the_trip_and_counts_after_a_last_step(string policy)
    {
        // a ends at 2, waits 5 and travels 1. b ends at 9 and waits 3. A is free for p meanwhile.
        var future = Of(
                """
                services: [A, B]
                logistics: { default: { time: 1 } }
                orders:
                  - { id: o, steps: [{ id: a, on: "A 2", wait: 5 }, { id: b, on: "B 1", wait: 3 }] }
                  - { id: p, steps: [{ id: a, on: "A 4" }] }
                """,
                "o/a p/a o/b"
            )
            .Under(policy);

        Assert.Equal("o/a 0-2, p/a 2-6, o/b 8-9", Spans(future.Trace.Operations));
        Assert.Equal(7, future.Trace.Trips.Single().Start);
        Assert.Equal(12, future.Makespan());
    }

    [Theory]
    [InlineData("keep", "o/a 0-1, o/b 11-12, o/c 15-16, p/a 16-18")]
    [InlineData("first-come", "o/a 0-1, p/a 1-3, o/b 11-12, o/c 15-16")]
    public void Steps_wait_between_each_other_and_for_their_release(string policy, string spans)
    {
        var shop = Of(
            """
            services: [A]
            wait_between: 10
            orders:
              - { id: o, steps: [{ id: a, on: "A 1" }, { id: b, on: "A 1", wait: 0 }, { id: c, on: "A 1", release: 15 }] }
              - { id: p, steps: [{ id: a, on: "A 2" }] }
            """,
            "o/a o/b o/c p/a"
        );

        Assert.Equal(spans, shop.SpansUnder(policy));
    }

    [Fact]
    public void All_parts_of_a_step_wait_equally_long()
    {
        var shop = Of(
            """
            services: [A, B]
            orders:
              - { id: o, steps: [{ id: a, on: "A 1", wait: [2, 6] }, { id: b, on: "A 1" }, { id: c, after: [a], on: "B 1" }] }
            """,
            "o/a o/b o/c"
        );
        var futures = Enumerable.Range(0, 5).Select(number => shop.Under("keep", number)).ToList();

        Assert.All(futures, future => Assert.Equal(future.Ran("o/b").Start, future.Ran("o/c").Start));
        Assert.Equal(5, futures.Select(future => future.Makespan()).Distinct().Count());
    }

    [Fact]
    public void Replan_counts_on_the_mean_of_what_is_left_of_a_wait()
    {
        // At 7 the wait has lasted 6 of [0, 10], so it is expected to end at 1 + 8. b then takes 1.
        var shop = Of(
            """
            services: [A, B]
            orders: [{ id: o, steps: [{ id: a, on: "A 1", wait: [0, 10] }, { id: b, on: "A 1" }] }]
            disruptions: { outages: [{ service: B, at: 7, duration: 100 }] }
            """,
            "o/a o/b"
        );
        var future = Enumerable.Range(0, 20).Select(number => shop.Under("reschedule", number)).First(one => one.Makespan() > 8);

        Assert.Equal(10, future.Trace.Replans.Single().Makespan, 3);
    }

    [Fact]
    public void Wait_that_began_before_the_beginning_has_partly_passed()
    {
        Of(
                """
                services: [A]
                orders: [{ id: o, steps: [{ id: a, on: "A 2", wait: 5 }, { id: b, on: "A 1" }] }]
                state: { now: 4, finished: [{ order: o, step: a, service: A, start: 0, end: 2 }] }
                """,
                "o/b"
            )
            .RunsAsPlanned("o/b 7-8");
    }

    [Fact]
    public void Plan_holds_steps_back_to_keep_their_longest_waits_and_a_rule_does_not()
    {
        // C is busy until 10. Under the rule b ends at 5, and its parts wait 5 where 1 is allowed.
        var shop = Of(
            """
            services: [A, B, C]
            orders:
              - { id: p, steps: [{ id: c, on: "C 10" }] }
              - { id: o, steps: [{ id: a, on: "A 2", max_wait: 0 }, { id: b, on: "B 3", max_wait: 1 }, { id: c, on: "C 1" }] }
            """,
            "p/c o/a o/b o/c"
        );

        shop.RunsAsPlanned("p/c 0-10, o/a 4-6, o/b 6-9, o/c 10-11");
        Assert.Equal((0, 1), LimitsIn(shop.Under("keep")));
        Assert.Equal("o/a 0-2, p/c 0-10, o/b 2-5, o/c 10-11", shop.SpansUnder("first-come"));
        Assert.Equal((1, 0), LimitsIn(shop.Under("first-come")));
    }

    [Fact]
    public void Held_step_goes_when_the_longest_wait_of_its_own_parts_runs_out()
    {
        // b is planned for 7 to 10, and a for 4 to 6. Where a ends before 6, b must go an hour later.
        var shop = Of(
            """
            services: [A, B, C]
            orders:
              - { id: p, steps: [{ id: c, on: "C 10" }] }
              - id: o
                steps: [{ id: a, on: "A [1, 3]", max_wait: 1 }, { id: b, on: "B 3", max_wait: 0 }, { id: c, on: "C 1" }]
            """,
            "p/c o/a o/b o/c"
        );

        foreach (var future in Enumerable.Range(0, 10).Select(number => shop.Under("keep", number)))
        {
            var made = future.Ran("o/a").End.Value;
            Assert.Equal(Math.Min(7, made + 1), future.Ran("o/b").Start, 6);
            Assert.Equal(made < 6 ? 1 : 0, future.Kpis[Kpi.WaitsExceeded]);
        }
    }

    [Fact]
    public void Plan_that_gives_a_longest_wait_up_comes_true_all_the_same()
    {
        // a is done, and its parts may wait until 3. The plan lets them wait until 7, so that those of b need not.
        var shop = Of(
            """
            services: [A, B, C]
            orders:
              - { id: p, steps: [{ id: c, on: "C 10" }] }
              - id: o
                steps: [{ id: a, on: "A 1", max_wait: 2 }, { id: b, on: "B 3", max_wait: 0 }, { id: c, on: "C 1" }]
            state:
              now: 1
              finished: [{ order: o, step: a, service: A, start: 0, end: 1 }]
              running: [{ order: p, step: c, service: C, start: 0 }]
            """,
            "o/b o/c"
        );

        Assert.Equal("o/b 7-10, o/c 10-11", Spans(shop.Plan.Operations));
        Assert.Equal("p/c 0-10, o/b 7-10, o/c 10-11", shop.SpansUnder("keep"));
        Assert.Equal(1, shop.Under("keep").Kpis[Kpi.WaitsExceeded]);
    }

    [Theory]
    [InlineData("keep", "p/b 0-10, o/a 2-4, o/b 10-11", 1)]
    [InlineData("reschedule", "p/b 0-10, o/a 7-9, o/b 10-11", 0)]
    public void New_plan_holds_a_step_back_anew(string policy, string spans, int exceeded)
    {
        // B was to be free at 5, but is down from 1 to 6. o/b needs B, and cannot go before p/b, which has begun.
        var future = Of(
                """
                services: [A, B]
                orders:
                  - { id: p, steps: [{ id: b, on: "B 5" }] }
                  - { id: o, steps: [{ id: a, on: "A 2", max_wait: 1 }, { id: b, on: "B 1" }] }
                disruptions: { outages: [{ service: B, at: 1, duration: 5 }] }
                """,
                "p/b o/a o/b"
            )
            .Under(policy);

        Assert.Equal(spans, Spans(future.Trace.Operations));
        Assert.Equal(exceeded, future.Kpis[Kpi.WaitsExceeded]);
    }

    [Fact]
    public void Shop_without_longest_waits_does_not_report_them()
    {
        Assert.DoesNotContain(Kpi.WaitsExceeded, Shop.WithOneStep("1").Keep().Kpis.Keys);
    }

    private static (double?, double?) LimitsIn(Replication future) =>
        (future.Kpis[Kpi.WaitsExceeded], future.Kpis[Kpi.WithinLimits]);
}
