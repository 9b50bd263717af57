namespace CMfgTwin.Tests;

/// <summary>Work of no length needs no open hour. It still waits for its parts, its pin, its turn and a unit that is up.</summary>
public class StepOfNoLengthTests
{
    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    public static TheoryData<string> Policies => [.. Policy.Names];

    /// <summary>The work ends with the shift at 14, and is booked at once.</summary>
    private static Shop Booking => InShifts("""[{ id: o, steps: [{ id: s, on: "m 8" }, { id: book, on: "m 0" }] }]""");

    [Theory]
    [MemberData(nameof(Solvers))]
    public void It_is_planned_at_the_end_of_the_shift(string solver) =>
        Assert.Equal(14, Booking.CheckedPlanBy(solver).Nominal(Objective.Makespan));

    [Theory]
    [MemberData(nameof(Policies))]
    public void It_is_done_at_the_end_of_the_shift(string policy) => Assert.Equal(14, Booking.Under(policy).Makespan());

    [Theory]
    [MemberData(nameof(Solvers))]
    public void It_passes_a_part_on_in_the_night(string solver)
    {
        // The oven works round the clock: 17 h, the booking, and 2 h more. The other option would take until 20.
        var shop = InShifts(
            """[{ id: o, steps: [{ id: 1, on: "oven 17" }, { id: 2, on: "m 0 | oven 1" }, { id: 3, on: "oven 2" }] }]"""
        );

        Assert.Equal([0, 17, 17], shop.CheckedPlanBy(solver).Operations.Select(operation => operation.Start));
    }

    [Theory]
    [InlineData("memetic")]
    [InlineData("cp-sat")]
    public void In_closed_hours_a_cheaper_order_of_setups_costs_time(string solver)
    {
        // Red is set up, but its part comes at 20. Blue could be done at 16, for a second set-up at 10: that saves only 4.
        var plan = InShifts(
                """
                [{ id: R, release: 20, steps: [{ id: s, family: red, on: "m 0" }] },
                 { id: B, release: 16, due: 16, late_cost: 1, steps: [{ id: s, family: blue, on: "m 0" }] }]
                """.ReplaceLineEndings(" "),
                "services[m].family=red",
                "services[m].setups=[{ time: 0, cost: 10 }]",
                "objectives=[cost]"
            )
            .CheckedPlanBy(solver);

        Assert.Equal([("R", 20), ("B", 20)], plan.Operations.Select(operation => (operation.Order, operation.Start)));
        Assert.Equal(14, plan.Nominal(Objective.Cost));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void A_setup_that_takes_time_still_needs_open_hours(string solver)
    {
        // The set-up has the first hour of the next day, from 30 to 31.
        var shop = InShifts(
            """[{ id: o, steps: [{ id: 1, family: red, on: "m 8" }, { id: 2, family: blue, on: "m 0" }] }]""",
            "services[m].setups=[{ time: 1 }]"
        );

        Assert.Equal(31, shop.CheckedPlanBy(solver).Nominal(Objective.Makespan));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void It_can_be_pinned_within_maintenance(string solver)
    {
        var shop = InShifts(
            """[{ id: o, steps: [{ id: s, on: "m 0" }] }]""",
            "services[m].maintenance=[{ from: 8, to: 10 }]",
            "pins=[{ order: o, step: s, start: 9 }]"
        );

        Assert.Equal(9, shop.CheckedPlanBy(solver).Nominal(Objective.Makespan));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void It_waits_for_a_unit_of_a_pool_that_is_up(string solver)
    {
        var shop = InShifts(
            """[{ id: o, steps: [{ id: s, on: "m 0" }] }]""",
            "services[m].capacity=2",
            "state={ now: 15, down: [{ service: m, units: 1, duration: 5 }, { service: m, units: 1, duration: 3 }] }"
        );

        Assert.Equal(18, shop.CheckedPlanBy(solver).Nominal(Objective.Makespan));
    }

    [Fact]
    public void The_bound_on_the_makespan_does_not_wait_for_the_next_shift() =>
        Assert.Equal(14, new Bounds(Problem.From(Booking.Scenario), Level.Nominal).Best(Objective.Makespan));

    [Fact]
    public void Under_a_rule_one_that_needs_a_setup_holds_up_no_other_in_the_night()
    {
        var run = InShifts(
                """
                [{ id: B, release: 16, steps: [{ id: s, family: blue, on: "m 0" }] },
                 { id: R, release: 17, steps: [{ id: s, family: red, on: "m 0" }] }]
                """.ReplaceLineEndings(" "),
                "services[m].family=red",
                "services[m].setups=[{ time: 1 }]"
            )
            .Under("first-come");

        Assert.Equal((17, 31), (run.Ran("R/s").Start, run.Ran("B/s").Start));
    }

    /// <summary>The service m works from 6 to 14 each day.</summary>
    private static Shop InShifts(string orders, params string[] settings) =>
        Shop.Of(
            $$"""
            calendars: [{ id: days, shifts: [{ from: "06:00", to: "14:00" }] }]
            services: [{ id: m, calendar: days }, oven]
            orders: {{orders}}
            """,
            settings
        );
}
