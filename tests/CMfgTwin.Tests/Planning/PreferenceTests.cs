namespace CMfgTwin.Tests;

public class PreferenceTests
{
    [Theory]
    [InlineData("3", "1/3", new[] { 0.4884, 0.2507, 0.1575, 0.1034 })]
    [InlineData("4", "1/4", new[] { 0.5080, 0.2449, 0.1545, 0.0926 })]
    public void The_papers_matrix_gives_the_known_weights(string corner, string mirror, double[] weights)
    {
        var matrix = new PairwiseMatrix(
            Shop.Shipped("car-making", $"preference.ahp[0][3]={corner}", $"preference.ahp[3][0]={mirror}").Scenario.Preference.Ahp
        );

        Assert.Equal(weights, matrix.Weights.Select(weight => Math.Round(weight, 4)));
        if (corner == "3")
            Assert.Equal(0.053, matrix.ConsistencyRatio, 3);
    }

    [Fact]
    public void Half_and_half_with_the_published_entropy_weights() =>
        Assert.Equal(
            [0.3979, 0.2603, 0.1921, 0.1498],
            new Preference { Alpha = 0.5 }.Mix([0.5080, 0.2449, 0.1545, 0.0926], [0.2878, 0.2756, 0.2296, 0.2070]),
            (left, right) => Math.Abs(left - right) < 6e-5
        );

    [Fact]
    public void Entropy_favours_the_objective_that_singles_plans_out()
    {
        // Scaled, time is 1, ½, 0 and cost 0, ¼, 1. Their shares ⅔, ⅓ and ⅕, ⅘ have the entropies 0.57938 and 0.45549 to the base 3.
        var shop = Shop.Of(
            """
            services: [A, B, C]
            orders: [{ id: o, steps: [{ id: s, on: "A 1 $5 | B 2 $4 | C 3 $1" }] }]
            objectives: [makespan, cost, quality]
            preference: { entropy: true }
            """
        );

        var weights = shop.Scenario.Preference.WeightsFor(shop.Solve());

        Assert.Equal([0.42062 / 0.96513, 0.54451 / 0.96513, 0], weights.Values, (left, right) => Math.Abs(left - right) < 1e-5);
        Assert.Equal("C", shop.Plan().Operations[0].Service);
    }

    [Fact]
    public void A_rating_may_be_the_weighted_sum_of_its_parts()
    {
        var offer = Shop.Of(
                """
                rating_weights: { reliability: { passed: 0.75, punctual: 0.25 } }
                services: [A]
                orders: [{ id: o, steps: [{ id: s, options: [{ service: A, time: 1, reliability: { passed: 0.9, punctual: 0.5 }, flexibility: { a: 0.2, b: 0.4 } }] }] }]
                """
            )
            .Scenario.Orders[0]
            .Steps[0]
            .Options[0]
            .Offer;

        Assert.Equal((0.8, 0.3), (offer.Reliability, offer.Flexibility));
    }

    [Fact]
    public void A_declined_order_costs_its_price_and_is_neither_late_nor_unfinished()
    {
        var run = Shop.Of(
                """
                services: [A]
                orders:
                  - { id: no, optional: true, decline_cost: 20, due: 0, steps: [{ id: s, on: "A 9 $30" }] }
                  - { id: yes, due: 5, steps: [{ id: s, on: "A 2 $5" }] }
                objectives: [cost]
                """
            )
            .Keep();

        Assert.Equal([2, 25, 1, 0], new[] { Kpi.Makespan, Kpi.Cost, Kpi.OnTime, Kpi.Unfinished }.Select(kpi => run.Kpis[kpi]));
    }
}
