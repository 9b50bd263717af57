namespace CMfgTwin.Tests;

/// <summary>Two ways of saying one thing must give one answer. This shows a fault even where the checker shares it.</summary>
public class RestatementProperties
{
    private const int Shops = 36;
    private const int TinyShops = 24;
    private const int MostSeeds = 500;

    public static TheoryData<string> Ways => [.. Restatements.All.Keys];

    public static TheoryData<string> WaysThatKeepPlans => [.. Restatements.All.Keys.Except([Restatements.OutagesAsStops])];

    [Theory]
    [MemberData(nameof(Ways))]
    public void A_plan_has_the_same_times_verdict_and_futures(string way)
    {
        var coverage = new Coverage();
        foreach (var (seed, pair) in Pairs(way, Random).Take(Shops))
        {
            var results = new RestatedResults(pair, seed);
            if (pair.KeepsPlans)
            {
                Compare(results.Plans(), "plan", seed, coverage);
                Compare(results.Verdicts(), "verdict", seed, coverage);
            }

            foreach (var policy in pair.Policies.Union(["keep"]))
                Compare(results.Futures(policy), policy, seed, coverage);
        }

        coverage.HasOfEach(Shops / 4);
    }

    [Theory]
    [MemberData(nameof(WaysThatKeepPlans))]
    public void A_tiny_shop_has_the_same_proved_front(string way)
    {
        var coverage = new Coverage();
        foreach (var (seed, pair) in Pairs(way, Tiny).Take(TinyShops))
            Compare(new RestatedResults(pair, seed).ProvedFronts(new MemeticSolver()), "front", seed, coverage);

        coverage.HasOfEach(TinyShops / 2);
    }

    /// <summary>Certain times make instants coincide, and set-ups give each unit of a pool its own queue.</summary>
    private static Scenario Random(int seed)
    {
        var scenario = new RandomScenario(seed, isCertain: seed % 2 == 0, mostOrders: 3, alwaysSetups: seed % 5 < 3).Create();
        return seed % 4 < 2 ? scenario : scenario with { Conventions = Conventions.From(_ => true) };
    }

    private static Scenario Tiny(int seed) => RandomScenario.Small(seed, mostSteps: 4, isCertain: true);

    /// <summary>What a restatement takes out can leave a scenario that is not valid, such as one with a pin in closed hours.</summary>
    private static IEnumerable<(int Seed, Restatement Pair)> Pairs(string way, Func<int, Scenario> create) =>
        from seed in Enumerable.Range(1, MostSeeds)
        let pair = Restatements.All[way](create(seed))
        where pair is not null && ScenarioValidator.FindFaults(pair.Original).Count == 0
        select (seed, pair);

    private static void Compare((string[] Original, string[] Other)? results, string what, int seed, Coverage coverage)
    {
        coverage.Count(what, results is not null);
        if (results is var (original, other))
        {
            Assert.True(
                original.SequenceEqual(other),
                $"Seed {seed}, {what}:\n{string.Join(" | ", original.Except(other))}\n{string.Join(" | ", other.Except(original))}"
            );
        }
    }
}
