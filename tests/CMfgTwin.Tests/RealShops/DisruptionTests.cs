namespace CMfgTwin.Tests;

public class DisruptionTests
{
    // x is on A until 2, on the road until 5, and on B until 9. y follows it there, until 10.
    private static Shop TwoOrders(params string[] settings) =>
        Shop.Of(
                """
                services: [{ id: A, provider: north }, { id: B, provider: south }, { id: C, provider: south }]
                logistics: { default: { time: 3, cost: 100 } }
                orders:
                  - { id: x, due: 9, late_cost: 1, steps: [{ id: 1, on: "A 2 $10" }, { id: 2, on: "B 4 $20" }] }
                  - { id: y, steps: [{ id: 1, on: "B 1 $1 | C 2 $1" }] }
                """,
                settings
            )
            .Planned("x/1 A", "x/2 B", "y/1 B");

    [Fact]
    public void A_cancelled_orders_part_finishes_its_trip_and_the_order_counts_by_its_cost_alone()
    {
        var run = TwoOrders("disruptions.cancellations=[{ order: x, at: 3 }]").Keep();

        Assert.Equal((("B", 3, 4), 5), (run.Ran("y/1"), run.Trace.Trips[0].End));
        Assert.Equal((4, 111, 0, null), (run.Makespan(), run.Kpis[Kpi.Cost], run.Kpis[Kpi.Unfinished], run.Kpis[Kpi.OnTime]));
    }

    [Fact]
    public void A_cancellation_stops_running_work() =>
        Assert.Equal(("B", 6, 7), TwoOrders("disruptions.cancellations=[{ order: x, at: 6 }]").Keep().Ran("y/1"));

    [Fact]
    public void Lateness_counts_from_the_new_date()
    {
        var run = TwoOrders("disruptions.due_changes=[{ order: x, at: 1, due: 6 }]").Keep();

        Assert.Equal((3, 134), (run.Kpis[Kpi.Tardiness], run.Kpis[Kpi.Cost]));
    }

    [Fact]
    public void Late_material_delays_the_order_but_not_its_release()
    {
        var run = TwoOrders("disruptions.late_material=[{ order: x, delay: 4 }]").Reschedule();

        Assert.Equal((13, (13 + 1) / 2.0), (run.Makespan(), run.Kpis[Kpi.FlowTime]));
        Assert.Equal([0, 4], run.Trace.Replans.Select(replan => replan.At));
    }

    [Fact]
    public void A_provider_goes_down_with_all_its_services() =>
        Assert.Equal(
            [("B", 6, 8), ("C", 6, 8)],
            TwoOrders("disruptions.outages=[{ provider: south, at: 6, duration: 2 }]")
                .Keep()
                .Trace.Outages.Select(outage => (outage.Service, outage.Start, outage.End))
        );

    [Fact]
    public void Nobody_counts_on_a_service_before_it_joins()
    {
        var shop = Shop.Of(
            """
            services: [A, N]
            orders: [{ id: o, steps: [{ id: 1, on: "A 5" }, { id: 2, on: "A 9 | N 1" }] }]
            disruptions: { joins: [{ service: N, at: 2 }] }
            """
        );

        Assert.Equal(
            (14, 14, 6),
            (shop.Plan().Nominal(Objective.Makespan), shop.Keep().Makespan(), shop.Reschedule().Makespan())
        );
    }

    [Fact]
    public void A_service_that_leaves_finishes_its_operation()
    {
        var run = TwoOrders("disruptions.leaves=[{ service: B, at: 6 }]").Under("repair");

        Assert.Equal([("B", 5, 9), ("C", 6, 8)], [run.Ran("x/2"), run.Ran("y/1")]);
    }

    [Fact]
    public void Failures_by_busy_time_pass_an_idle_service_by()
    {
        // B works from 5. After 3 h it is down until 10, and x ends at 11.
        var run = TwoOrders("disruptions.outages=[{ service: B, every_busy: 3, duration: 2 }]").Keep();

        Assert.Equal((8, 12), (Assert.Single(run.Trace.Outages).Start, run.Makespan()));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public async Task Correlation_widens_a_sum_as_the_closed_form_says(double correlation)
    {
        var result = await Shop.Of(
                $$"""
                services: [A]
                providers: [{ id: A, correlation: {{correlation}} }]
                orders: [{ id: o, steps: [{ id: s, repeat: 4, options: [{ service: A, time: { normal: { mean: 10, sd: 1 } } }] }] }]
                """
            )
            .Study(10_000);

        result.Kpis[Kpi.Makespan].IsNear(40);
        Assert.Equal(1, result.Kpis[Kpi.Makespan].Sd.Value / Math.Sqrt(4 + 12 * correlation), 0.03);
    }

    [Fact]
    public void Trips_follow_from_coordinates()
    {
        var run = TwoOrders(
                "logistics={ speed: 25, cost_per_distance: 2 }",
                "providers=[{ id: north, position: [0, 0] }, { id: south, position: [30, 40] }]"
            )
            .Keep();

        Assert.Equal((("B", 4, 8), 131), (run.Ran("x/2"), run.Kpis[Kpi.Cost]));
    }
}
