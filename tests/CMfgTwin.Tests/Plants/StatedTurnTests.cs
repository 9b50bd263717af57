namespace CMfgTwin.Tests;

public class StatedTurnTests
{
    [Fact]
    public void A_plan_that_gives_a_longest_wait_up_is_read_again_as_it_was()
    {
        // No plan keeps the wait from a to d, since b lies between. How far c is put off then depends on the whole sequence.
        var shop = Shop.Of(
            """
            services: [A, B, C]
            products:
              - id: p
                steps:
                  - { id: a, max_wait: 0, on: "A 1" }
                  - { id: b, on: "B 1" }
                  - { id: c, after: [], max_wait: 2, on: "C 1" }
                  - { id: d, after: [a, b, c], on: "A 1" }
            orders: [{ id: x, product: p }, { id: y, product: p }]
            """
        );
        var (problem, random) = (Problem.From(shop.Scenario), new Random(1));
        var plans = Enumerable.Range(0, 20).Select(_ => PlantRules.AnyPlanFor(problem, random)).Append(shop.Solve(300).Plans[0]);

        Assert.All(plans, plan => Assert.Equal(plan.Operations, Plan.From(problem, plan.Operations).Operations));
    }
}
