namespace CMfgTwin.Tests;

public class CauseTests
{
    [Fact]
    public async Task A_lead_time_falls_into_its_parts()
    {
        var result = await Shop.Of(
                """
                services: [A]
                orders: [{ id: a, steps: [{ id: s, on: "A 4" }] }, { id: b, release: 1, steps: [{ id: s, on: "A 3" }] }]
                disruptions: { outages: [{ service: A, at: 5, duration: 2 }] }
                """
            )
            .Planned("a/s A", "b/s A")
            .Study(2);
        var parts = result.Orders[1].LeadTime.Parts;

        Assert.Equal(
            (3, 3, 2, 8),
            (parts[LeadTimePart.Work], parts[LeadTimePart.Queueing], parts[LeadTimePart.Outage], result.Orders[1].LeadTime.Total)
        );
    }

    [Theory]
    [InlineData("machine-shop")]
    [InlineData("gearboxes")]
    public async Task The_parts_add_up_to_the_time_from_release_to_completion(string name)
    {
        var shop = Shop.Shipped(name);
        var result = await shop.Study(40);

        foreach (var (order, outcome) in shop.Scenario.Orders.Zip(result.Orders).Where(pair => pair.Second.LeadTime is not null))
            Assert.Equal(outcome.Completion.Mean.Value - order.Release, outcome.LeadTime.Total, 1e-6);
        Assert.Contains(result.Orders, order => order.LeadTime?.Parts[LeadTimePart.Queueing] > 0);
    }

    [Fact]
    public async Task A_large_plan_has_fewer_futures_traced_and_says_so()
    {
        var shop = Shop.Of(
            """
            services: [A]
            orders: [{ id: o, steps: [{ id: s, repeat: 100, on: "A [1, 2]" }] }]
            """
        );
        var plan = shop.Solve(1).Plans[0];
        var study = await new Study(shop.Scenario, plan) { Replications = 400 }.RunAsync();

        // The replay has 30,000 steps traced, which are 300 futures of 100.
        Assert.Equal((400, 300), (study.Leader.Orders[0].Completion.N, study.Leader.Orders[0].LeadTime.N));
        Assert.Contains(new Answer(Planning.Of([plan]), study).Sentences(), said => said.Text.Contains("300 traced futures"));
    }

    [Fact]
    public async Task A_step_is_critical_as_often_as_it_ends_last()
    {
        var result = await Shop.Of(
                """
                services: [A, B]
                orders: [{ id: a, steps: [{ id: s, on: "A [0, 8]" }] }, { id: b, steps: [{ id: s, on: "B 6" }] }]
                """
            )
            .Study(2000);

        // A uniform time up to 8 passes 6 one time in four.
        Assert.Equal(0.25, result.CriticalSteps.Single(step => step.Order == "a").Share, tolerance: 0.04);
        Assert.Equal(0.75, result.Services[1].Critical.Value, tolerance: 0.04);
    }
}
