namespace CMfgTwin.Tests;

/// <summary>Which steps the policy "repair" takes to wait for a repair, and where it lets them go.</summary>
public class PoolRepairTests
{
    [Fact]
    public void A_step_goes_to_another_unit_of_a_service_with_setups()
    {
        // Each unit was to do two. The second is down from 1 to 101, so its running step ends at 104.
        // The first does the other three by 12.
        var run = Shop.Of(
                """
                services: [{ id: m, capacity: 2, setups: [{ time: 1 }] }]
                products: [{ id: p, steps: [{ id: s, family: red, on: "m 4" }] }]
                orders: [{ id: A, product: p }, { id: B, product: p }, { id: C, product: p }, { id: D, product: p }]
                disruptions: { outages: [{ service: m, at: 1, units: 1, duration: 100 }] }
                """
            )
            .Under("repair");

        Assert.Equal([4, 8, 12, 104], run.Trace.Operations.Select(operation => operation.End).Order());
        Assert.Equal(0, run.Kpis[Kpi.Changes]);
    }

    [Fact]
    public void A_step_that_waits_behind_interrupted_work_moves_though_the_repair_is_over_by_then()
    {
        // A is back at 6, before y's planned start at 10. But x then runs until 15, and B can do y by 4.
        var run = Shop.Of(
                """
                services: [A, B]
                orders: [{ id: x, steps: [{ id: s, on: "A 10" }] }, { id: y, steps: [{ id: s, on: "A 2 | B 3" }] }]
                disruptions: { outages: [{ service: A, at: 1, duration: 5 }] }
                """
            )
            .Planned("x/s A", "y/s A")
            .Under("repair");

        Assert.Equal(("B", 1, 4), run.Ran("y/s"));
    }

    [Fact]
    public void A_step_that_waits_for_the_queue_behind_a_repair_moves()
    {
        // A is back at 3, before y's planned start at 11. But x, which cannot move, now runs from 3 to 13.
        var run = Shop.Of(
                """
                services: [A, B]
                orders: [{ id: x, release: 1, steps: [{ id: s, on: "A 10" }] }, { id: y, steps: [{ id: s, on: "A 2 | B 3" }] }]
                disruptions: { outages: [{ service: A, at: 0.5, duration: 2.5 }] }
                """
            )
            .Planned("x/s A", "y/s A")
            .Under("repair");

        Assert.Equal(("B", 0.5, 3.5), run.Ran("y/s"));
    }

    [Theory]
    [InlineData(3, "pool", 2)] // the second unit is idle, so y starts as planned
    [InlineData(2, "B", 2)] // the one unit that is left has x until 10
    public void In_a_shared_queue_a_step_moves_only_if_no_unit_is_left_for_it(int capacity, string service, double start)
    {
        var run = Shop.Of(
                $$"""
                services: [{ id: pool, capacity: {{capacity}} }, B]
                orders:
                  - { id: x, steps: [{ id: s, on: "pool 10" }] }
                  - { id: y, release: 2, steps: [{ id: s, on: "pool 12 | B 11" }] }
                disruptions: { outages: [{ service: pool, at: 1, units: 1, duration: 100 }] }
                """
            )
            .Planned("x/s pool", "y/s pool")
            .Under("repair");

        Assert.Equal((service, start), (run.Ran("y/s").Service, run.Ran("y/s").Start));
    }
}
