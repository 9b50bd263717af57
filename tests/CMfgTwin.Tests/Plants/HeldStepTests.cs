namespace CMfgTwin.Tests;

/// <summary>Steps that the twin holds back, or keeps on their units, must be let go in the end.</summary>
public class HeldStepTests
{
    [Theory]
    [InlineData(5, "o/a 0-10, o/b 2-10")]
    [InlineData(9, "o/a 0-10, o/b 2-12")]
    public void A_step_whose_work_is_done_ends_without_a_shift_also_after_an_outage(int from, string spans)
    {
        // b is worked from 2 to 4, when its shift ends. The outage of A from 3 to 9 puts its last pieces off to 10.
        var shop = DecodedShop.Of(
            $$"""
            calendars: [{ id: early, shifts: [{ from: "00:00", to: "04:00" }] }]
            services: [A, { id: B, calendar: early }]
            orders: [{ id: o, steps: [{ id: a, overlap: 0.25, on: "A 4" }, { id: b, on: "B 2" }] }]
            disruptions: { outages: [{ service: A, at: 3, duration: 6 }, { service: B, at: {{from}}, duration: 3 }] }
            """,
            "o/a o/b"
        );

        Assert.Equal(spans, shop.SpansUnder("keep"));
    }

    [Fact]
    public void New_plans_do_not_put_a_step_off_for_ever_before_a_route_that_chance_picks()
    {
        // Each plan sets B up for 3 h from its own instant, and starts a 2 h after that instant. The first plan's start stands.
        var shop = Shop.Of(
            """
            services: [A, { id: B, family: old, setups: [{ time: 3 }] }]
            orders:
              - id: o
                steps:
                  - { id: a, max_wait: 0, on: "A 1" }
                  - id: way
                    one_of: [{ chance: 0.6, steps: [{ id: b, family: new, on: "B 4" }] }, { chance: 0.4, steps: [] }]
            study: { replan_every: 1 }
            """
        );

        Assert.Equal(("A", 2, 3), shop.Under("periodic").Ran("o/a"));
    }
}
