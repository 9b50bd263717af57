namespace CMfgTwin.Tests;

public class ClosedFormTests
{
    [Fact]
    public async Task Three_uniform_steps_in_a_row_follow_the_Irwin_Hall_distribution()
    {
        var result = await Shop.Of(
                """
                services: [A]
                orders: [{ id: o, due: 1, steps: [{ id: 1, on: "A [0, 1]" }, { id: 2, on: "A [0, 1]" }, { id: 3, on: "A [0, 1]" }] }]
                """
            )
            .Study(1_000_000);
        var makespan = result.Kpis[Kpi.Makespan];

        makespan.IsNear(1.5);
        Assert.Equal(0.5, makespan.Sd.Value, 0.002);
        Assert.Equal(3 - Math.Cbrt(0.6), makespan.P90.Value, 0.004); // the upper tail is (3 − x)³ / 6
        Assert.Equal(1.0 / 6, result.Orders[0].OnTime.Mean, 0.0015);
        result.Kpis[Kpi.Tardiness].IsNear(0.5 + 1.0 / 24);
    }

    [Fact]
    public async Task Three_uniform_steps_side_by_side_end_at_their_maximum()
    {
        var result = await Shop.Of(
                """
                services: [A, B, C]
                orders: [{ id: o, steps: [{ id: 1, on: "A [0, 1]" }, { id: 2, after: [], on: "B [0, 1]" }, { id: 3, after: [], on: "C [0, 1]" }] }]
                """
            )
            .Study(1_000_000);

        result.Kpis[Kpi.Makespan].IsNear(0.75);
        Assert.Equal(Math.Cbrt(0.5), result.Kpis[Kpi.Makespan].P50.Value, 0.0012);
        Assert.Equal(0.5, result.Planned[Kpi.Makespan]);
    }

    [Fact]
    public async Task Failures_that_resume_add_the_repairs_of_a_Poisson_number()
    {
        // 10 h of work meets 10 / 5 failures of 2 h each.
        var result = await Shop.WithOneStep("10", "{ service: A, every: { exponential: { mean: 5 } }, duration: [1, 3] }")
            .Study(40_000);

        result.Kpis[Kpi.Makespan].IsNear(14);
        Assert.Equal(Math.Sqrt(2 * 13.0 / 3), result.Kpis[Kpi.Makespan].Sd.Value, 0.05); // 2 E[R²]
    }

    [Fact]
    public async Task Failures_that_restart_take_exponentially_longer()
    {
        var result = await Shop.WithOneStep(
                "10",
                "{ service: A, every: { exponential: { mean: 5 } }, duration: [1, 3], interrupted: restart }"
            )
            .Study(40_000);

        result.Kpis[Kpi.Makespan].IsNear((5 + 2) * (Math.Exp(10.0 / 5) - 1));
    }

    [Fact]
    public async Task A_stream_of_orders_at_one_service_is_an_MM1_queue()
    {
        // Arrivals at rate 1/2 and service at rate 1: the time in the system is exponential with mean 2.
        var result = await Shop.Of(
                """
                services: [A]
                disruptions:
                  urgent_orders: [{ id: q, every: { exponential: { mean: 2 } }, until: 8000, due_in: 2, steps: [{ id: s, on: "A { exponential: { mean: 1 } }" }] }]
                """
            )
            .Study(40);

        result.Kpis[Kpi.FlowTime].IsNear(2);
        result.Kpis[Kpi.Utilisation].IsNear(0.5);
        result.Kpis[Kpi.OnTime].IsNear(1 - Math.Exp(-1));
    }

    [Fact]
    public async Task Replications_with_an_unfinished_order_are_left_out_of_the_times_and_count_as_late()
    {
        // The service is gone before the work ends in a quarter of the futures.
        var shop = Shop.Of(
            """
            services: [A]
            orders: [{ id: o, due: 99, steps: [{ id: s, on: "A 10" }] }]
            disruptions: { outages: [{ service: A, every: [0, 40] }] }
            """
        );
        var result = await shop.Study(10_000);

        result.Kpis[Kpi.Unfinished].IsNear(0.25);
        Assert.Equal(10, result.Kpis[Kpi.Makespan].Mean);
        Assert.Equal(result.Kpis[Kpi.Makespan].N / 10_000.0, result.Orders[0].OnTime.Mean, 1e-12);
        Assert.Equal(result.Kpis[Kpi.Unfinished].Mean.Value * 10_000, result.UnfinishedReplications, 1e-6);
    }
}
