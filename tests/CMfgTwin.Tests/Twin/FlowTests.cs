namespace CMfgTwin.Tests;

/// <summary>The rules of a shop that nothing disrupts.</summary>
public class FlowTests
{
    [Fact]
    public void A_service_keeps_its_sequence_even_when_a_later_step_is_ready()
    {
        var run = Shop.Of(
                """
                services: [A]
                orders: [{ id: late, release: 5, steps: [{ id: s, on: "A 2" }] }, { id: early, steps: [{ id: s, on: "A 1" }] }]
                """
            )
            .Planned("late/s A", "early/s A")
            .Keep();

        Assert.Equal(("A", 7, 8), run.Ran("early/s"));
    }

    [Fact]
    public void A_step_of_length_zero_takes_its_turn()
    {
        var run = Shop.Of(
                """
                services: [A, B]
                orders: [{ id: x, steps: [{ id: s, on: "A 4" }] }, { id: y, steps: [{ id: stamp, on: "A 0" }, { id: next, on: "B 1" }] }]
                """
            )
            .Planned("x/s A", "y/stamp A", "y/next B")
            .Keep();

        Assert.Equal(("A", 4, 4), run.Ran("y/stamp"));
        Assert.Equal(5, run.Makespan());
    }

    [Fact]
    public void An_assembly_waits_for_its_last_part_and_each_trip_is_paid()
    {
        // a's part reaches south at 2 + 3, c is there already at 4. a also sends a part to e.
        var run = Shop.Of(
                """
                services: [{ id: A, provider: north }, { id: B, provider: south }, { id: C, provider: south }]
                logistics: { default: { time: 3, cost: 10 } }
                orders:
                  - id: o
                    steps:
                      - { id: a, on: "A 2" }
                      - { id: c, after: [], on: "C 4" }
                      - { id: d, after: [a, c], on: "B 1" }
                      - { id: e, after: [a], on: "C 1" }
                """
            )
            .Planned("o/a A", "o/c C", "o/d B", "o/e C")
            .Keep();

        Assert.Equal(("B", 5, 6), run.Ran("o/d"));
        Assert.Equal(20, run.Kpis[Kpi.Cost]);
    }

    [Fact]
    public void Quantity_scales_work_but_not_transport_and_the_order_ends_at_the_destination()
    {
        var run = Shop.Of(
                """
                services: [A]
                logistics: { origin: depot, destination: depot, routes: [{ from: depot, to: A, time: 2, cost: 7 }] }
                orders: [{ id: o, quantity: 3, release: 1, steps: [{ id: s, on: "A 4 $10" }] }]
                """
            )
            .Keep();

        Assert.Equal(("A", 3, 15), run.Ran("o/s"));
        Assert.Equal((17, 44, 16), (run.Makespan(), run.Kpis[Kpi.Cost], run.Kpis[Kpi.FlowTime]));
    }

    [Fact]
    public void Lateness_counts_from_due_else_from_the_deadline_and_orders_without_either_are_left_out()
    {
        var run = Shop.Of(
                """
                services: [A, B, C, D]
                orders:
                  - { id: both, due: 3, deadline: 9, late_cost: 2, steps: [{ id: s, on: "A 5" }] }
                  - { id: hard, deadline: 5, steps: [{ id: s, on: "B 5" }] }
                  - { id: none, steps: [{ id: s, on: "C 10" }] }
                """
            )
            .Keep();

        Assert.Equal((0.5, 2, 4), (run.Kpis[Kpi.OnTime], run.Kpis[Kpi.Tardiness], run.Kpis[Kpi.Cost]));
        Assert.Equal(0.5, run.Kpis[Kpi.Utilisation]); // 20 h of 4 × 10
    }

    [Fact]
    public void Thousands_of_simultaneous_events_keep_their_order()
    {
        var services = Enumerable.Range(0, 3000).Select(number => $"M{number}").ToList();
        var scenario = new Scenario
        {
            Services = [.. services.Select(id => new Service(id))],
            Orders =
            [
                .. services.Select(id => new Order(id) { Steps = [new Step("s") { Options = [new Option(id, new Offer(5))] }] }),
            ],
            Disruptions = new Disruptions
            {
                Outages =
                [
                    .. services.Select(id => new Outage(id, new Timing { At = 5 })
                    {
                        Duration = 9,
                        Interrupted = Interruption.Restart,
                    }),
                ],
            },
        };

        Assert.Equal(5, new Shop(scenario).Planned([.. services.Select(id => $"{id}/s {id}")]).Keep().Makespan());
    }
}
