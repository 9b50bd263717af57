namespace CMfgTwin.Tests;

/// <summary>Half-done steps, as an ERP books them.</summary>
public class PiecesDoneTests
{
    private const string Option = "orders[W].steps[turn].options[0]";
    private const string Done = "state.running[0].done";
    private const string FourHoursEachDay = "calendars=[{ id: c, shifts: [{ from: '06:00', to: '10:00' }] }]";

    /// <summary>W has been open for 28 hours, far longer than its 10 hours of work.</summary>
    private const string HalfDone = """
        services: [L, M]
        orders:
          - { id: W, quantity: 100, steps: [{ id: turn, on: "L 0.1 $2" }] }
        objectives: [makespan, cost]
        state: { now: 28, running: [{ order: W, step: turn, service: L, start: 0, done: 20 }] }
        """;

    private const string TwoSteps = """
        services: [{ id: saw, family: steel, setups: [{ time: 1 }] }, lathe, spare]
        products:
          - id: shaft
            steps:
              - { id: cut, family: brass, on: "saw 0.1 $1" }
              - { id: turn, options: [{ service: lathe, time: 0.2, fixed_time: 1, cost: 2 }] }
        orders: [{ id: A, product: shaft, quantity: 10 }, { id: B, product: shaft, quantity: 10 }]
        objectives: [makespan, cost]
        state: { now: 10 }
        """;

    private const string BothOnLathe = """
        state.running=[
          { order: A, step: turn, service: lathe, start: 2, done: 6 },
          { order: B, step: turn, service: lathe, start: 8, done: 5 }]
        """;

    [Theory]
    [InlineData(36)] // 80 pieces of 0.1 h.
    [InlineData(36, Option + ".fixed_time=3")] // The fixed time came before the first piece.
    [InlineData(38, Done + "=0", Option + ".fixed_time=3")] // It is over by now, though no piece is made.
    [InlineData(40, Done + "=0", Option + ".fixed_time=3", "state.running[0].start=27")] // 2 of its 3 hours are left.
    [InlineData(30, Done + "=0", Option + ".time=0", Option + ".fixed_time=30")] // An oven's cycle goes on.
    [InlineData(52, Option + ".time=0", Option + ".fixed_time=30")] // 80% of a time for the whole lot.
    [InlineData(32, Option + "={ service: L, rate: 20 }")] // 80 / 20.
    [InlineData(36, Option + ".time=1", Option + ".lot_exponent=0.5")] // 80% of the root of 100.
    [InlineData(38.5, "orders[W].steps[turn].yield=0.8")] // 125 are started, and 105 are left.
    [InlineData(28, Done + "=100")]
    [InlineData(28, Done + "=112", "orders[W].steps[turn].yield=0.9")] // 111.1 pieces are 112 whole ones.
    [InlineData(28, Done + "=100", "state.down=[{ service: L, since: 20, until: 50 }]")]
    [InlineData(58, "state.down=[{ service: L, since: 20, until: 50 }]")]
    [InlineData(58, FourHoursEachDay, "services[0]={ id: L, calendar: c }")] // From 30 to 34, and from 54 to 58.
    [InlineData(36, FourHoursEachDay, "services[0]={ id: L, calendar: c }", "orders[W].steps[turn].split=false")] // Overtime.
    [InlineData(36, "services[0]={ id: L, batch: 100 }")]
    public void Only_the_rest_takes_time(double end, params string[] settings)
    {
        var shop = Shop.Of(HalfDone, settings);

        Assert.Equal(end, shop.Plan().Nominal(Objective.Makespan), 1e-9);
        Assert.Equal(end, PlanChecker.Check(shop.Scenario, Array.Empty<Operation>()).Objectives[Objective.Makespan], 1e-9);
        Assert.Equal(end, shop.Keep().Makespan().Value, 1e-9);
    }

    [Fact]
    public async Task The_rest_is_drawn_afresh_and_only_its_cost_is_uncertain()
    {
        // 80 pieces of 0.05 to 0.15 h take 4 to 12 h, however long the first 20 took. Those cost their nominal 2 each.
        var shop = Shop.Of(HalfDone, Option + ".time=[0.05, 0.15]", Option + ".cost=[1, 3]");
        var result = await shop.Study(2000);
        var (completion, cost) = (result.Orders[0].Completion, result.Kpis[Kpi.Cost]);

        completion.IsNear(36);
        Assert.Equal((32, 40), (Math.Round(completion.Min.Value, 1), Math.Round(completion.Max.Value, 1)));
        Assert.Equal((120, 280), (Math.Round(cost.Min.Value), Math.Round(cost.Max.Value)));
    }

