namespace CMfgTwin.Tests;

/// <summary>A scenario that starts this morning, with all that lies before.</summary>
public class MorningTests
{
    private const string Step = "orders[W].steps[turn]";

    /// <summary>Time 0 is a Monday at 06:00.</summary>
    private const string Monday = """
        start: 2026-03-02T06:00
        time_zone: Europe/Berlin
        calendars: [{ id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
        services: [{ id: L }, { id: M }]
        orders: [{ id: W, steps: [{ id: turn, on: "L 10 | M 50" }] }]
        objectives: [makespan, tardiness, flow_time]
        """;

    private const string Shifts = "services[L].calendar=days";
    private const string Unsplit = Step + "={ id: turn, split: false, options: [{ service: L, time: 8 }] }";
    private const string FromFridayNoon = "services[L].maintenance=[{ from: 2026-02-27T12:00, to: 2026-02-27T15:00 }]";
    private const string SinceThursday = "state.running=[{ order: W, step: turn, service: L, start: 2026-02-26T13:00 }]";

    [Theory]
    [InlineData(16, "since: 2026-03-02T09:00, until: 2026-03-02T12:00")]
    [InlineData(16, "until: 2026-03-02T12:00")]
    [InlineData(16, "since: 2026-02-27T12:00, until: 2026-03-02T12:00, duration: 72")]
    [InlineData(17, "until: [2026-03-02T11:00, 2026-03-02T15:00]")] // 13:00 on average.
    [InlineData(16, "until: [2026-03-01T08:00, 2026-03-02T14:00]")] // From 10:00 to 14:00 is left.
    [InlineData(14, "since: 2026-02-20T09:00, until: 2026-02-20T12:00")]
    [InlineData(28, "until: 2026-03-03")]
    [InlineData(52, "until: 2026-03-03", "conventions.ranges_include_last_day=true")]
    [InlineData(54, "until: 9999-12-31")] // M does it.
    [InlineData(14, "until: 2026-03-02T12:00, unit: 1", "services[L].capacity=2")]
    public async Task A_service_is_down_until_then(double end, string keys, params string[] settings)
    {
        var shop = Shop.Of(Monday, ["state.now=2026-03-02T10:00", $"state.down=[{{ service: L, {keys} }}]", .. settings]);
        var completion = (await shop.Study(400)).Orders[0].Completion;

        Assert.Equal(end, shop.Plan().Nominal(Objective.Makespan), 1e-9);
        Assert.Equal(end, completion.Mean.Value, tolerance: 4 * completion.Sd.Value / Math.Sqrt(400) + 1e-9);
    }

    [Theory]
    [InlineData(1, Shifts)] // One hour on Thursday, and eight on Friday.
    [InlineData(25, Shifts, "calendars[days].closed=[2026-02-27]")] // Nine are left: eight today, and one on Tuesday.
    [InlineData(3, Shifts, "services[L].maintenance=[{ from: 2026-02-27T08:00, to: 2026-02-27T10:00 }]")]
    [InlineData(3, Shifts, "state.down=[{ service: L, since: 2026-02-27T08:00, until: 2026-02-27T10:00 }]")]
    [InlineData(7, Shifts, "state.down=[{ service: L, since: 2026-02-27T12:00, until: 2026-03-02T10:00 }]")] // 3 h from 10:00.
    [InlineData(0.5, Shifts, "calendars[days].extra=[{ from: 2026-02-28T06:00, to: 2026-02-28T06:30 }]")]
    [InlineData(5, Shifts, Unsplit, "state.running[0].start=2026-02-27T09:00", FromFridayNoon)] // 3 h on Friday.
    [InlineData(11, Step + ".options[0].time=100")] // 89 hours have passed.
    public void Work_that_began_before_the_start_has_gone_by_the_hours_of_those_days(double end, params string[] settings)
    {
        var shop = Shop.Of(Monday, [SinceThursday, .. settings]);
        var start = settings.Contains(Unsplit) ? -69 : -89;
        var verdict = PlanChecker.Check(shop.Scenario, Array.Empty<Operation>());

        Assert.Equal((end, end), (shop.Plan().Nominal(Objective.Makespan), verdict.Objectives[Objective.Makespan]));
        Assert.Equal(("L", start, end), shop.Keep().Ran("W/turn"));
        Assert.Equal(end - start, shop.Keep().Kpis[Kpi.FlowTime]);
    }

    [Theory]
    [InlineData("memetic")]
    [InlineData("cp-sat")]
    public void An_overdue_order_is_late_and_flow_time_counts_from_the_true_release(string solver)
    {
        // It is done at 10, 72 + 10 h after its date and 168 + 10 h after its release.
        string[] dates = ["orders[W].release=2026-02-23T06:00", "orders[W].due=2026-02-27T06:00"];
        var scenario = Shop.Of(Monday, [.. dates, "objectives=[tardiness, flow_time]"]).Scenario;
        var plan = SolverCatalog.Create(solver).Solve(Problem.From(scenario), Budget.Evaluations(200), 1).Plans.Single();

        Assert.Equal((82, 178), (plan.Nominal(Objective.Tardiness), plan.Nominal(Objective.FlowTime)));
        Assert.Equal(82, PlanChecker.Check(scenario, plan.Operations).Objectives[Objective.Tardiness]);
        Assert.Equal(82, Replication.Run(plan, Policy.Keep, 1).Kpis[Kpi.Tardiness]);
    }

