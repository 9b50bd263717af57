using ClosedXML.Excel;

namespace CMfgTwin.Tests;

/// <summary>The commands with --from.</summary>
public sealed class NextDayTests : IDisposable
{
    /// <summary>By their dates the saw takes W1, W2 and W3, and all are on time.</summary>
    private const string Monday = """
        start: 2026-03-02T08:00
        services: [saw]
        products: [{ id: p, steps: [{ id: cut, on: "saw 1" }] }]
        orders: [{ id: W1, product: p, due: 1 }, { id: W2, product: p, due: 2 }, { id: W3, product: p, due: 3 }]
        objectives: [tardiness]
        study: { replications: 4, policies: [keep] }
        """;

    /// <summary>W1 is done. W3 is rushed, so it goes first and W2 ends an hour late.</summary>
    private static readonly string[] Rushed =
    [
        "--set=state={ now: 1, finished: [{ order: W1, step: cut, service: saw }] }",
        "--set=orders[W3].due=2",
        "--set=orders[W3].weight=5",
    ];

    private readonly Workspace workspace = new();
    private readonly string shop;
    private readonly string monday;

    public NextDayTests() => (shop, monday) = (workspace.Write("shop.yaml", Monday), workspace.PathOf("monday"));

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    [InlineData("simulate")]
    public async Task Each_command_lists_the_moves_and_an_empty_list_where_there_are_none(string command)
    {
        await workspace.Run("plan", shop, "--out", monday);

        var quiet = await workspace.Run(command, shop, "--from", monday, Rushed[0], "--json");
        var rushed = await workspace.Run([command, shop, "--from", workspace.PathOf("monday/plans.json"), .. Rushed, "--json"]);

        Assert.Empty(quiet.Json["moved"].AsArray());
        Assert.Equal("W1", (string)Assert.Single(quiet.Json["changed"]["finished_orders"].AsArray()));
        var move = Assert.Single(rushed.Json["moved"].AsArray());
        Assert.Equal(("W3", "cut"), ((string)move["order"], (string)move["step"]));
        Assert.Equal((2, 1), ((int)move["old_start"], (int)move["start"]));
        Assert.Equal("2026-03-02T10:00:00+00:00", (string)move["old_start_date"]);
    }

    [Theory]
    [InlineData("plan")]
    [InlineData("run")]
    public async Task An_order_whose_last_step_was_running_is_not_forgotten(string command)
    {
        const string Running = "--set=state={ now: 0.5, running: [{ order: W1, step: cut, service: saw, start: 0 }] }";
        const string Restarted = "--set=state={ now: 1, running: [{ order: W1, step: cut, service: saw, start: 1 }] }";
        await workspace.Run(command, shop, Running, "--out", monday);

        var same = await workspace.Run("plan", shop, Running, "--from", monday);
        var slipped = await workspace.Run("plan", shop, Restarted, "--from", monday, "--json");
        var closed = await workspace.Run("plan", shop, "--set=orders=[{ id: W2, product: p }]", "--from", monday);

        Assert.Contains("No order is new, finished or gone.", same.Output);
        Assert.Contains("2 gone (W3, W1)", closed.Output);

        // It was to end at 1, its due date, and now ends at 2.
        var first = slipped.Json["changed"]["orders"].AsArray().Single(order => (string)order["id"] == "W1");
        Assert.Equal((1, 2, true), ((int)first["old_planned"], (int)first["planned"], (bool)first["newly_late"]));
    }

    [Theory]
    [InlineData("start=2026-03-01T08:00", "before the earlier plan's Mon 2026-03-02 08:00")]
    [InlineData("state={ finished: [{ order: W1, step: cut, service: saw }] }", "but now is still Mon 2026-03-02 08:00")]
    [InlineData("orders=[{ id: W2, product: p }]", "but now is still")]
    public async Task A_clock_that_was_not_moved_on_gets_a_warning(string setting, string expected)
    {
        await workspace.Run("plan", shop, "--out", monday);

        var stopped = await workspace.Run("plan", shop, "--from", monday, "--set", setting);
        var later = await workspace.Run("plan", shop, "--from", monday, "--set", setting, "--set=start=2026-03-02T09:00");

        Assert.Contains(expected, stopped.Error);
        Assert.DoesNotContain("If this is a later day", later.Error);
    }

