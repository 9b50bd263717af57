namespace CMfgTwin.Tests;

/// <summary>Random shops and plants to which more orders like their own keep coming.</summary>
public sealed class ArrivalProperties
{
    private const int Seeds = 20;

    [Fact]
    public void Every_trace_passes_the_checker_and_no_future_marks_the_next()
    {
        var shops = Enumerable.Range(1, Seeds).Select(seed => (Seed: seed, Scenario: OpenShopOf(seed)));
        var valid = shops.Where(shop => ScenarioValidator.FindFaults(shop.Scenario).Count == 0).ToList();

        Assert.True(valid.Count > Seeds / 2);
        Assert.All(valid, shop =>
        {
            var plan = PlantRules.QuickPlanFor(shop.Scenario);
            foreach (var name in new[] { "keep", Policy.Names[shop.Seed % Policy.Names.Count] })
            {
                var policy = Policy.Named(name, new MemeticSolver());
                var (_, kpis, trace) = Replication.Run(plan, policy, shop.Seed);
                Assert.Contains(trace.Orders, order => order.Id == "new#1");
                Assert.Empty(PlanChecker.Check(shop.Scenario, trace).Findings);

                // A runner uses the orders of its earlier future again, which must leave no mark.
                var runner = new TwinRunner();
                runner.Run(plan, policy, shop.Seed, replication: 1, [], default);
                var (_, sheet) = runner.Run(plan, policy, shop.Seed, replication: 0, [], default);
                Assert.Equal(kpis, sheet.ToDictionary(shop.Scenario));
            }
        });
    }

    /// <summary>Each listed order becomes a product of the stream. A larger quantity may fit no batch or shift.</summary>
    private static Scenario OpenShopOf(int seed)
    {
        var closed = seed % 2 == 0 ? new RandomPlant(seed / 2).Create() : new RandomScenario(seed).Create();
        var products = closed.Orders.Select(order => new Product("like " + order.Id, closed.StepsOf(order))).ToList();
        var timing = new Timing
        {
            At = closed.State.Now + 1,
            Every = Estimate.Exponential(5),
            Until = closed.State.Now + 20,
        };
        var stream = new ArrivalStream("new", timing)
        {
            Products = products.ToDictionary(product => product.Id, _ => 1.0),
            Quantity = Estimate.Uniform(1, 2),
            DueFactor = 2,
        };
        return closed with
        {
            Products = [.. closed.Products, .. products],
            Disruptions = closed.Disruptions with { Arrivals = [stream] },
            Study = closed.Study with { ReplanEvaluations = 30 },
        };
    }
}
