namespace CMfgTwin.Tests;

/// <summary>The checker follows routes and pins by itself, and so is the oracle here.</summary>
public class PinProperties
{
    [Fact]
    public void No_plan_and_no_policy_goes_round_a_pin()
    {
        var coverage = new Coverage();
        Assert.All(Enumerable.Range(1, 750), seed =>
        {
            var scenario = new RandomScenario(seed, mostOrders: 3, isTricky: true).Create();
            var orders = Problem.From(scenario).Orders.Select(order => order.Order).Where(order => order.Recipe.HasPins).ToList();
            if (orders.Count == 0)
                return;

            var plans = new Shop(scenario).Solve(300, seed).Plans;
            var policy = Policy.Named(Policy.Names[seed % Policy.Names.Count], new MemeticSolver());
            var trace = Replication.Run(plans[0], policy, seed).Trace;

            Assert.All(plans, plan =>
                Assert.All(PlanChecker.Check(scenario, plan.Operations).Findings, finding => Assert.Equal("limit", finding.Rule))
            );
            Assert.Empty(PlanChecker.Check(scenario, trace).Findings);
            coverage.Count("optional orders", orders.Exists(order => order.Terms.DeclineCost is not null));
            coverage.Count("routes of the planner", orders.Exists(order => IsPinnedOnRoute(order.Recipe, byChance: false)));
            coverage.Count("routes of chance", orders.Exists(order => IsPinnedOnRoute(order.Recipe, byChance: true)));
        });

        coverage.HasOfEach(8);
    }

    private static bool IsPinnedOnRoute(Recipe recipe, bool byChance) =>
        recipe
            .Steps.Where(step => step.IsPinned)
            .SelectMany(step => step.Needs)
            .Any(route => recipe.Forks[route.Choice].Chances is not null == byChance);
}
