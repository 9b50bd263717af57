namespace CMfgTwin.Tests;

public class RunningPlantTests
{
    private const string Lathes = """
        calendars: [{ id: early, shifts: [{ from: "00:00", to: "06:00" }] }]
        services: [m, n, { id: anna, offers: { setting: {} } }, { id: ben, offers: { setting: {} } }]
        orders:
          - { id: A, steps: [{ id: s, options: [{ service: m, time: 10, with: [{ needs: setting }] }] }] }
          - { id: B, steps: [{ id: s, options: [{ service: n, time: 1, with: [anna] }] }] }
        objectives: [flow_time]
        state: { now: 4, running: [{ order: A, step: s, service: m, start: 0 }] }
        """;

    private const string Oven = """
        services: [{ id: oven, batch: 10 }]
        orders:
          - { id: A, steps: [{ id: s, size: 3, on: "oven 5" }] }
          - { id: B, steps: [{ id: s, size: 3, on: "oven 8" }] }
          - { id: C, steps: [{ id: s, size: 3, on: "oven 1" }] }
        state:
          now: 3
          running: [{ order: A, step: s, service: oven, start: 1 }, { order: B, step: s, service: oven }]
        """;

    private const string Overlapping = """
        services: [m, n]
        orders: [{ id: A, steps: [{ id: a, overlap: 0.25, wait: 1, on: "m 8" }, { id: b, on: "n 3" }] }]
        state: { now: 4, running: [{ order: A, step: a, service: m, start: 0 }] }
        """;

    [Theory]
    [InlineData(10, 11)] // anna is the first that can help, and B waits for her
    [InlineData(10, 5, "state.running[0].with=[ben]")]
    [InlineData(10, 5, "state.down=[{ service: anna, since: 0, duration: 4 }]")]
    [InlineData(13, 5, "state.running[0].with=[ben]", "state.down=[{ service: ben, since: 2, duration: 3 }]")]
    [InlineData(28, 5, "state.running[0].with=[ben]", "services[ben].calendar=early")] // 6 h today, and 4 h from 24
    public async Task Running_work_holds_its_helpers_in_their_hours(double endOfA, double endOfB, params string[] settings) =>
        await AssertCompletions(Shop.Of(Lathes, settings), endOfA, endOfB);

    [Fact]
    public async Task A_helper_that_other_work_needs_is_left_to_that() =>
        await AssertCompletions(
            Shop.Of(Lathes, "state.running=[{ order: A, step: s, service: m, start: 0 }, { order: B, step: s, service: n }]"),
            10,
            5
        );

    [Fact]
    public async Task A_set_up_under_way_holds_its_setter()
    {
        // The set-up ends at 6. Then A runs until 8, and anna is free for B.
        var shop = Shop.Of(
            """
            services: [{ id: m, family: red, setups: [{ time: 5 }] }, n, anna]
            orders:
              - id: A
                steps: [{ id: s, family: blue, options: [{ service: m, time: 2, with: [{ service: anna, during: setup }] }] }]
              - { id: B, steps: [{ id: s, options: [{ service: n, time: 1, with: [anna] }] }] }
            state: { now: 4, setting_up: [{ order: A, step: s, service: m, start: 1 }] }
            """
        );

        await AssertCompletions(shop, 8, 7);
    }

    [Theory]
    [InlineData(9, 10)] // from 1, as long as the longer; C has room but comes too late
    [InlineData(11, 12, "state.down=[{ service: oven, since: 2, duration: 2 }]")]
    [InlineData(9, 4, "services[oven].capacity=2")]
    public async Task Steps_that_run_on_one_unit_are_a_batch(double endOfBatch, double endOfC, params string[] settings) =>
        await AssertCompletions(Shop.Of(Oven, settings), endOfBatch, endOfBatch, endOfC);

    [Fact]
    public void A_finished_batch_lasted_as_long_as_its_longest_and_kept_its_unit_busy_once()
    {
        var shop = Shop.Of(
            Oven.Replace("running", "finished").Replace("oven }", "oven, start: 1 }"),
            "state.now=20"
        );
        var state = new ShopState(new ShopModel(shop.Scenario));

        Assert.All(state.Orders.Take(2), order => Assert.Equal(9, Ticks.ToUnits(order.LastDelivery)));
        Assert.Equal(8, Ticks.ToUnits(state.Units[0].BusyBy(state.Now)));
    }