    [Fact]
    public async Task A_gain_in_makespan_does_not_make_an_old_order_late()
    {
        var today = workspace.Write(
            "today.yaml",
            """
            services: [a, b]
            orders:
              - { id: A, due: 3, steps: [{ id: cut, on: "a 3 | b 4" }] }
              - { id: N, due: 500, steps: [{ id: cut, on: "a 3" }] }
            """
        );
        var earlier = workspace.Write("earlier.csv", "order,step,service,start\nA,cut,a,0\n");

        var usual = await workspace.Run("plan", today, "--from", earlier, "--json");
        var free = await workspace.Run("plan", today, "--from", earlier, "--move-price", "free", "--json");

        // With A on b all would end at 4 instead of 6, but A an hour late.
        Assert.Equal(3, (int)usual.Json["changed"]["orders"][0]["planned"]);
        Assert.Single(free.Json["moved"].AsArray());
    }

    [Fact]
    public async Task Slips_are_rounded_for_people()
    {
        await workspace.Run("plan", shop, "--out", monday);

        var later = await workspace.Run("plan", shop, "--from", monday, "--set=state={ now: 0.4952 }");
        var sooner = await workspace.Run("plan", shop, "--from", monday, "--set=start=2026-03-02T07:20");

        // 40 minutes are 0.6667 h.
        Assert.Matches(@"\+0\.5\b", later.Output);
        Assert.Matches(@"-0\.67\b", sooner.Output);
    }

    [Fact]
    public async Task An_edited_plan_is_compared_by_its_own_times_or_not_at_all()
    {
        await workspace.Run("run", shop, "--out", monday);
        var csv = workspace.Read("monday/plan.csv").Replace("W1,cut,saw,0,", "W1,cut,saw,5,");
        workspace.Write("monday/plan.csv", csv);

        var inFolder = await workspace.Run("run", shop, "--from", monday, "--move-price", "never", "--json");
        var alone = await workspace.Run("plan", shop, "--from", workspace.Write("copy.csv", csv), "--move-price", "never");

        // W1 goes last, so the edited plan has W2, W3 and W1 end at 1, 2 and 3, and W1 is late in it already.
        var orders = inFolder.Json["changed"]["orders"].AsArray().OrderBy(order => (string)order["id"]).ToList();
        Assert.Equal([3, 1, 2], orders.Select(order => (int)order["old_planned"]));
        Assert.All(orders, order => Assert.True(!(bool)order["newly_late"] && order["old_promise"] is null));
        Assert.Contains("before it was edited, so they are not compared", inFolder.Error);
        Assert.Contains("their ends are not compared", alone.Output);
    }

    [Fact]
    public async Task Promises_are_compared_in_every_output_and_the_report_can_be_written_again()
    {
        await workspace.Run("run", shop, "--out", monday);
        var tuesday = workspace.PathOf("tuesday");

        var run = await workspace.Run(["run", shop, "--from", monday, .. Rushed, "--out", tuesday, "--workbook"]);

        Assert.Contains("Now late, and not before: W2.", run.Output);
        Assert.Contains("W3,cut,,saw,,2,", workspace.Read("tuesday/moved.csv"));
        var slipped = System.Text.Json.Nodes.JsonNode.Parse(workspace.Read("tuesday/summary.json"))["changed"]["orders"][0];
        Assert.Equal(("W2", 2, 3), ((string)slipped["id"], (int)slipped["old_promise"]["p95"], (int)slipped["promise"]["p95"]));
        Assert.Equal((1, 0, true), ((int)slipped["old_on_time"], (int)slipped["on_time"], (bool)slipped["newly_late"]));
        using var book = new XLWorkbook(workspace.PathOf("tuesday/results.xlsx"));
        Assert.Equal("W3", book.Worksheet("moved").Cell(2, 1).GetText());
        Assert.Equal("W2", book.Worksheet("changed").Cell(2, 1).GetText());

        var report = workspace.Read("tuesday/report.html");
        Assert.Contains("Promises that changed", report);
        Directory.Delete(monday, recursive: true);
        await workspace.Run("report", tuesday);
        Assert.Equal(report, workspace.Read("tuesday/report.html"));
    }

