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
}
