namespace CMfgTwin.Tests;

/// <summary>Step a ends at 1, and its part waits until 3 or, one time in four, until 21. At 10 step b has not started.</summary>
public class LiveWaitTests
{
    private const string Waiting = """
        calendars: [{ id: split, shifts: [{ from: "00:00", to: "02:00" }, { from: "12:00", to: "24:00" }] }]
        services: [{ id: m }, { id: n }]
        orders:
          - { id: A, steps: [{ id: a, wait: { empirical: [2, 2, 2, 20] }, on: "m 1" }, { id: b, on: "n 1" }] }
          - { id: B, release: 2, steps: [{ id: s, on: "n 10 | m 10" }] }
        """;

    private const string BStarts = "'at':2,'type':'step_started','order':'B','step':'s','service':";

    [Fact]
    public async Task A_step_that_could_have_started_shows_that_its_wait_is_a_long_one() =>
        Assert.Equal((22, 22), await DatesAfter(Shop.Of(Waiting), BStarts + "'m'"));

    // In the other cases n is free again at 12, and nothing shows how long the wait is.
    [Fact]
    public async Task A_service_at_other_work_shows_nothing() =>
        Assert.Equal((13, 22), await DatesAfter(Shop.Of(Waiting), BStarts + "'n'"));

    [Fact]
    public async Task A_service_that_is_down_shows_nothing()
    {
        const string Fails = "'at':2,'type':'service_down','service':'n','duration':10";

        Assert.Equal((13, 22), await DatesAfter(Shop.Of(Waiting), BStarts + "'m'", Fails));
    }

    [Fact]
    public async Task A_service_that_is_closed_shows_nothing() =>
        Assert.Equal((13, 22), await DatesAfter(Shop.Of(Waiting, "services[n].calendar=split"), BStarts + "'m'"));

    /// <summary>The 50% and the 95% date of A.</summary>
    private static async Task<(double?, double?)> DatesAfter(Shop shop, params string[] events)
    {
        var live = new FollowedShop(shop, "keep", replications: 100).Hear([
            "'at':0,'type':'step_started','order':'A','step':'a','service':'m'",
            "'at':1,'type':'step_ended','order':'A','step':'a'",
            .. events,
            "'at':10,'type':'tick'",
        ]);
        var completion = await live.CompletionOf("A");
        return (completion.P50, completion.P95);
    }
}