    [Fact]
    public async Task Another_start_and_unit_change_no_date_and_move_nothing()
    {
        await workspace.Run("run", shop, "--out", monday);
        var later = workspace.Write(
            "later.yaml",
            """
            start: 2026-03-02T09:00
            units: { time: min }
            services: [saw]
            products: [{ id: p, steps: [{ id: cut, on: "saw 60" }] }]
            orders: [{ id: W3, product: p }, { id: W2, product: p }]
            study: { replications: 4, policies: [keep] }
            """
        );

        var run = (await workspace.Run("run", later, "--from", monday, "--json")).Json;

        // W2 and W3 were to end at 10:00 and 11:00, which is 60 and 120 minutes from the new start.
        var orders = run["changed"]["orders"].AsArray();
        Assert.Empty(run["moved"].AsArray());
        Assert.Equal([60, 120], orders.Select(order => (double)order["old_promise"]["p95"]));
        Assert.Equal([0, 0], orders.Select(order => (double)order["slip"]));
    }

    [Fact]
    public async Task Results_that_are_replaced_from_themselves_are_kept_and_a_failure_touches_nothing()
    {
        await workspace.Run("run", shop, "--out", monday);
        var summary = workspace.Read("monday/summary.json");
        string[] again = ["run", shop, "--from", monday, "--out", monday];

        Assert.Equal(2, (await workspace.Run([.. again, "--force", "--set", "orders[W1].product=none"])).Code);
        Assert.Equal(summary, workspace.Read("monday/summary.json"));
        Assert.Equal(0, (await workspace.Run([.. again, .. Rushed, "--force"])).Code);
        Assert.Equal(summary, workspace.Read("monday/earlier/summary.json"));
        Assert.Contains("nothing to resume", (await workspace.Run([.. again, .. Rushed, "--resume"])).Error);
    }

    [Fact]
    public async Task Shards_merge_without_the_earlier_plan()
    {
        await workspace.Run("plan", shop, "--out", monday);
        string[] run = ["run", shop, "--from", monday, .. Rushed];
        foreach (var shard in new[] { 1, 2 })
            await workspace.Run([.. run, $"--shard={shard}/2", "--out", workspace.PathOf($"s/{shard}")]);
        Directory.Delete(monday, recursive: true);

        var merged = await workspace.Run("merge", workspace.PathOf("s"), "--json");

        Assert.Equal("W3", (string)Assert.Single(merged.Json["moved"].AsArray())["order"]);
    }

    [Fact]
    public async Task A_plan_of_another_shop_gets_a_warning()
    {
        var other = workspace.Write("other.json", """[{ "order": "X", "step": "cut", "service": "saw", "start": 0 }]""");

        var outcome = await workspace.Run("plan", shop, "--from", other);

        Assert.Equal(0, outcome.Code);
        Assert.Contains("shares no step", outcome.Error);
        Assert.Contains("3 new (W1, W2, W3), 1 gone (X)", outcome.Output);
    }

    [Theory]
    [InlineData("--plan=MONDAY", "give it with --from")]
    [InlineData("--from=MONDAY --plan=MONDAY", "Leave one out")]
    [InlineData("--from=MONDAY --robust=mean", "Leave out --robust")]
    [InlineData("--from=MONDAY --move-price=-1", "is no price")]
    [InlineData("--move-price=2", "Add --from")]
    public async Task What_cannot_be_done_is_refused_with_the_way_out(string options, string advice)
    {
        await workspace.Run("plan", shop, "--out", monday);

        var words = options.Split(' ').Select(word => word.Replace("MONDAY", monday));
        var outcome = await workspace.Run(["plan", shop, Rushed[0], .. words]);

        Assert.Equal(2, outcome.Code);
        Assert.Contains(advice, outcome.Error);
    }
}
