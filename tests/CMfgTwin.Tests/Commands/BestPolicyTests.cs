namespace CMfgTwin.Tests;

/// <summary>Which policy is best for one plan, by the preference.</summary>
public sealed class BestPolicyTests : IDisposable
{
    // The plan takes own. When that fails, keep waits and ends at 40 for 100; first-come moves, and ends at 11.5 for 5,000.
    private const string Failing = """
        services: [own, backup]
        objectives: [makespan, cost]
        orders: [{ id: A, release: 2, steps: [{ id: s, on: "own 10 $100 | backup 9.5 $5000" }] }]
        disruptions: { outages: [{ service: own, at: 1, duration: 29 }] }
        study: { policies: [keep, first-come], replications: 5 }
        """;

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public async Task An_objective_with_a_twentieth_of_the_weight_does_not_decide()
    {
        // The rule takes backup, which is half an hour quicker and fifty times as dear.
        var scenario = workspace.Write(
            "shop.yaml",
            """
            services: [own, backup]
            objectives: [makespan, cost]
            preference: { weights: { makespan: 0.05, cost: 0.95 } }
            orders: [{ id: A, steps: [{ id: s, on: "own [9.5, 10.5] $100 | backup [9, 10] $5000" }] }]
            study: { policies: [keep, first-come] }
            """
        );
        var json = (await workspace.Run("run", scenario, "--json")).Json;

        // Each objective differs by its whole range, so the rule gains 0.05 and loses 0.95.
        var comparison = json["comparison"];
        Assert.Equal(("utility", 0), ((string)comparison["criterion"], (int)comparison["best"]));
        Assert.Equal(-0.9, (double)comparison["rivals"][0]["differences"]["utility"]["mean"], 1e-6);
        Assert.Matches(
            @"It gains in cost \(100, against 5,000 under first-come\). It pays in makespan \([\d.]+ h, against 9.\d+ h under",
            string.Join(' ', json["answer"].AsArray().Select(sentence => (string)sentence))
        );
    }

    [Theory]
    [InlineData("makespan: 0.05, cost: 0.95", "utility", "keep")]
    [InlineData("makespan: 0.95, cost: 0.05", "utility", "first-come")]
    [InlineData("cost: 1", "cost", "keep")]
    [InlineData("makespan: 1", "makespan", "first-come")]
    public async Task The_weights_hold_where_policies_differ_far_more_than_plans(string weights, string criterion, string best)
    {
        var shop = Shop.Of($"{Failing}\npreference: {{ weights: {{ {weights} }} }}");
        var plans = Array.ConvertAll(["own", "backup"], service => shop.Planned($"A/s {service}").Plan());
        var result = await new Study(shop.Scenario, plans[0]) { Front = new Front(plans) }.RunAsync();

        Assert.Equal((criterion, best), (result.Ranking.Criterion, result.Best.Policy));
    }

    [Theory]
    [InlineData("makespan: 0.1, changes: 0.9", "keep")]
    [InlineData("makespan: 0.9, changes: 0.1", "move")]
    public async Task A_weight_on_changes_counts_between_policies(string weights, string best)
    {
        var shop = Shop.Of($"{Failing}\npreference: {{ weights: {{ {weights} }} }}").Planned("A/s own");
        var study = new Study(shop.Scenario, shop.Plan()) { Policies = [Policy.Keep, new MoveToBackup()] };

        Assert.Equal(best, (await study.RunAsync()).Best.Policy);
    }

    private sealed class MoveToBackup() : Policy("move")
    {
        protected internal override Triggers Heeds => Triggers.ServiceDown;

        protected internal override Plan React(Situation situation) =>
            Plan.From(situation.Problem, Shop.Operations("A/s backup 2"));
    }
}
