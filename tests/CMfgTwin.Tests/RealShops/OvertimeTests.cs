namespace CMfgTwin.Tests;

public class OvertimeTests
{
    // Time 0 is Friday at 06:00. Saturday 08:00 is 26, and Monday 06:00 is 72.
    private const string Weekend = """
        start: 2026-03-06T06:00
        calendars: [{ id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
        services: [{ id: m, calendar: days }]
        orders:
          - { id: A, steps: [{ id: s, on: "m 5" }] }
          - { id: B, steps: [{ id: s, on: "m 1" }] }
        """;

    private const string Unsplit = """
        services: [{ id: m, maintenance: [{ from: 5, to: 50 }] }]
        orders: [{ id: A, steps: [{ id: s, split: false, on: "m 4" }] }]
        disruptions: { outages: [{ service: m, at: 1, duration: 3 }] }
        """;

    [Theory]
    [InlineData(52)] // an hour before the outage, one after it, and two after the stop
    [InlineData(53, "disruptions.outages[0].duration=6")]
    [InlineData(53, "disruptions.outages[1]={ service: m, at: 20, duration: 31 }")]
    [InlineData(52, "disruptions=", "state={ now: 3, running: [{ order: A, step: s, service: m, start: 3 }] }")]
    public async Task Work_that_is_not_split_pauses_for_maintenance(double end, params string[] settings)
    {
        var shop = Shop.Of(Unsplit, settings);

        Assert.Equal((end, end), (shop.Keep().Makespan(), (await shop.Study(3000)).Kpis[Kpi.Makespan].Mean));
    }

    [Fact]
    public void After_maintenance_it_waits_for_its_shift()
    {
        // An outage leaves 2 hours at the shift's end. One is overtime, and the other is done on Monday.
        var shop = Shop.Of(
            Weekend,
            "orders[A].steps[0].split=false",
            "services[m].maintenance=[{ from: 9, to: 10 }]",
            "disruptions.outages=[{ service: m, at: 1, duration: 5 }]"
        );

        Assert.Equal(73, shop.Planned("A/s m", "B/s m").Keep().Ran("A/s").End);
    }

    [Fact]
    public void The_checker_finds_work_that_ends_in_maintenance()
    {
        var shop = Shop.Of(Unsplit, "disruptions=", "orders[A].steps[0].options[0].time=[1, 4, 9]");
        var trace = shop.Keep().Trace with { Operations = Shop.Operations("A/s m 0 7") };

        Assert.Equal(["calendar"], PlanChecker.Check(shop.Scenario, trace).Findings.Select(finding => finding.Rule));
    }

    [Theory]
    [InlineData(26, 30, 73)] // four hours on Saturday
    [InlineData(71, 73, 76)] // one hour before the shift, and one in it
    [InlineData(6, 30, 75)] // two hours on Friday, and then it paused
    public async Task Work_that_was_started_in_closed_hours_has_run_since(double start, double now, double end)
    {
        var shop = Shop.Of(Weekend, $"state={{ now: {now}, running: [{{ order: A, step: s, service: m, start: {start} }}] }}");
        var study = await shop.Study(3000);

        Assert.Equal((end, end), (shop.Plan().Operations.Single().Start, shop.Keep().Ran("A/s").End));
        Assert.Equal((end, end), (study.Orders[0].Completion.Min, study.Orders[0].Completion.Max));
        Assert.Equal(["overlap"], shop.Broken($"B/s m {end - 0.5}"));
    }

    [Fact]
    public async Task So_has_work_that_is_reported_live()
    {
        var live = new FollowedShop(Shop.Of(Weekend).Planned("A/s m", "B/s m")).Hear(
            "'at':26,'type':'step_started','order':'A','step':'s','service':'m'",
            "'at':30,'type':'tick'"
        );

        Assert.Equal(["B/s m 73"], live.Plan());
        Assert.Equal(73, (await live.CompletionOf("A")).Mean);
    }

    [Fact]
    public void A_finished_step_without_an_end_took_its_time_there()
    {
        var shop = Shop.Of(Weekend, "state={ now: 80, finished: [{ order: A, step: s, service: m, start: 26 }] }");

        Assert.Equal(31, shop.Keep().Trace.Orders[0].Completion);
    }
}
