namespace CMfgTwin.Tests;

/// <summary>The conventions that change how the shop works.</summary>
public class ShopConventionTests
{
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
}
