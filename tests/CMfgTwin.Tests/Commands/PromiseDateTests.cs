using System.Text.Json.Nodes;

namespace CMfgTwin.Tests;

/// <summary>The dates that a planner reads, and may give to a customer.</summary>
public sealed class PromiseDateTests : IDisposable
{
    private const string MayNeverFinish = """
        services: [m]
        orders:
          - { id: A, steps: [{ id: s, on: "m 10" }] }
          - { id: B, release: 10, due: 30, steps: [{ id: s, on: "m 10" }] }
        disruptions: { outages: [{ service: m, every: [5, 55] }] }
        study: { policies: [keep], replications: 3000 }
        """;

    private static readonly string[] Levels = ["p50", "p80", "p95", "p99"];

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("h", "[2, 5.5, 5.5, 5.5]", 3000)]
    [InlineData("h", "[2, 5.5, 5.5, 5.5]", 20_000)]
    [InlineData("s", "[7200, 19800, 19800, 19800]", 20_000)]
    public async Task A_promise_far_from_the_start_is_a_time_at_which_the_order_ends(string unit, string times, int futures)
    {
        // From 06:00 the work takes 5.5 h in three futures out of four.
        var outcome = await Run(
            $$"""
            start: 2026-01-01T00:00
            units: { time: {{unit}} }
            services: [m]
            orders: [{ id: A, steps: [{ id: s, options: [{ service: m, time: { empirical: {{times}} } }] }] }]
            state: { now: 2026-12-01T06:00 }
            """,
            $"--replications={futures}",
            "--json"
        );

        var promise = OrdersOf(outcome)[0]["promise"];
        Assert.All(Levels, level => Assert.Equal("2026-12-01T11:30:00+00:00", (string)promise[level + "_date"]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(10)]
    [InlineData(3000)]
    [InlineData(10_000)]
    public async Task No_promise_lies_in_the_weekend(long futures)
    {
        // Each order takes 6 to 10 h from Friday 06:00. It ends by 14:00 that day, hour 8, or from Monday 06:00, hour 72.
        var numbers = Enumerable.Range(0, 30).ToList();
        var shop = Shop.Of(
            $$"""
            start: 2026-03-06T06:00
            calendars: [{ id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
            services: [{{string.Join(", ", numbers.Select(number => $"{{ id: m{number}, calendar: days }}"))}}]
            orders: [{{string.Join(", ", numbers.Select(number => $"{{ id: A{number}, steps: [{{ id: s, on: \"m{number} [6, 10]\" }}] }}"))}}]
            """
        );
        var result = await shop.Study(futures);

        var promises = result.Orders.SelectMany(order => order.Promises, (_, promise) => promise.Time).ToList();
        Assert.Equal(120, promises.Count);
        Assert.All(promises.Concat(result.Promises.Values), time => Assert.True(time is (>= 6 and <= 8) or (>= 72 and <= 74)));
    }

    [Theory]
    [InlineData("[1, 24]", 1.0 / 60)]
    [InlineData("{ lognormal: { mean: 10, sd: 40 } }", 0.25)]
    public async Task A_promise_is_an_end_that_was_seen_and_is_never_before_the_quantile(string time, double mostLate)
    {
        var shop = Shop.WithOneStep(time);
        shop = new Shop(shop.Scenario with { State = new StartingState { Now = 8000 } });
        var ends = new List<double>();
        var study = await new Study(shop.Scenario, shop.Plan())
        {
            Replications = 50_001,
            OnReplication = row => ends.Add(row.Kpis[Kpi.Makespan].Value),
        }.RunAsync();

        ends.Sort();
        Assert.All(study.Leader.Orders[0].Promises, promise =>
        {
            Assert.Contains(promise.Time.Value, ends);
            Assert.InRange(promise.Time.Value - ends[promise.Percent * 500], 0, mostLate);
        });
    }

    [Theory]
    [InlineData("h", 8000.404, "8,000.41")]
    [InlineData("h", 11.5, "11.5")]
    [InlineData("d", 1.23411, "1.2342")]
    [InlineData("min", 5000.2, "5,001")]
    public void A_promise_is_shown_to_the_minute_and_rounded_up(string unit, double time, string shown) =>
        Assert.Equal(shown, new Readout(new Scenario { Units = new Units { Time = unit } }).Promised(time));

    [Fact]
    public async Task An_order_that_finishes_in_seven_futures_of_ten_has_no_80_percent_date()
    {
        // The service goes for good between 5 and 55. It reaches A's end at 10 in 90% of the futures, and B's at 20 in 70%.
        var outcome = await Run(MayNeverFinish, "--json", "--out", workspace.PathOf("results"));

        var orders = OrdersOf(outcome);
        Assert.Equal([10, 10, null, null], PromisesOf(orders[0]));
        Assert.Equal([20, null, null, null], PromisesOf(orders[1]));
        Assert.Equal(0.7, (double)orders[1]["finishes"]["mean"], tolerance: 0.035);
        Assert.Equal([20, null, null, null], PromisesOf(outcome.Json["results"][0]));
        Assert.Contains("No date holds for all orders", outcome.Json["answer"].ToString());

        var table = workspace.Read("results/orders.csv").Split('\n').Select(line => line.Split(',')).ToList();
        var row = table[0].Zip(table[2]).ToDictionary();
        Assert.Equal(("20", ""), (row["completion_p50"], row["completion_p80"]));
    }

    [Fact]
    public async Task The_terminal_and_a_report_written_later_give_such_an_order_no_date_either()
    {
        var outcome = await Run(MayNeverFinish, "--out", workspace.PathOf("results"));
        await workspace.Run("report", workspace.PathOf("results"));

        Assert.Matches(@"B +30 +[\d.]+% +[\d.]+% +20 +- +- +-", outcome.Output);
        Assert.Contains("No date holds for all orders", workspace.Read("results/report.html"));
    }

    [Fact]
    public async Task Nor_has_it_one_in_a_sweep_or_in_the_points_for_InfluxDB()
    {
        using var influx = new InfluxStub("1.6.7");
        await Run(MayNeverFinish, "--influx", influx.Url, "--out", workspace.PathOf("results"));
        var sweep = await workspace.Run("sweep", workspace.PathOf("shop.yaml"), "--vary", "orders[B].due=30,40", "--json");

        var points = workspace.Read("results/points.lp").Split('\n');
        var order = points.Last(line => line.Contains("order=B"));
        var makespan = points.Last(line => line.Contains("kpi=makespan"));
        Assert.Equal((true, false), (order.Contains("p50=20"), order.Contains("p90=")));
        Assert.Equal((true, false), (makespan.Contains("promise_p50=20"), makespan.Contains("promise_p80")));
        Assert.Equal([null, null, null, null], sweep.Json["orders"].AsArray().Select(order => (double?)order["p95"]));
    }

    [Fact]
    public async Task A_cancellation_that_catches_the_slow_futures_does_not_make_a_promise_earlier()
    {
        // The order ends between 0 and 10, unless it is cancelled at 7. Its median is 5, and not the 3.5 of those that end.
        var result = await Shop.Of(
                """
                services: [m]
                orders: [{ id: A, steps: [{ id: s, on: "m [0, 10]" }] }]
                disruptions: { cancellations: [{ order: A, at: 7 }] }
                """
            )
            .Study(3000);

        Assert.Equal(5, result.Orders[0].Completion.P50.Value, tolerance: 0.4);
        Assert.Null(result.Orders[0].Completion.P80);
        Assert.Equal(0.3, result.Orders[0].CancelledShare, tolerance: 0.035);
    }

    [Fact]
    public async Task An_urgent_order_is_judged_in_the_futures_in_which_it_comes()
    {
        // The first of the stream comes between 4 and 12, but not after 8: in half of the futures. It then takes an hour.
        var result = await Shop.Of(
                """
                services: [m, n]
                orders: [{ id: A, steps: [{ id: s, on: "m 20" }] }]
                disruptions: { urgent_orders: [{ id: rush, every: [4, 12], until: 8, due_in: 2, steps: [{ id: s, on: "n 1" }] }] }
                """
            )
            .Study(1000);

        var rush = result.Orders[1];
        Assert.InRange(rush.Completion.N, 430, 570);
        Assert.Equal(1, rush.Finishes.Mean);
        Assert.InRange(rush.Completion.P99.Value, 8.8, 9);
    }

    [Theory]
    [InlineData("due: 20")]
    [InlineData("deadline: 20")]
    [InlineData("release: 0")]
    public async Task The_date_shown_is_the_one_that_the_order_was_judged_against(string terms)
    {
        var scenario = $$"""
            services: [m]
            orders: [{ id: A, {{terms}}, steps: [{ id: s, on: "m [9, 11]" }] }]
            disruptions: { due_changes: [{ order: A, at: 1, due: 8 }] }
            study: { policies: [keep], replications: 50 }
            """;

        Assert.Equal(8, (double)OrdersOf(await Run(scenario, "--json"))[0]["due"]);
        Assert.Matches(@"A +8 +0% ", (await Run(scenario)).Output);
    }

    [Fact]
    public async Task A_change_of_date_that_comes_too_late_in_some_futures_shows_both_dates()
    {
        // The order is still open at 9.5 in three futures of four, and is then late. In the others it has met its first date.
        const string scenario = """
            services: [m]
            orders: [{ id: A, due: 20, steps: [{ id: s, on: "m [9, 11]" }] }]
            disruptions: { due_changes: [{ order: A, at: 9.5, due: 8 }] }
            study: { policies: [keep] }
            """;
        var order = OrdersOf(await Run(scenario, "--json"))[0];

        Assert.Equal((8, 20, 20), ((double)order["due"], (double)order["first_due"], (double)order["dues"][1]["due"]));
        Assert.Equal(0.75, (double)order["dues"][0]["share"], tolerance: 0.055);
        Assert.Equal((double)order["on_time"]["mean"], (double)order["dues"][1]["share"]);
        Assert.Matches(@"A +8 \([\d.]+%\), 20 \(", (await Run(scenario)).Output);
    }

    [Fact]
    public async Task A_finished_order_is_shown_as_done_and_is_not_at_risk()
    {
        // Old ended at 6, an hour after its date. New runs from 10 to 12 at the latest.
        const string scenario = """
            services: [m]
            orders:
              - { id: Old, due: 5, steps: [{ id: s, on: "m 6" }] }
              - { id: New, due: 20, steps: [{ id: s, on: "m [1, 2]" }] }
            state: { now: 10, finished: [{ order: Old, step: s, service: m, start: 0, end: 6 }] }
            """;
        var text = (await Run(scenario, "--out", workspace.PathOf("results"))).Output;
        await workspace.Run("report", workspace.PathOf("results"));

        Assert.Equal([true, false], OrdersOf(await Run(scenario, "--json")).AsArray().Select(order => (bool)order["done"]));
        Assert.Matches(@"New +20 +100% .*\n +Old +5 +done ", text);
        Assert.All([text, workspace.Read("results/report.html")], shown =>
            Assert.Contains("every open order is on time in all of the futures. Old is done.", shown)
        );
    }

    [Fact]
    public async Task The_bad_case_of_being_on_time_is_its_low_tail()
    {
        // The order is late in one future of five, which a 90% quantile of 100% would hide.
        const string scenario = """
            services: [m]
            orders: [{ id: A, due: 8, steps: [{ id: s, on: "m [0, 10]" }] }]
            """;
        var onTime = (await Run(scenario, "--json")).Json["results"][0]["kpis"]["on_time"];

        Assert.Equal((0, 1), ((double)onTime["p10"], (double)onTime["p90"]));
        Assert.Matches(@"on time +100% +[\d.]+% +[\d.]+% +0%", (await Run(scenario)).Output);
    }

    [Theory]
    [InlineData("keep", null)]
    [InlineData("keep,reschedule", "Under keep, all orders are done by 14 h")]
    [InlineData("repair", "hold only if the shop re-plans as repair does")]
    [InlineData("first-come", "hold only if the shop dispatches by the rule first-come")]
    public async Task Dates_under_a_policy_that_leaves_the_plan_say_so(string policies, string words)
    {
        // A is down from 1 to 11, so the order ends at 14 if it stays there, and at 6 on B.
        const string scenario = """
            services: [A, B]
            orders: [{ id: o, release: 2, steps: [{ id: s, on: "A 3 | B 4" }] }]
            disruptions: { outages: [{ service: A, at: 1, duration: 10 }] }
            """;
        var outcome = await Run(scenario, $"--policy={policies}", "--replications=5", "--out", workspace.PathOf("results"));

        Assert.All([outcome.Output, workspace.Read("results/report.html")], shown =>
        {
            Assert.Equal(words is not null, shown.Contains("hold only if"));
            Assert.Contains(words ?? "all orders are done by 14 h", shown, StringComparison.OrdinalIgnoreCase);
        });
    }

    private static JsonNode OrdersOf(Outcome outcome) => outcome.Json["results"][0]["orders"];

    private static IEnumerable<double?> PromisesOf(JsonNode owner) => Levels.Select(level => (double?)owner["promise"][level]);

    private async Task<Outcome> Run(string scenario, params string[] options)
    {
        var outcome = await workspace.Run(["run", workspace.Write("shop.yaml", scenario), .. options]);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome;
    }
}