    [Fact]
    public async Task An_outage_that_spoils_the_work_spares_the_pieces_that_were_booked()
    {
        // From 31 the 80 pieces take 8 h again, after the fixed hour. Each piece is paid for once.
        const string Restart = "disruptions.outages=[{ service: L, at: 30, duration: 1, interrupted: restart }]";
        var shop = Shop.Of(HalfDone, Option + ".fixed_time=1", Restart);

        Assert.Equal((40, 200), (shop.Keep().Makespan(), shop.Keep().Kpis[Kpi.Cost]));
        Assert.Equal(40, (await shop.Study(2)).Orders[0].Completion.Mean);
    }

    [Fact]
    public async Task A_step_of_no_length_that_is_spoilt_begins_again_in_closed_hours()
    {
        // The repair is over at 29, an hour before the shift.
        var shop = Shop.Of(
            HalfDone,
            Option + ".time=0",
            FourHoursEachDay,
            "services[0]={ id: L, calendar: c }",
            "state.down=[{ service: L, since: 27, until: 29 }]",
            "disruptions.outages=[{ service: L, at: 28, duration: 1, interrupted: restart }]"
        );

        Assert.Equal((29, 29), (shop.Keep().Makespan(), (await shop.Study(2)).Orders[0].Completion.Mean));
    }

    [Fact]
    public async Task A_failed_inspection_repeats_the_rest()
    {
        // Each try takes 8 h, and two are needed on average.
        var result = await Shop.Of(HalfDone, "rework=true", Option + ".quality=0.5").Study(400);

        result.Orders[0].Completion.IsNear(28 + 16);
    }

    [Theory]
    [InlineData(20, 31)] // 30 more pieces make the half.
    [InlineData(60, 28)]
    public void The_pieces_done_count_toward_an_overlap(int done, double start)
    {
        const string Pack = "orders[W].steps[1]={ id: pack, options: [{ service: M, time: 0.1 }] }";
        var shop = Shop.Of(HalfDone, $"{Done}={done}", "orders[W].steps[turn].overlap=0.5", Pack);

        Assert.Equal(start, shop.Plan().Operations.Single().Start);
        Assert.Equal(("M", start, start + 10), shop.Keep().Ran("W/pack"));
        Assert.NotEmpty(shop.Broken($"W/pack M {start - 1}"));
    }

    [Fact]
    public void A_helper_stays_for_the_rest()
    {
        const string Other = "orders[1]={ id: X, steps: [{ id: s, options: [{ service: M, time: 1 }] }] }";

        Assert.Equal(("M", 36, 37), Shop.Of(HalfDone, Option + ".with=[M]", Other).Keep().Ran("X/s"));
    }

    [Fact]
    public async Task The_live_service_counts_from_the_beginning_of_the_rest()
    {
        // The rest takes 4 to 12 h from 28. At 38 it has lasted 10, and so ends from 38 to 40.
        var live = new FollowedShop(Shop.Of(HalfDone, Option + ".time=[0.05, 0.15]"), replications: 200);

        (await live.CompletionOf("W")).IsNear(36);
        (await live.Hear("'type':'tick','at':38").CompletionOf("W")).IsNear(39);
    }

    [Fact]
    public void Of_two_open_steps_on_one_machine_the_older_is_set_aside()
    {
        // B has 5 pieces left, until 11. A has 4, after its fixed hour. All 20 pieces cost 1 + 2.
        var shop = Shop.Of(TwoSteps, BothOnLathe);
        var run = shop.Keep();

        Assert.Equal(("lathe", 11, 12.8), run.Ran("A/turn"));
        Assert.Equal((60, 60), (shop.Plan().Nominal(Objective.Cost), run.Kpis[Kpi.Cost]));
        Assert.Equal(["missing"], shop.Broken());
        Assert.Contains(ScenarioNotes.Of(shop.Scenario), note => note.Contains("set aside") && note.Contains(": A/turn."));
    }

    [Fact]
    public void A_step_that_is_set_aside_has_its_material_and_its_order_is_taken()
    {
        // There is no bar left, and declining would be cheaper. A's cut is long over, but it has had its next start.
        var shop = Shop.Of(
            TwoSteps,
            BothOnLathe,
            "materials=[{ id: bar }]",
            "products[shaft].steps[turn].uses={ bar: 1 }",
            "products[shaft].steps[cut].max_wait=0",
            "orders[A]={ id: A, product: shaft, quantity: 10, optional: true, decline_cost: 0 }"
        );

        Assert.True(shop.Plan().IsFeasible);
        Assert.Equal(("lathe", 11, 12.8), shop.Keep().Ran("A/turn"));
    }

