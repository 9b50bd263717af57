namespace CMfgTwin.Tests;

/// <summary>Steps of no length share an instant, and their order on a unit still decides on the set-ups.</summary>
public class InstantOrderTests
{
    public static TheoryData<string> Solvers => [.. SolverCatalog.Names];

    [Theory]
    [MemberData(nameof(Solvers))]
    public void The_family_that_is_set_up_goes_first(string solver)
    {
        // Green and then red is one set-up. The other way round is two.
        var plan = Shop.Of(
                """
                services: [{ id: m, family: green, setups: [{ time: 0, cost: 2 }] }]
                orders:
                  - { id: R, steps: [{ id: s, family: red, on: "m 0" }] }
                  - { id: G, steps: [{ id: s, family: green, on: "m 0" }] }
                objectives: [cost]
                """
            )
            .CheckedPlanBy(solver);

        Assert.Equal(2, plan.Nominal(Objective.Cost));
        Assert.Equal(["G", "R"], plan.Operations.Select(operation => operation.Order));
    }

    [Fact]
    public void The_exact_solver_lets_no_steps_wait_for_each_other_in_a_circle()
    {
        // Each service would like to begin with the second step of an order, for 1 in place of 1 + 10.
        // Both cannot, so one pays: 1 + 11.
        var shop = Shop.Of(
            """
            services:
              - { id: m, family: green, setups: [{ time: 0, cost: 1 }, { to: green, time: 0, cost: 10 }] }
              - { id: n, family: green, setups: [{ time: 0, cost: 1 }, { to: green, time: 0, cost: 10 }] }
            orders:
              - { id: a, steps: [{ id: 1, family: red, on: "m 0" }, { id: 2, family: green, on: "n 0" }] }
              - { id: b, steps: [{ id: 1, family: red, on: "n 0" }, { id: 2, family: green, on: "m 0" }] }
            objectives: [cost]
            """
        );

        var front = new CpSatSolver().Solve(Problem.From(shop.Scenario), Budget.Default, 1);

        Assert.Equal(12, Assert.Single(front.Plans).Nominal(Objective.Cost));
        Assert.True(front.IsExact);
    }

    [Fact]
    public void A_plan_that_is_listed_service_by_service_keeps_each_services_order()
    {
        // G's step on m is listed first, though it waits for one that is listed last. So there is one set-up.
        var plan = Imported("G/2 m 0", "R/1 m 0", "G/1 n 0");

        Assert.Equal(2, plan.Nominal(Objective.Cost));
        Assert.Equal(["G/1", "G/2", "R/1"], plan.Operations.Select(operation => $"{operation.Order}/{operation.Step}"));
    }

    [Fact]
    public void A_step_that_is_listed_before_one_that_it_waits_for_follows_that_one() =>
        Assert.Equal(
            ["G/1", "G/2", "R/1"],
            Imported("G/2 m 0", "G/1 m 0", "R/1 m 0").Operations.Select(operation => $"{operation.Order}/{operation.Step}")
        );

    private static Plan Imported(params string[] operations)
    {
        var shop = Shop.Of(
            """
            services: [{ id: m, family: green, setups: [{ time: 0, cost: 2 }] }, n]
            orders:
              - { id: R, steps: [{ id: 1, family: red, on: "m 0" }] }
              - { id: G, steps: [{ id: 1, family: green, on: "n 0 | m 0" }, { id: 2, family: green, on: "m 0" }] }
            objectives: [cost]
            """
        );
        return Plan.From(Problem.From(shop.Scenario), Shop.Operations(operations));
    }
}
