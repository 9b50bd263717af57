namespace CMfgTwin.Tests;

/// <summary>The conventions that change how the shop works.</summary>
public class ShopConventionTests
{
    private const string WeeksAhead = """
        conventions: { setups_just_in_time: true }
        services: [{ id: m, family: red, setups: [{ time: 4, cost: 100 }] }, n]
        orders: [{ id: A, release: 500, steps: [{ id: s, family: blue, on: "m 2" }] }]
        disruptions:
          urgent_orders: [{ id: U, at: 10, every: 40, until: 50, due_in: 3, steps: [{ id: s, family: red, on: "m 2" }] }]
        """;

    [Theory]
    [InlineData("keep")]
    [InlineData("reschedule")]
    [InlineData("periodic")]
    public void A_set_up_that_is_just_in_time_leaves_the_unit_to_rush_orders(string policy)
    {
        var shop = Shop.Of(WeeksAhead);
        var run = shop.Under(policy);

        Assert.Equal([(496.0, 500.0)], shop.Plan().Setups.Select(setup => (setup.Start, setup.End.Value)));
        Assert.Equal(shop.Plan().Setups, run.Trace.Setups);
        Assert.Equal((502, 100, 0), (run.Makespan(), run.Kpis[Kpi.Cost], run.Kpis[Kpi.Tardiness]));
    }

    [Fact]
    public async Task It_begins_sooner_if_the_part_comes_sooner()
    {
        // The part is planned at 15, and so the set-up at 11. If it comes at 5 the step ends at 5 + 4 + 2, and else at 25 + 2.
        var steps = """
            orders[A]={ id: A, steps: [{ id: first, on: "n { empirical: [5, 25] }" }, { id: s, family: blue, on: "m 2" }] }
            """;
        var makespan = (await Shop.Of(WeeksAhead, "disruptions=", Shop.Expand(steps)).Study(3000)).Kpis[Kpi.Makespan];

        Assert.Equal((11, 27), (makespan.Min, makespan.Max));
    }

    [Theory]
    [InlineData("2026-04-03T12:00", false, "2026-04-04T04:00")] // the tail of Friday's night shift
    [InlineData("2026-04-03T12:00", true, "2026-04-07T02:00")] // Monday's night shift
    [InlineData("2026-04-02T22:00", false, "2026-04-04T02:00")] // Thursday's is cut at midnight
    [InlineData("2026-04-02T22:00", true, "2026-04-03T02:00")]
    public void A_closed_day_can_remove_the_shifts_that_begin_on_it(string release, bool removes, string end)
    {
        var shop = Shop.Of(
            $$"""
            start: 2026-04-02T12:00
            conventions: { closed_days_remove_shifts: {{removes}} }
            calendars: [{ id: n, shifts: [{ days: mon-fri, from: "22:00", to: "06:00" }], closed: [2026-04-03] }]
            services: [{ id: m, calendar: n }]
            orders: [{ id: A, release: {{release}}, steps: [{ id: s, on: "m 4" }] }]
            """
        );

        Assert.Equal(Dates.Of(shop.Scenario).TimeOf(end), shop.Keep().Makespan());
    }

    [Theory]
    [InlineData(false, "{ at: 16, duration: 1 }", 50)] // it begins anew on Tuesday
    [InlineData(true, "{ at: 16, duration: 1 }", 26)]
    [InlineData(true, "{ at: 16, duration: 9 }", 27)] // it waits for the repair
    [InlineData(true, "{ at: 7, duration: 1 }", 50)] // it was running
    public async Task An_outage_can_spare_work_that_stands_still(bool spares, string outage, double end)
    {
        // Ten hours of work: eight on Monday, and two on Tuesday.
        var shop = Shop.Of(
            $$"""
            start: 2026-03-02T06:00
            conventions: { outages_spare_paused_work: {{spares}} }
            calendars: [{ id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
            services: [{ id: m, calendar: days }]
            orders: [{ id: A, steps: [{ id: s, on: "m 10" }] }]
            disruptions: { outages: [{ service: m, interrupted: restart, {{outage[1..]}}] }
            """
        );

        Assert.Equal((end, end), (shop.Keep().Makespan(), (await shop.Study(3000)).Kpis[Kpi.Makespan].Mean));
    }

    [Theory]
    [InlineData(false, 15)]
    [InlineData(true, 13)]
    public void So_it_can_work_that_waits_for_another_repair(bool spares, double end)
    {
        var outages = "{ service: A, at: 2, duration: 3 }, { service: A, at: 3, duration: 1, interrupted: restart }";
        var shop = Shop.WithOneStep("10", outages).Scenario with { Conventions = new() { OutagesSparePausedWork = spares } };

        Assert.Equal(end, new Shop(shop).Keep().Makespan());
    }
}