    [Theory]
    [InlineData(4, 13)] // the wait is over at 7; then 1 h of work and a last wait of 5
    [InlineData(9, 15)]
    public async Task A_wait_counts_from_the_stated_end(double now, double completion)
    {
        var shop = Shop.Of(
            """
            services: [m]
            orders: [{ id: A, steps: [{ id: a, wait: 5, on: "m 2" }, { id: b, wait: 5, on: "m 1" }] }]
            state: { finished: [{ order: A, step: a, service: m, end: 2 }] }
            """,
            $"state.now={now}"
        );

        await AssertCompletions(shop, completion);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(8, true)]
    public async Task An_order_is_done_once_its_last_wait_is_over(double now, bool isDone)
    {
        var shop = Shop.Of(
            """
            services: [m]
            orders: [{ id: A, steps: [{ id: a, wait: 5, on: "m 2" }] }, { id: B, steps: [{ id: a, on: "m 1" }] }]
            state: { finished: [{ order: A, step: a, service: m, end: 2 }] }
            """,
            $"state.now={now}"
        );

        await AssertCompletions(shop, 7, now + 1);
        Assert.Equal(isDone, (await shop.Study(2)).Orders[0].IsDone);
    }

    [Theory]
    [InlineData(5, true)]
    [InlineData(6, false)]
    public void A_longest_wait_counts_from_the_stated_end(double now, bool isKept)
    {
        var shop = Shop.Of(
            """
            services: [m]
            orders: [{ id: A, steps: [{ id: a, max_wait: 3, on: "m 2" }, { id: b, on: "m 1" }] }]
            state: { finished: [{ order: A, step: a, service: m, end: 2 }] }
            """,
            $"state.now={now}"
        );
        var plan = shop.Plan();

        Assert.Equal(isKept, plan.IsFeasible);
        Assert.Equal(isKept ? 0 : 1, Replication.Run(plan, Policy.Keep, seed: 1, 0).Kpis[Kpi.WaitsExceeded]);
    }

    [Theory]
    [InlineData(9)] // b is put off until 6, so that it ends when the last pieces are there
    [InlineData(9, "state.running=[{ order: A, step: a, service: m, start: 0 }, { order: A, step: b, service: n, start: 3 }]")]
    [InlineData(9, "state.running=[{ order: A, step: a, service: m }, { order: A, step: b, service: n, start: 3 }]")]
    public async Task A_step_may_run_while_the_one_that_it_overlaps_still_does(double completion, params string[] settings) =>
        await AssertCompletions(Shop.Of(Overlapping, settings), completion);

    [Fact]
    public async Task The_first_pieces_of_a_finished_step_have_had_their_wait()
    {
        // They were made at 2 and free at 7, so b may start now. The last are free at 13.
        var shop = Shop.Of(
            Overlapping.Replace("running", "finished").Replace("wait: 1", "wait: 5").Replace("n 3", "n 6"),
            "state.now=8"
        );

        await AssertCompletions(shop, 14);
    }

    /// <summary>In the plan, in the twin, in a study, and in the live service.</summary>
    private static async Task AssertCompletions(Shop shop, params double[] completions)
    {
        var plan = shop.Plan();
        var ids = shop.Scenario.Orders.Select(order => order.Id).ToList();
        var trace = Replication.Run(plan, Policy.Keep, seed: 1, 0).Trace;
        var study = await new Study(shop.Scenario, plan) { Replications = 2, Policies = [Policy.Keep] }.RunAsync();

        Assert.Equal(completions, ids.Select(id => plan.Completions()[id].Value));
        Assert.Equal(completions, trace.Orders.Select(order => order.Completion.Value));
        Assert.Empty(PlanChecker.Check(shop.Scenario, trace).Findings);
        Assert.Equal(completions, study.Leader.Orders.Select(order => order.Completion.Mean.Value));
        Assert.Equal(completions[0], (await new FollowedShop(shop).CompletionOf(ids[0])).Mean);
    }
}
