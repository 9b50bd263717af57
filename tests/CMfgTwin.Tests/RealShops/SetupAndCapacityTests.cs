namespace CMfgTwin.Tests;

public class SetupAndCapacityTests
{
    private const string Families = """
        services: [{ id: A, setups: [{ from: red, to: blue, time: 3, cost: 30 }, { from: blue, to: red, time: 5, cost: 7 }] }]
        orders:
          - { id: r1, steps: [{ id: s, family: red, on: "A 2" }] }
          - { id: b, steps: [{ id: s, family: blue, on: "A 2" }] }
          - { id: r2, steps: [{ id: s, family: red, on: "A 2" }] }
        objectives: [makespan, cost]
        """;

    private const string TwoUnits = """
        services: [{ id: A, capacity: 2 }]
        orders:
          - { id: x, steps: [{ id: s, on: "A 4" }] }
          - { id: y, steps: [{ id: s, on: "A 6" }] }
          - { id: z, steps: [{ id: s, on: "A 3" }] }
        """;

    [Fact]
    public void The_front_has_both_ways_to_group_the_families() =>
        Assert.Equal([(9, 30), (11, 7)], Shop.Of(Families).Solve().Points(Objective.Makespan, Objective.Cost));

    [Theory]
    [InlineData(14, 37)]
    [InlineData(6, 0, "orders[b].steps[s].family=")] // only neighbours count
    [InlineData(16, 37, "orders[b].release=7")] // the set-up is done by 5, before the part is there
    [InlineData(19, 44, "services[A].family=blue")]
    [InlineData(10, 30, "services[A].setups[1]={ time: 1 }")]
    [InlineData(16, 37, "disruptions.outages=[{ service: A, at: 3, duration: 2 }]")]
    [InlineData(17, 67, "disruptions.outages=[{ service: A, at: 3, duration: 2, interrupted: restart }]")] // begun, and paid, twice
    public void Red_blue_red_takes_its_set_ups(double makespan, double cost, params string[] settings)
    {
        var run = Shop.Of(Families, settings).Planned("r1/s A", "b/s A", "r2/s A").Keep();

        Assert.Equal((makespan, cost), (run.Makespan(), run.Kpis[Kpi.Cost]));
    }

    [Fact]
    public void A_set_up_pauses_with_the_shift()
    {
        // Red until 2, the set-up from 2 to 4 and 24 to 25, blue until 27.
        var run = Shop.Of(Families, "calendars=[{ id: c, shifts: [{ from: '00:00', to: '04:00' }] }]", "services[A].calendar=c")
            .Planned("r1/s A", "b/s A", "r2/s A")
            .Keep();

        Assert.Equal(((2, 25), ("A", 25, 27)), ((run.Trace.Setups[0].Start, run.Trace.Setups[0].End), run.Ran("b/s")));
    }

    [Fact]
    public void With_two_units_each_keeps_a_family() =>
        Assert.Equal([(4, 0)], Shop.Of(Families, "services[A].capacity=2").Solve().Points(Objective.Makespan, Objective.Cost));

    [Fact]
    public void Fixed_time_and_cost_do_not_scale()
    {
        var shop = Shop.Of(
            "{ services: [A], orders: [{ id: o, quantity: 5, steps: [{ id: s, options: [{ service: A, time: 2, cost: 3, fixed_time: 1, fixed_cost: 40 }] }] }] }"
        );

        Assert.Equal((11, 55), (shop.Keep().Makespan(), shop.Keep().Kpis[Kpi.Cost]));
    }

    [Theory]
    [InlineData("", 7)] // z follows x
    [InlineData("{ service: A, at: 1, duration: 2 }", 9)]
    [InlineData("{ service: A, at: 1, duration: 4, units: 1 }", 10)] // y, on the second unit, waits
    [InlineData("{ service: A, at: 0, units: 1 }", 13)]
    [InlineData("{ service: A, at: 1, duration: 4, units: 1 }, { service: A, at: 2, duration: 5, units: 1 }", 12)] // the second takes the one that is up: x ends at 9, z follows
    [InlineData("{ service: A, at: 6, duration: 9, units: 1 }", 7)] // that unit is idle
    public void An_outage_takes_the_highest_units_that_are_up(string outages, double makespan) =>
        Assert.Equal(
            makespan,
            Shop.Of(TwoUnits, $"disruptions.outages=[{outages}]").Planned("x/s A", "y/s A", "z/s A").Keep().Makespan()
        );

    [Fact]
    public void A_step_that_is_late_holds_up_one_unit_only() =>
        Assert.Equal(
            ("A", 6, 9),
            Shop.Of(TwoUnits, "disruptions.late_material=[{ order: x, delay: 20 }]")
                .Planned("x/s A", "y/s A", "z/s A")
                .Keep()
                .Ran("z/s")
        );

    [Fact]
    public void The_checker_counts_units_and_set_ups()
    {
        Assert.Empty(Shop.Of(TwoUnits).Broken("x/s A 0", "y/s A 0", "z/s A 4"));
        Assert.Equal(["overlap"], Shop.Of(TwoUnits).Broken("x/s A 0", "y/s A 0", "z/s A 3"));
        Assert.Equal(["setup"], Shop.Of(Families).Broken("r1/s A 0", "r2/s A 2", "b/s A 6"));
    }

    [Fact]
    public async Task Two_units_are_an_MM2_queue()
    {
        // With a load of 0.5 on each, the time in the system is 1 / (1 - 0.25) by Erlang's C formula.
        var result = await Shop.Of(
                """
                services: [{ id: A, capacity: 2 }]
                disruptions:
                  urgent_orders: [{ id: u, every: { exponential: { mean: 1 } }, until: 2000, steps: [{ id: s, options: [{ service: A, time: { exponential: { mean: 1 } } }] }] }]
                """
            )
            .Study(40);

        result.Kpis[Kpi.FlowTime].IsNear(4.0 / 3);
        result.Kpis[Kpi.Utilisation].IsNear(0.5);
    }
}
