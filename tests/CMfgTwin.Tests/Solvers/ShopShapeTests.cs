namespace CMfgTwin.Tests;

/// <summary>The default solver picks its methods by the shop's shape. These invented shops lead it to each of them.</summary>
public class ShopShapeTests
{
    [Theory]
    [InlineData("flow shop", 40_000)] // a list of orders, and beams
    [InlineData("hybrid flow shop", 40_000)] // justifying
    [InlineData("job shop", 60_000)] // swaps
    [InlineData("flexible job shop", 40_000)] // dispatchers and annealing
    public void Threads_change_nothing_and_the_plan_is_valid(string shape, long evaluations)
    {
        var shop = new Shop(Invent(shape));
        var (alone, together) = (shop.Solve(evaluations, threads: 1), shop.Solve(evaluations, threads: 2));

        Assert.Equal(alone.Plans[0].Operations, together.Plans[0].Operations);
        Assert.Equal(evaluations, alone.Evaluations);
        var verdict = PlanChecker.Check(shop.Scenario, alone.Plans[0].Operations);
        var objective = shop.Scenario.Objectives[0];
        Assert.Empty(verdict.Findings);
        Assert.Equal(verdict.Objectives[objective], alone.Plans[0].Nominal(objective), 1e-6);
    }

    [Fact]
    public void Thirty_orders_on_two_machines_get_the_makespan_of_Johnsons_rule()
    {
        var random = new Random(3);
        var times = Enumerable.Range(0, 30).Select(_ => (First: random.Next(1, 99), Second: random.Next(1, 99))).ToList();
        var (first, second) = (0, 0);
        foreach (var order in times.OrderBy(order => order.First < order.Second ? (0, order.First) : (1, -order.Second)))
            second = Math.Max(second, first += order.First) + order.Second;
        var orders = times.Select((order, n) => new Order($"o{n}") { Steps = [On(0, order.First, 0), On(1, order.Second, 1)] });
        var shop = new Shop(new Scenario { Services = [new Service("M0"), new Service("M1")], Orders = [.. orders] });

        Assert.Equal(second, shop.Solve(20_000).Plans[0].Nominal(Objective.Makespan));
    }

    [Fact]
    public void Families_are_kept_together_where_set_ups_cost_more_than_waiting()
    {
        // 60 orders of an hour in three families, all due at 70. Two set-ups of 5 h leave just enough time.
        static Order OrderOf(int n) => new($"o{n}") { Due = 70, Steps = [On(0, 1, 0) with { Family = $"F{n % 3}" }] };
        var scenario = new Scenario
        {
            Services = [new Service("M0") { Setups = [new Setup(null, null, 5)] }],
            Orders = [.. Enumerable.Range(0, 60).Select(OrderOf)],
            Objectives = [Objective.Tardiness],
        };

        Assert.Equal(0, new Shop(scenario).Solve(5000).Plans[0].Nominal(Objective.Tardiness));
    }

    [Fact]
    public void A_plant_gets_a_better_plan_than_the_best_known_and_its_futures_pass_the_checker()
    {
        var scenario = ScenarioFile.Read(Repository.Benchmark("../plants/machining-150.json"));
        var knownPlan = PlanFile.Read(Repository.Benchmark("../plants/machining-150.plan.json")).Plans[0];
        var known = PlanChecker.Check(scenario, knownPlan);
        var plan = new Shop(scenario).Solve(10_000).Plans[0];
        var verdict = PlanChecker.Check(scenario, plan.Operations);

        Assert.Empty(verdict.Findings);
        Assert.InRange(verdict.Objectives[Objective.Tardiness], 0, known.Objectives[Objective.Tardiness]);
        var future = Replication.Run(plan, Policy.Reschedule(new MemeticSolver()), seed: 1);
        Assert.Empty(PlanChecker.Check(scenario, future.Trace).Findings);
    }

    private static Step On(int machine, int time, int number) =>
        new($"s{number}") { Options = [new Option($"M{machine}", new Offer(time))] };

    private static Scenario Invent(string shape)
    {
        const int machines = 6;
        var random = new Random(1);
        Option Spare() => new("M6", new Offer(random.Next(1, 99)));
        Order AnyOrder(int number)
        {
            var way = Enumerable.Range(0, machines).ToArray();
            if (shape.EndsWith("job shop", StringComparison.Ordinal))
                random.Shuffle(way);
            var steps = way.Select((machine, step) => On(machine, random.Next(1, 99), step)).ToList();
            if (shape == "flexible job shop")
                steps = steps.ConvertAll(step => step with { Options = [.. step.Options, Spare()] });
            return new Order($"o{number}") { Due = random.Next(300, 900), Steps = steps };
        }

        var isHybrid = shape == "hybrid flow shop";
        return new Scenario
        {
            Services = [.. Enumerable.Range(0, machines + 1).Select(n => new Service($"M{n}") { Capacity = isHybrid ? 2 : 1 })],
            Orders = [.. Enumerable.Range(0, shape == "job shop" ? 12 : 30).Select(AnyOrder)],
            Objectives = [isHybrid ? Objective.Makespan : Objective.Tardiness],
        };
    }
}
