namespace CMfgTwin.Tests;

/// <summary>A step without a family leaves its unit set up as it was.</summary>
public class StepWithoutFamilyTests
{
    private static readonly Shop RedAndBlue = Shop.Of(
        """
        services: [{ id: m, family: red, setups: [{ time: 5, cost: 500 }] }]
        orders:
          - { id: R, steps: [{ id: s, family: red, on: "m 1" }] }
          - { id: B, steps: [{ id: s, family: blue, on: "m 1" }] }
          - { id: X, steps: [{ id: s, on: "m 0.1" }] }
        objectives: [makespan, cost]
        """
    );

    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    public static TheoryData<string> Policies => [.. Policy.Names];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void No_solver_dodges_a_setup_with_it(string solver)
    {
        // Red to blue takes 5 h, whatever is done between: 1 + 1 + 0.1 + 5.
        var plan = RedAndBlue.CheckedPlanBy(solver);

        Assert.Equal((7.1, 500), (plan.Nominal(Objective.Makespan), plan.Nominal(Objective.Cost)));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void No_policy_dodges_a_setup_with_it(string policy)
    {
        var run = RedAndBlue.Planned("R/s m", "X/s m", "B/s m").Under(policy);

        Assert.Equal((7.1, 500), (run.Makespan(), run.Kpis[Kpi.Cost]));
    }

    [Theory]
    [MemberData(nameof(Solvers))]
    public void The_setup_is_that_from_the_last_step_with_a_family(string solver)
    {
        // The unit has no family at first, so red needs no set-up. Then red to blue takes 2 h: 4 + 2.
        var plan = Shop.Of(
                """
                services: [{ id: m, setups: [{ time: 9 }, { from: red, to: blue, time: 2 }] }]
                orders:
                  - id: o
                    steps:
                      - { id: 1, on: "m 1" }
                      - { id: 2, family: red, on: "m 1" }
                      - { id: 3, on: "m 1" }
                      - { id: 4, family: blue, on: "m 1" }
                """
            )
            .CheckedPlanBy(solver);

        Assert.Equal([0, 1, 2, 5], plan.Operations.Select(operation => operation.Start));
    }

    [Theory]
    [InlineData("keep")]
    [InlineData("repair")]
    [InlineData("reschedule")]
    [InlineData("first-come")]
    public void An_urgent_step_reckons_with_the_setup_behind_it(string policy)
    {
        // The urgent order's blue step would end on m at 1 + 5 + 1, and ends on n at 1 + 3.
        var run = Shop.Of(
                """
                services: [{ id: m, family: red, setups: [{ time: 5 }] }, n]
                orders: [{ id: o, steps: [{ id: s, on: "n 0.5" }] }]
                disruptions:
                  urgent_orders: [{ id: u, at: 0, steps: [{ id: 1, on: "m 1" }, { id: 2, family: blue, on: "m 1 | n 3" }] }]
                """
            )
            .Under(policy);

        Assert.Equal(("n", 1, 4), run.Ran("u/2"));
    }

    [Fact]
    public void A_rule_reckons_with_the_setup_behind_it()
    {
        // X waits for m. Behind it, B would end at 1 + 5 + 1.
        var run = Shop.Of(
                """
                services: [{ id: m, family: red, setups: [{ time: 5 }] }, n]
                orders: [{ id: X, steps: [{ id: s, on: "m 1" }] }, { id: B, steps: [{ id: s, family: blue, on: "m 1 | n 3" }] }]
                """
            )
            .Under("first-come");

        Assert.Equal(("n", 0, 3), run.Ran("B/s"));
    }
}
