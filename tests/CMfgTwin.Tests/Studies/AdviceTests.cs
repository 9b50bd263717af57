namespace CMfgTwin.Tests;

public class AdviceTests
{
    /// <summary>The least tardiness, 3 h, has the short order first. The long one then ends at 5 h.</summary>
    private const string TwoOnOne = """
        services: [M, idle]
        objectives: [tardiness]
        orders:
          - { id: short, due: 1, steps: [{ id: s, on: "M 1" }] }
          - { id: long, due: 2, steps: [{ id: s, on: "M 4" }] }
        """;

    /// <summary>From Monday at midnight, 44 h of work end on the next Monday at 10:00, which is 178 h.</summary>
    private const string Week = """
        calendars:
          - { id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }
          - { id: far, extra: [{ from: 1000, to: 1001 }] }
        services: [{ id: M, calendar: [days, far] }, { id: N, calendar: days }]
        objectives: [tardiness]
        orders:
          - { id: a, due: 130, steps: [{ id: s, on: "M 44" }] }
          - { id: b, due: 130, steps: [{ id: s, on: "N 44" }] }
        """;

    [Fact]
    public async Task For_one_order_each_remedy_has_its_gain_and_its_losers()
    {
        // A unit of its own, or the first turn, ends it at 4 h. The first turn puts the short order off from 1 h to 5 h.
        var remedies = await Advise(Shop.Of(TwoOnOne), "long");

        Assert.Equal(
            [("M", "capacity", 1), ("long", "weight", 1), ("long", "due_date", 0), ("idle", "capacity", 0)],
            remedies.Select(remedy => (remedy.Service ?? remedy.Order, remedy.Kind.Name(), remedy.Gain.Mean.Value))
        );
        Assert.Equal([true, true, false, false], remedies.Select(remedy => remedy.Helps));
        Assert.Empty(remedies[0].Losers);
        Assert.Equal([("short", 4)], remedies[1].Losers.Select(loser => (loser.Order, loser.Delay.Mean.Value)));

        // Three times its weight would not do: 3 × 1 h is less than 4 h. By the weights as stated, 2 h + 4 h replace 3 h.
        Assert.Equal(["orders[long].weight=10"], remedies[1].Settings);
        Assert.Equal(3, remedies[1].Effects[Kpi.Tardiness].Mean);
        Assert.Equal(["orders[long].due=5"], remedies[2].Settings);
    }

    [Fact]
    public void A_higher_weight_starts_from_a_plan_in_which_the_order_jumps_its_queues()
    {
        // Last on both machines, z ends at 7 h. It comes when a has begun, so it follows that on M and ends at 5 h.
        var shop = Shop.Of(
                """
                services: [M, N]
                objectives: [tardiness]
                products: [{ id: p, steps: [{ id: m, on: "M 2" }, { id: n, on: "N 1" }] }]
                orders: [{ id: a, product: p }, { id: b, product: p }, { id: z, product: p, due: 0, release: 1 }]
                """
            )
            .Planned("a/m M", "a/n N", "b/m M", "b/n N", "z/m M", "z/n N");
        var plan = shop.Plan();
        var heavier = OrderChanges.HigherWeights(shop.Scenario, shop.Scenario.Orders[2]).First();

        Assert.Equal(5, new Replanner(plan, [plan]).StartFor(heavier).Completions()["z"]);
    }

    [Fact]
    public async Task What_a_new_plan_gains_by_itself_is_no_gain_of_a_remedy()
    {
        // The plan given has 6 h of tardiness, the best one 3 h, and that with a second unit 2 h.
        var shop = Shop.Of(TwoOnOne).Planned("long/s M", "short/s M");
        var advice = await new Advisor(shop.Scenario, shop.Plan()) { Replications = 2 }.RunAsync();

        Assert.Equal(3, advice.GainOfSearch.Mean);
        Assert.Equal([("M", 1)], advice.Remedies.Where(one => one.Helps).Select(one => (one.Service, one.Gain.Mean.Value)));
    }

    [Fact]
    public void The_luck_of_the_searches_widens_the_interval()
    {
        // Three searches differ by 1, 2 and 3 in all their futures. Student's interval for three values is 2 ± 4.3027 / √3.
        var listed = new Dictionary<string, (int, Order)>();
        Round RoundOf(Plan plan) => new(plan, [.. Enumerable.Repeat(FutureOutcome.Of(plan, listed), 50)]);
        Arm ArmOf(params int[] times) =>
            new(null) { Rounds = [.. times.Select(time => RoundOf(Shop.WithOneStep($"{time}").Plan()))] };

        var difference = ArmOf(6, 7, 8).Less(ArmOf(5, 5, 5), outcome => outcome[Kpi.Makespan]);

        Assert.Equal(2 - (4.3027 / Math.Sqrt(3)), difference.CiLow.Value, tolerance: 1e-3);
        Assert.Equal(RemedyVerdict.Unclear, RemedyJudge.VerdictOn(difference));
    }

