namespace CMfgTwin.Tests;

/// <summary>Streams and wear in a shop that has a past.</summary>
public class RhythmTests
{
    private const string Rush = """
        services: [m]
        orders: [{ id: A, steps: [{ id: s, on: "m 1" }] }]
        state: { now: 30 }
        disruptions: { urgent_orders: [{ id: U, at: 8, every: 24, until: 60, steps: [{ id: s, on: "m 1" }] }] }
        """;

    private const string TwoOrders = """
        services: [m]
        orders:
          - { id: A, steps: [{ id: s, on: "m 8" }] }
          - { id: B, steps: [{ id: s, on: "m 4" }] }
        """;

    private const string Wear = "disruptions.outages=[{ service: m, every_busy: 10, duration: 5 }]";
    private const string FirstIsDone = "state={ now: 20, finished: [{ order: A, step: s, service: m, start: 0, end: 8 }] }";
    private const string StartA = "'at':0,'type':'step_started','order':'A','step':'s','service':'m'";
    private const string EndA = "'at':8,'type':'step_ended','order':'A','step':'s'";

    [Theory]
    [InlineData("U#2 32, U#3 56")]
    [InlineData("U#2 32, U#3 56", "state.now=32")]
    [InlineData("U#2 48", "disruptions.urgent_orders[0].at=")]
    [InlineData("", "state.now=57")]
    [InlineData("U#1001 24008", "state.now=24000", "disruptions.urgent_orders[0].until=24010")]
    [InlineData("U#2 35, U#3 59", "orders[0].id=U#1", "orders[0].release=11")] // the first came late, and is listed
    public void A_stream_of_orders_keeps_its_rhythm(string arrivals, params string[] settings)
    {
        var urgent = Shop.Of(Rush, settings).Keep().Trace.Orders.Where(order => order.IsUrgent);

        Assert.Equal(arrivals, string.Join(", ", urgent.Select(order => $"{order.Id} {order.Release}")));
    }

    [Fact]
    public void With_uncertain_gaps_each_future_is_the_one_that_it_would_have_been_from_the_start()
    {
        var shop = Shop.Of(Rush, "disruptions.urgent_orders[0].every=[5, 15]");
        var whole = shop with { Scenario = shop.Scenario with { State = new StartingState() } };
        (string, double)[] Later(Replication run) =>
            [.. run.Trace.Orders.Where(order => order.Release >= 30).Select(order => (order.Id, order.Release))];

        Assert.All(Enumerable.Range(0, 10), future => Assert.Equal(Later(whole.Keep(future)), Later(shop.Keep(future))));
    }

    [Theory]
    [InlineData("every: 9, duration: 2", "[]", 26)] // down from 9, 20 and 31
    [InlineData("at: 1, every: 9, duration: 2", "[]", 26)] // down from 1, 12 and 23
    [InlineData("every: 7, duration: 2", "[]", 24)] // down from 7, 16 and 25
    [InlineData("every: 3, duration: 2", "[{ service: m, since: 19, duration: 2 }]", 27)] // back at 21, and down from 24
    public async Task A_stream_of_outages_keeps_its_rhythm(string timing, string down, double end)
    {
        var shop = Shop.Of(TwoOrders, FirstIsDone, $"state.down={down}", $"disruptions.outages=[{{ service: m, {timing} }}]");

        Assert.Equal((end, end), (shop.Keep().Makespan(), (await shop.Study(3000)).Kpis[Kpi.Makespan].Mean));
    }

    [Theory]
    [InlineData("{ service: m, every: 12, duration: 7 }, { service: m, every: 5, duration: 1 }")]
    [InlineData("{ service: m, every: 5, duration: 1 }, { service: m, every: 12, duration: 7 }")]
    public void An_outage_belongs_to_the_stream_with_the_nearest_duration(string streams)
    {
        // The long stream is quiet until 26 + 12. The short one keeps its rhythm, and takes the hour from 29.
        var down = "state.down=[{ service: m, since: 20, duration: 6 }]";

        Assert.Equal(31, Shop.Of(TwoOrders, FirstIsDone, down, $"disruptions.outages=[{streams}]").Keep().Makespan());
    }

    [Theory]
    [InlineData(29)] // worn by 8, it fails after 2 more
    [InlineData(24, "disruptions.outages[0].every_busy=7")] // it failed at 7, so it has 6 left
    [InlineData(29, "state.finished[0].end=9")] // the step cannot have run for more than 8
    [InlineData(29, "state.finished[0]={ order: A, step: s, service: m }")]
    [InlineData(25, "state.down=[{ service: m, since: 16, duration: 5 }]")] // it is being repaired
    public async Task A_machine_keeps_its_wear(double end, params string[] settings)
    {
        var shop = Shop.Of(TwoOrders, [FirstIsDone, Wear, .. settings]);

        Assert.Equal((end, end), (shop.Keep().Makespan(), (await shop.Study(3000)).Kpis[Kpi.Makespan].Mean));
    }

    [Fact]
    public async Task A_live_forecast_knows_the_wear_since_the_last_repair()
    {
        var live = new FollowedShop(Shop.Of(TwoOrders, Wear).Planned("A/s m", "B/s m")).Hear(StartA, EndA);
        Assert.Equal(8 + 4 + 5, (await live.CompletionOf("B")).Mean);

        live.Hear("'at':8,'type':'service_down','service':'m'", "'at':9,'type':'service_up','service':'m'");
        Assert.Equal(9 + 4, (await live.CompletionOf("B")).Mean);
    }

    [Fact]
    public async Task A_live_forecast_knows_that_no_failure_has_been_reported()
    {
        // A life of 4 to 16 that has lasted 8 ends within B's 4 hours half of the time.
        var shop = Shop.Of(TwoOrders, Wear, "disruptions.outages[0].every_busy=[4, 16]").Planned("A/s m", "B/s m");

        (await new FollowedShop(shop, "keep", replications: 2000).Hear(StartA, EndA).CompletionOf("B")).IsNear(12 + 0.5 * 5);
    }

    [Theory]
    [InlineData(14)] // down from 10 to 12
    [InlineData(12, "'at':3,'type':'service_down','service':'m','interrupted':'finish'", "'at':4,'type':'service_up','service':'m'")]
    public async Task A_live_forecast_counts_the_next_outage_from_the_last(double end, params string[] reports)
    {
        var shop = Shop.Of(TwoOrders, "disruptions.outages=[{ service: m, every: 10, duration: 2 }]").Planned("A/s m", "B/s m");

        Assert.Equal(end, (await new FollowedShop(shop).Hear([StartA, .. reports, EndA]).CompletionOf("B")).Mean);
    }

    [Theory]
    [InlineData(36)] // the rush order at 32 goes first
    [InlineData(35, "'at':11,'type':'order_arrived','order':'U#1'", "'at':11,'type':'order_cancelled','order':'U#1'")]
    public async Task A_live_forecast_expects_the_next_rush_order_in_its_turn(double end, params string[] reports)
    {
        var shop = Shop.Of(Rush, "state=", "orders[A].release=32", "orders[A].steps[0].options[0].time=3");

        Assert.Equal(end, (await new FollowedShop(shop).Hear([.. reports, "'at':30,'type':'tick'"]).CompletionOf("A")).Mean);
    }
}
