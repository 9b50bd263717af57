namespace CMfgTwin.Tests;

public class UtilisationTests
{
    private const string TwoOrders = """
        start: 2026-03-02T06:00
        calendars: [{ id: days, shifts: [{ days: mon-fri, from: "06:00", to: "14:00" }] }]
        services: [m]
        orders:
          - { id: A, steps: [{ id: s, split: false, on: "m 4" }] }
          - { id: B, steps: [{ id: s, on: "m 2" }] }
        """;

    private const string Finished = "finished: [{ order: A, step: s, service: m, start: 0, end: 4 }]";
    private const string Running = "running: [{ order: A, step: s, service: m, start: 6 }]";

    [Theory]
    [InlineData(1, "state.now=100")]
    [InlineData(0.25, "state={ now: 100, " + Finished + " }", "orders[B].release=106")]
    [InlineData(0.5, "state={ now: 8, " + Running + " }", "orders[B].release=14")] // 2 + 2 of the 8 hours from now
    [InlineData(0.75, "state={ now: 7, " + Running + " }", "orders[B].release=25", "services[m].calendar=days")] // 1 + 2 of 4
    public async Task It_counts_open_hours_from_now(double share, params string[] settings)
    {
        var shop = Shop.Of(TwoOrders, settings);
        var study = await shop.Study(3000);

        Assert.Equal((share, share), (shop.Keep().Kpis[Kpi.Utilisation], study.Kpis[Kpi.Utilisation].Mean));
        Assert.Equal((share, share), (study.Services[0].Planned, study.Services[0].Utilisation));
    }

    [Fact]
    public async Task Overtime_does_not_raise_it_above_one()
    {
        var shop = Shop.Of(TwoOrders, "services[m].calendar=days", "orders[A].steps[0].options[0].time=[7, 8, 16]");
        var utilisation = (await shop.Planned("A/s m", "B/s m").Study(3000)).Kpis[Kpi.Utilisation];

        Assert.Equal((1, 1), (utilisation.Min, utilisation.Max));
    }

    [Fact]
    public void Nor_does_the_last_work_of_a_service_that_leaves()
    {
        var run = Shop.Of(TwoOrders, "disruptions.leaves=[{ service: m, at: 5 }]").Planned("A/s m", "B/s m").Keep();

        Assert.Equal((6, 1), (run.Makespan(), run.Kpis[Kpi.Utilisation]));
    }
}
