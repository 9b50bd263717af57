namespace CMfgTwin.Tests;

/// <summary>Extra hours, a calendar's own zone, and several calendars on one service.</summary>
public class ExtraHoursTests
{
    // Time 0 is 08:00 on Monday 2 March in Berlin. Under "day", A is open from 0 to 8, 24 to 32, and so on until Friday.
    private const string DayShift = """
        start: 2026-03-02T08:00
        time_zone: Europe/Berlin
        calendars:
          - { id: day, shifts: [{ days: mon-fri, from: "08:00", to: "16:00" }] }
          - { id: late, shifts: [{ days: mon-fri, from: "16:00", to: "20:00" }] }
        services: [{ id: A, calendar: day }]
        orders: [{ id: o, steps: [{ id: s, on: "A 10" }] }]
        """;

    // The hired machine is there for 5 h. It is the cheaper one, but has no room for both orders.
    private const string Hired = """
        calendars: [{ id: visit, extra: [{ from: 2, to: 4 }, { from: 6, to: 9 }] }]
        services: [{ id: hired, calendar: visit }, own]
        orders:
          - { id: a, steps: [{ id: s, on: "hired 3 $1 | own 3 $10" }] }
          - { id: b, steps: [{ id: s, on: "hired 4 $1 | own 4 $20" }] }
        objectives: [cost]
        """;