    [Fact]
    public async Task Overtime_touches_one_service_of_those_that_share_a_calendar()
    {
        // Saturday from 06:00 is 126 h, so the last 4 h end at 130 h in place of 178 h.
        var shop = Shop.Of(Week);
        var advisor = new Advisor(shop.Scenario, shop.Plan()) { Order = "a", Overtime = [new(126, 132)], Replications = 2 };
        var best = (await advisor.RunAsync()).Remedies[0];

        Assert.Equal((RemedyKind.Overtime, "M", 48), (best.Kind, best.Service, best.Gain.Mean));
        Assert.Equal([130, 178], Shop.Of(Week, [.. best.Settings]).Plan().Operations.Select(work => work.End.Value).Order());
    }

    [Fact]
    public async Task By_default_overtime_has_the_fewest_hours_that_do_it()
    {
        // Four hours on Monday evening let the rest end on Friday at 14:00.
        var best = (await Advise(Shop.Of(Week), "a"))[0];

        Assert.Equal([new Stretch(14, 18)], best.Change.Hours);
        Assert.Equal(48, best.Gain.Mean);
    }

    [Fact]
    public async Task A_machine_that_needs_a_person_gets_overtime_with_that_person()
    {
        var shop = Shop.Of(Week, "orders[a].steps[s].options[0].with=[N]", "orders[b].steps[s].options[0].time=0");
        var best = (await Advise(shop, "a"))[0];

        Assert.Equal(["M", "N"], best.Change.Services);
        Assert.Equal(48, best.Gain.Mean);
    }

    // The step of 2 h waits until 10 h, and is due at 2 h.
    [Theory]
    [InlineData("materials=[{ id: bar, receipts: [{ at: 10, quantity: 1 }] }]", "materials[bar].receipts[0].at=0")]
    [InlineData("materials=[{ id: bar, lead_time: 10 }]", "materials[bar].lead_time=0")]
    [InlineData("orders[o].release=10", "orders[o].release=0")]
    [InlineData("disruptions.late_material=[{ order: o, delay: 10 }]", "disruptions.late_material[0].chance=0")]
    public async Task Earlier_material_is_found_however_the_wait_is_stated(string wait, string setting)
    {
        const string Yaml = """
            services: [M]
            materials: [{ id: bar, stock: 1 }]
            orders: [{ id: o, due: 2, steps: [{ id: s, uses: { bar: 1 }, on: "M 2" }] }]
            """;
        var best = (await Advise(Shop.Of(Yaml, wait), "o"))[0];

        Assert.Equal((RemedyKind.Material, 10), (best.Kind, best.Gain.Mean));
        Assert.Equal([setting], best.Settings);
        Assert.Equal(ScenarioFile.ToJson(best.Scenario), ScenarioFile.ToJson(Shop.Of(Yaml, wait, setting).Scenario));
    }

    [Fact]
    public async Task An_earlier_release_is_judged_from_the_stated_one()
    {
        // From its own release the order takes 2 h either way. But it is complete 10 h sooner.
        string[] settings = ["objectives=[flow_time]", "orders[o].release=10"];
        var shop = new Shop(ScenarioFile.Change(Shop.WithOneStep("2").Scenario, settings));

        Assert.Equal(10, (await Advise(shop))[0].Gain.Mean);
    }

    [Fact]
    public async Task A_second_machine_is_not_down_because_the_first_one_is()
    {
        // The repair would hold the step for 20 h.
        var shop = Shop.WithOneStep("2");
        var broken = new Shop(ScenarioFile.Change(shop.Scenario, ["state.down=[{ service: A, duration: 20 }]"]));
        var best = (await Advise(broken))[0];

        Assert.Equal(20, best.Gain.Mean);
        Assert.Equal(2, new Shop(ScenarioFile.Change(broken.Scenario, best.Settings)).Plan().ValueOf(Objective.Makespan));
    }