    [Fact]
    public void The_wait_and_the_trip_before_a_step_that_is_set_aside_are_over()
    {
        // A's cut ended by 2, when its turning began. So even a wait of a day holds up nothing.
        var waiting = Shop.Of(TwoSteps, BothOnLathe, "products[shaft].steps[cut].wait=24");
        var travelling = Shop.Of(TwoSteps, BothOnLathe, "logistics={ default: { time: 5 } }");

        Assert.Equal(("lathe", 11, 12.8), waiting.Keep().Ran("A/turn"));
        Assert.Equal(("lathe", 11, 12.8), travelling.Keep().Ran("A/turn"));
    }

    [Fact]
    public void The_rest_of_a_step_whose_machine_is_gone_is_planned_elsewhere()
    {
        var shop = Shop.Of(HalfDone, "state.down=[{ service: L }]", "orders[W].steps[turn].options[1]={ service: M, time: 0.2 }");

        Assert.Equal(("M", 28, 44), shop.Keep().Ran("W/turn"));
    }

    [Fact]
    public void A_half_done_step_behind_another_waits_for_it()
    {
        // Three more pieces are cut by 10.3. Then six are turned.
        const string Both = """
            state.running=[{ order: A, step: cut, service: saw, done: 7 }, { order: A, step: turn, service: lathe, done: 4 }]
            """;

        Assert.Equal(("lathe", 10.3, 12.5), Shop.Of(TwoSteps, Both, "orders[B].release=50").Keep().Ran("A/turn"));
    }

    [Fact]
    public void A_step_that_nobody_booked_is_finished_and_leaves_its_machine_as_it_was()
    {
        // The saw is still set up for steel, so B's cut starts after an hour.
        var shop = Shop.Of(TwoSteps, "state.finished=[{ order: A, step: turn, service: lathe }]");

        Assert.Equal(["B/cut 11", "B/turn 12"], shop.Plan().Operations.Select(work => $"{work.Order}/{work.Step} {work.Start}"));
        Assert.Contains(ScenarioNotes.Of(shop.Scenario), note => note.Contains("not booked") && note.Contains(": A/cut."));
    }

    [Fact]
    public void A_step_that_was_left_open_is_finished_once_the_next_is()
    {
        var shop = Shop.Of(
            TwoSteps,
            "state.finished=[{ order: A, step: turn, service: lathe }]",
            "state.running=[{ order: A, step: cut, service: saw, done: 9 }]"
        );

        Assert.DoesNotContain(shop.Keep().Trace.Operations, work => work.Order == "A");
        Assert.Contains(ScenarioNotes.Of(shop.Scenario), note => note.Contains("taken as finished") && note.Contains(": A/cut."));
    }

    [Fact]
    public void No_step_is_finished_behind_one_that_is_open_and_no_route_is_guessed()
    {
        const string Route = """
            services: [m, n]
            orders:
              - id: A
                quantity: 10
                steps:
                  - { id: a, on: "m 1" }
                  - { id: b, on: "m 1" }
                  - { id: c, on: "n 1" }
            state: { now: 5, running: [{ order: A, step: c, service: n, done: 2 }] }
            """;
        const string Choice = """
            orders[A].steps[1]={ id: b, one_of: [{ steps: [{ id: x, on: "m 1" }] }, { steps: [{ id: y, on: "m 2" }] }] }
            """;

        // 4 pieces of a, 10 of b and 8 of c.
        Assert.Equal(5 + 22, Shop.Of(Route, "state.running[1]={ order: A, step: a, service: m, done: 6 }").Keep().Makespan());
        Assert.Contains("state.running[0].step: A/c waits for x or y", Shop.Errors(Route, Shop.Expand(Choice)));
    }

    [Theory]
    [InlineData(Done + "=101", "state.running[0].done: 101 are done, but W/turn has only 100 pieces")]
    [InlineData(Done + "=-1", "state.running[0].done: -1 is negative")]
    [InlineData("state.finished=[{ order: W, step: turn, service: L, done: 1 }]", "state.finished[0].done")]
    public void Pieces_that_cannot_be_are_named(string setting, string message) =>
        Assert.Contains(message, Shop.Errors(HalfDone, setting));

    [Theory]
    [InlineData("state.running[0].done=11", "state.running[0].done: 11 are done")]
    [InlineData("state.running[0].start=12", "state.running[1].start", "state.running[1].start=13")]
    [InlineData("state.running[1].service=saw", "state.running[1].service: \"saw\" cannot do turn")]
    [InlineData("state.running[0].done=null", "Give each its pieces done", "state.running[1].done=null")]
    public void An_error_names_its_entry_wherever_that_is_moved(string setting, string message, params string[] more) =>
        Assert.Contains(message, Shop.Errors(TwoSteps, [BothOnLathe, setting, .. more]));
}