    private const string Time = "orders[o].steps[s].options[0].time=";
    private const string Unsplit = "orders[o].steps[s].split=false";
    private const string Extra = "calendars[day].extra=";
    private const string Both = "services[A].calendar=[day, late]";
    private const string Shanghai = "calendars[day].time_zone=Asia/Shanghai";
    private const string TuesdayClosed = "calendars[day].closed=[2026-03-03]";
    private const string TuesdayMorning = Extra + "[{ from: 2026-03-03T06:00, to: 2026-03-03T09:00 }]"; // 22 to 25

    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    [Theory]
    [InlineData(0, 13, Extra + "[{ from: 2026-03-02T19:00, to: 2026-03-02T23:00 }]")] // 8 h, and 11 to 13
    [InlineData(0, 24, TuesdayClosed, TuesdayMorning)] // 8 h, and 22 to 24
    [InlineData(0, 49, TuesdayClosed, TuesdayMorning, "services[A].maintenance=[{ from: 20, to: 24 }]")] // 8 + 1 + 1
    [InlineData(0, 18, Extra + "[{ from: 2026-03-03, to: 2026-03-03 }]", "conventions.ranges_include_last_day=true")] // from 16
    [InlineData(24, 34, Unsplit, Extra + "[{ from: 2026-03-03T16:00, to: 2026-03-03T18:00 }]")] // only Tuesday has 10 h
    [InlineData(0, 10, Both)]
    [InlineData(0, 12, Both, Unsplit, Time + "12")] // the two shifts join
    [InlineData(0, 34, Both, TuesdayClosed, Time + "14")] // 12 h, and Tuesday's late shift from 32
    [InlineData(0, 42, Shanghai)] // 7 h ahead: 0 to 1, 17 to 25, 41 to 42
    [InlineData(0, 66, Shanghai, TuesdayClosed)] // 0 to 1, 41 to 49, 65 to 66
    [InlineData(0, 24, Shanghai, Extra + "[{ from: 2026-03-02T20:00, to: 2026-03-02T22:00 }]")] // 0 to 1, 5 to 7, 17 to 24
    [InlineData(6, 14, "calendars[day].time_zone=America/New_York", Time + "8")]
    [InlineData(173, 181, "calendars[day].time_zone=America/New_York", Time + "8", "orders[o].release=168")] // summer time there
    [InlineData(0, 12, Both, Unsplit, Time + "12", "calendars[late].time_zone=Europe/Paris")]
    public void The_plan_and_the_twin_keep_to_the_hours(double start, double end, params string[] settings)
    {
        var shop = Shop.Of(DayShift, settings);
        var planned = shop.Plan().Operations[0];

        Assert.Equal((start, end), (planned.Start, planned.End));
        Assert.Equal(("A", start, end), shop.Keep().Ran("o/s"));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Every_solver_uses_extra_hours_in_two_calendars_and_zones(string solver)
    {
        // A is open from 0 to 1 (Shanghai), 3 to 5 (its extra) and 8 to 12 (late). The unsplit 4 h fit only the last.
        var shop = Shop.Of(
            DayShift,
            Both,
            Shanghai,
            Extra + "[{ from: 2026-03-02T18:00, to: 2026-03-02T20:00 }]",
            Time + "4",
            Unsplit,
            "orders[1]={ id: p, steps: [{ id: s, options: [{ service: A, time: 3 }] }] }"
        );

        var plan = Solve(solver, shop);

        Assert.Equal([("p", 0, 5), ("o", 8, 12)], plan.Operations.Select(step => (step.Order, step.Start, step.End)));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void Every_solver_gives_dated_hours_no_more_work_than_they_hold(string solver) =>
        Assert.Equal(10 + 1, Solve(solver, Shop.Of(Hired)).Nominal(Objective.Cost));

    [Fact]
    public void Overtime_stops_where_extra_hours_on_a_closed_day_end()
    {
        // Work that starts at 22 stands still from 25 until Wednesday's shift at 48.
        var scenario = Shop.Of(DayShift, TuesdayClosed, TuesdayMorning).Scenario;
        var hours = new OpenHours(scenario, scenario.Services[0]);

        Assert.Equal(Ticks.From(49), hours.Standstills.After(Ticks.From(22), Ticks.From(4)));
        Assert.Equal(49, new CheckedHours(scenario, scenario.Services[0]).UnsplitAfter(22, 4));
    }

    [Fact]
    public void Hours_that_have_run_out_do_not_count_as_open()
    {
        // 4 of the hired machine's 5 h, and all of the other's 20,000.
        var shop = Shop.Of(Hired, "orders[a].steps[s].options[1].time=20000").Planned("a/s own", "b/s hired");

        Assert.Equal(20_004 / 20_005.0, shop.Keep().Kpis[Kpi.Utilisation].Value, 1e-9);
    }

    [Fact]
    public void The_checker_finds_work_after_the_last_hour() =>
        Assert.NotEmpty(Shop.Of(Hired).Broken("a/s hired 2 7", "b/s hired 7 11"));

    [Theory]
    [InlineData("plan", "6", "outlasts the extra hours of hired, which end at 9")]
    [InlineData("run", "[3, 4, 9]", "in a simulated future, b/s outlasts the extra hours of hired")]
    public async Task Work_that_outlasts_its_hours_is_an_error(string command, string time, string message)
    {
        using var workspace = new Workspace();
        var yaml = Shop.Expand(Hired.Replace("hired 4 $1 | own 4 $20", $"hired {time}", StringComparison.Ordinal));

        var result = await workspace.Run(command, workspace.Write("shop.yaml", yaml));

        Assert.Equal(2, result.Code);
        Assert.Contains("services[hired].calendar", result.Error);
        Assert.Contains(message, result.Error);
    }

    [Theory]
    [InlineData("[3, 4, 9]", true)]
    [InlineData("[3, 4, 5]", false)]
    public async Task A_note_tells_where_the_hours_last_only_at_nominal_times(string time, bool isNoted)
    {
        using var workspace = new Workspace();
        var yaml = Shop.Expand(Hired.Replace("hired 4 $1 | own 4 $20", $"hired {time}", StringComparison.Ordinal));

        var result = await workspace.Run("plan", workspace.Write("shop.yaml", yaml));

        Assert.Equal((0, isNoted), (result.Code, (result.Output + result.Error).Contains("outlasts the hours of hired")));
    }

    [Theory]
    [InlineData("calendars[day].time_zone: no time zone \"Asia/Shangai\". Did you mean", "calendars[day].time_zone=Asia/Shangai")]
    [InlineData("calendars[day].extra[0].to: the extra time ends at 3", Extra + "[{ from: 5, to: 3 }]")]
    [InlineData("services[A].calendar: no calendar \"lat\". Did you mean \"late\"?", "services[A].calendar=[day, lat]")]
    [InlineData("never fits", Both, Unsplit, Time + "12", "calendars[late].time_zone=Europe/London")] // an hour lies between
    public void Bad_input_is_named(string message, params string[] settings) =>
        Assert.Contains(message, Shop.Errors(DayShift, settings));

    [Theory]
    [InlineData("time_zone", "extra", 42)]
    [InlineData("time_zones", "extra_tom", 26)]
    [InlineData("own_time_zone", "remark", 42)]
    public void A_calendars_zone_counts_under_its_own_names_alone(string zone, string other, double end)
    {
        using var workspace = new Workspace();
        workspace.Write("shifts.csv", $"id,days,from,to,{zone},{other}\nday,mon-fri,08:00,16:00,Asia/Shanghai,yes\n");
        var lines = Shop.Expand(DayShift).Split('\n').Where(line => !line.Contains("shifts:", StringComparison.Ordinal));
        var yaml = string.Join('\n', lines).Replace("calendars:", "calendars: shifts.csv", StringComparison.Ordinal);

        Assert.Equal(end, new Shop(ScenarioFile.Read(workspace.Write("shop.yaml", yaml))).Keep().Makespan());
    }

    private static Plan Solve(string solver, Shop shop)
    {
        var plan = SolverCatalog.Create(solver).Solve(Problem.From(shop.Scenario), Budget.Evaluations(3000), seed: 1).Plans[0];
        Assert.Empty(PlanChecker.Check(shop.Scenario, plan.Operations).Findings);
        return plan;
    }
}
