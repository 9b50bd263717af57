namespace CMfgTwin.Tests;

public class LeftOutStepTests
{
    [Fact]
    public void A_route_that_is_not_taken_keeps_its_place_behind_the_step_before_it()
    {
        // Otherwise a search that takes the route later times it before the order is even released.
        var shop = Shop.Of(
            """
            services: [{ id: A, capacity: 2 }, anna]
            orders:
              - id: o
                release: 7
                steps:
                  - { id: first, options: [{ service: A, time: 1, with: [anna] }] }
                  - { id: way, one_of: [{ steps: [{ id: quick, on: "A 1" }] }, { steps: [{ id: slow, on: "A 5" }] }] }
            """
        );

        Assert.Equal(0, new PlanDecoder(Problem.From(shop.Scenario)).Decode([0, 1, 2], [0, 0, 0]).Solution.Sequence[0]);
    }
}