    [Fact]
    public async Task Remedies_meet_the_same_futures_on_any_number_of_threads()
    {
        var shop = Shop.Of(
            """
            services: [M, idle]
            objectives: [tardiness]
            orders:
              - { id: a, due: 0, steps: [{ id: s, on: "M [2, 6]" }] }
              - { id: b, due: 0, steps: [{ id: s, on: "M [10, 20]" }] }
            disruptions: { outages: [{ service: idle, every_busy: 5, duration: [1, 2] }] }
            """
        );
        Task<Advice> On(int threads) =>
            new Advisor(shop.Scenario, shop.Plan()) { Order = "b", Replications = 600, Threads = threads }.RunAsync();
        var (one, three) = ((await On(1)).Remedies, (await On(3)).Remedies);

        // Its own unit saves b the time of a: a mean of 4 h, with a deviation of 4 / √12. Without pairing, b's own would add.
        var (gain, error) = (one[0].Gain, 4 / Math.Sqrt(12 * 600));
        Assert.Equal(4, gain.Mean.Value, tolerance: 4 * error);
        Assert.InRange((gain.CiHigh - gain.CiLow).Value / 2, 1.8 * error, 3.5 * error);
        Assert.Equal(new Difference(600, 0, 0, 0), one.Single(remedy => remedy.Service == "idle").Gain);
        Assert.Equal(one.Select(remedy => remedy.Gain), three.Select(remedy => remedy.Gain));

        // The sum of the two times is 26 h at most, and exceeds 26 − x with a chance of x² / 80. For 5%, x is 2.
        var date = one.Single(remedy => remedy.Kind == RemedyKind.DueDate);
        Assert.Equal(24, date.Change.Due.Value, tolerance: 0.75);
        Assert.InRange(date.Outlook.Value.After.OnTime.Value, 0.95, 0.96);
    }

    [Fact]
    public async Task Where_no_remedy_gains_alone_it_names_those_that_do_together()
    {
        // Each of two machines has two orders of 3 h.
        var shop = Shop.Of(
            """
            services: [A, B]
            products: [{ id: p, steps: [{ id: s, on: "A 3" }] }, { id: q, steps: [{ id: s, on: "B 3" }] }]
            orders: [{ id: a, product: p }, { id: b, product: p }, { id: c, product: q }, { id: d, product: q }]
            """
        );
        var advice = await new Advisor(shop.Scenario, shop.Plan()) { Replications = 2 }.RunAsync();

        Assert.DoesNotContain(advice.Remedies, remedy => remedy.Helps);
        Assert.Contains(new AdviceAnswer(advice).Sentences(), said => said.Text.Contains("A and B together gains about 3 h"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task In_random_shops_the_settings_give_the_scenario_that_was_judged_and_its_plan_is_valid(bool isPlant)
    {
        foreach (var seed in Enumerable.Range(0, 2))
        {
            var scenario = isPlant ? new RandomPlant(seed).Create() : new RandomScenario(seed).Create();
            var plan = scenario.Preference.Choose(new Shop(scenario).Solve(200));
            var order = seed % 2 == 0 ? null : scenario.Orders[^1].Id;
            var advice = await new Advisor(scenario, plan) { Order = order, Replications = 2, ShareOfEffort = 0 }.RunAsync();

            Assert.NotEmpty(AdviceTables.Of(advice).Sentences);
            foreach (var remedy in advice.Remedies)
            {
                var applied = ScenarioFile.Change(scenario, remedy.Settings);
                Assert.Equal(ScenarioFile.ToJson(remedy.Scenario), ScenarioFile.ToJson(applied));
                Assert.True(!remedy.Plan.IsFeasible || PlanChecker.Check(applied, remedy.Plan.Operations).IsValid, $"{seed}");
            }
        }
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.6, true)]
    public async Task Cancelling_gives_the_rounds_that_are_finished(double share, bool hasRemedies)
    {
        using var caller = new CancellationTokenSource();
        var shop = Shop.Of(TwoOnOne);
        var progress = new Relay<double>(done =>
        {
            if (done >= share)
                caller.Cancel();
        });
        var advisor = new Advisor(shop.Scenario, shop.Plan()) { Replications = 24, Threads = 1, Progress = progress };
        var advice = await advisor.RunAsync(caller.Token);

        Assert.Equal((false, hasRemedies), (advice.IsComplete, advice.Remedies.Count > 0));
        Assert.All(advice.Remedies, remedy => Assert.InRange(remedy.Gain.N, 2, 22));
        Assert.Equal("Interrupted.", AdviceTables.Of(advice).Sentences.Last().Lead);
    }

    private static async Task<IReadOnlyList<Remedy>> Advise(Shop shop, string order = null) =>
        (await new Advisor(shop.Scenario, shop.Plan()) { Order = order, Replications = 2 }.RunAsync()).Remedies;
}