    [Fact]
    public async Task An_order_that_was_complete_before_the_start_shows_its_true_dates()
    {
        using var workspace = new Workspace();
        const string Past = """
            state: { finished: [{ order: W, step: turn, service: L, start: 2026-02-25T06:00, end: 2026-02-25T16:00 }] }
            """;
        var file = workspace.Write("shop.yaml", Monday + "\n" + Past);

        var run = await workspace.Run("run", file, "--set", "orders[W].due=2026-02-26T06:00", "--replications", "2", "--json");

        var order = run.Json["results"][0]["orders"][0];
        Assert.Equal("2026-02-26T06:00:00+01:00", (string)order["due_date"]);
        Assert.Equal((-110, 1), ((double)order["completion"]["mean"], (double)order["on_time"]["mean"]));
    }

    [Fact]
    public void A_receipt_before_the_start_has_come()
    {
        const string Receipt = "materials=[{ id: bar, receipts: [{ at: 2026-02-27T08:00, quantity: 1 }] }]";
        var shop = Shop.Of(Monday, Receipt, Step + ".uses={ bar: 1 }");

        Assert.Equal(("L", 0, 10), shop.Keep().Ran("W/turn"));
        Assert.Equal(-70, shop.Keep().Trace.Supplies.Single().At);
        Assert.Contains(ScenarioNotes.Of(shop.Scenario), note => note.Contains("a receipt before the start"));
    }

    [Theory]
    [InlineData("rush#3 4, rush#4 28", "")] // They came on Saturday and on Sunday at 10:00.
    [InlineData("rush#3 6, rush#4 30", "id: 'rush#2', release: 2026-03-01T12:00")]
    [InlineData("rush#8 4, rush#9 28", "id: 'rush#7'")]
    [InlineData("rush#2 28", "id: 'rush#1'", "state.now=10", "disruptions.urgent_orders[0].at=4")]
    [InlineData("rush#2 20", "id: 'rush#1'", "state.now=10", "disruptions.urgent_orders[0].at=20")]
    [InlineData("rush#3 4, rush#4 28", "id: 'rush#2'", "state.finished=[{ order: 'rush#2', step: s, service: M, end: -9 }]")]
    [InlineData("rush#4 28", "", "state.now=2026-03-02T11:00")]
    [InlineData("", "", "disruptions.urgent_orders[0].until=2026-03-01T12:00")]
    public void A_stream_that_began_before_the_start_keeps_its_rhythm(string arrivals, string listed, params string[] settings)
    {
        const string Steps = "steps: [{ id: s, options: [{ service: M, time: 1 }] }]";
        const string Stream = $"{{ id: rush, at: 2026-02-28T10:00, every: 24, until: 2026-03-03T23:00, {Steps} }}";
        string[] known = listed == "" ? [] : [$"orders[1]={{ {listed}, {Steps} }}"];

        var run = Shop.Of(Monday, [$"disruptions.urgent_orders=[{Stream}]", .. known, .. settings]).Reschedule();

        var urgent = run.Trace.Orders.Where(order => order.IsUrgent);
        Assert.Equal(arrivals, string.Join(", ", urgent.Select(order => $"{order.Id} {order.Release}")));
    }

    [Theory]
    [InlineData("9999-12-31")]
    [InlineData("9999-12-31T23:59:59")]
    [InlineData("2999-12-31")]
    [InlineData("4712-12-31 00:00")]
    [InlineData("1900-01-01")]
    public void A_date_that_stands_for_none_is_none(string date)
    {
        var order = Shop.Of(Monday, $"orders[W].due={date}", $"orders[W].deadline={date}").Scenario.Orders[0];

        Assert.Equal((null, null), (order.Due, order.Deadline));
    }

    [Theory]
    [InlineData("2026-02-01", 50)]
    [InlineData("2026-03-02T15:00", 50)] // L would have 9 of the 10 hours.
    [InlineData("2026-03-02T16:00", 10)]
    public void A_maintenance_that_ends_on_no_date_never_ends(string from, double end)
    {
        var shop = Shop.Of(Monday, $"services[L].maintenance=[{{ from: {from}, to: 9999-12-31 }}]");
        var again = ScenarioFile.Parse(ScenarioFile.ToJson(shop.Scenario), "again.json");

        Assert.Equal(end, shop.Keep().Makespan());
        Assert.Equal(shop.Scenario.Services[0].Maintenance, again.Services[0].Maintenance);
        Assert.Equal(end == 10, shop.Broken("W/turn L 0 10").Length == 0);
    }

    [Theory]
    [InlineData("state.down=[{ service: L, since: -2, until: -3 }]", "the outage ends at 2026-03-02T03:00:00+01:00, before")]
    [InlineData("state.down=[{ service: L, until: 5, duration: 3 }]", "but the duration ends at 2026-03-02T09:00:00+01:00")]
    [InlineData("state.down=[{ service: L, until: [5, 9999-12-31] }]", "9999-12-31 stands for no date")]
    [InlineData("orders[W].due=3026-03-05", "is not a date")]
    [InlineData("orders[W].release=9999-12-31", "is not a date")]
    [InlineData("disruptions.due_changes=[{ order: W, at: 1, due: 9999-12-31 }]", "9999-12-31 stands for no date")]
    [InlineData("calendars[days].extra=[{ from: 1, to: 9999-12-31 }]", "9999-12-31 stands for no date")]
    [InlineData("disruptions.outages=[{ service: L, at: 2026-03-01T08:00 }]", "2026-03-01T08:00:00+01:00 is in the past")]
    public void What_cannot_be_is_named(string setting, string message) => Assert.Contains(message, Shop.Errors(Monday, setting));
}
