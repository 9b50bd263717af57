namespace CMfgTwin.Tests;

/// <summary>An event with a chance of 1% may fool a study in at most 5% of the seeds.</summary>
[Trait("Speed", "Slow")]
public class RareEventTests
{
    private const int Seeds = 300;
    private const int MostFooled = Seeds / 20;

    /// <summary>On Risky the step takes 10 h, but 130 h in one future of a hundred: 11.2 h on average.</summary>
    private static readonly string RiskyTime = $"{{ empirical: [{string.Join(", ", Enumerable.Repeat(10, 99))}, 130] }}";

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.1)]
    public async Task A_precision_holds(double precision)
    {
        var shop = Shop.WithOneStep(RiskyTime);
        var plan = shop.Plan();
        var fooled = await CountSeeds(
            seed => new Study(shop.Scenario, plan)
            {
                Seed = seed,
                Precision = precision,
                Threads = 1,
                TracesCauses = false,
            },
            result => result.Precision.IsMet && Math.Abs(11.2 / result.Leader.Kpis[Kpi.Makespan].Mean.Value - 1) > precision
        );

        Assert.InRange(fooled, 0, MostFooled);
    }

    [Theory]
    [InlineData(10.5, 3000, true)]
    [InlineData(11.15, 3000, true)]
    [InlineData(11.15, 100, false)]
    [InlineData(11.15, 400, false)]
    [InlineData(11.15, 1000, false)]
    public async Task The_plan_with_the_rare_event_is_not_named_best(double safeTime, long futures, bool isRace)
    {
        var (scenario, plans) = RiskyAndSafe(safeTime);
        var fooled = await CountSeeds(
            seed => new Study(scenario, plans)
            {
                Seed = seed,
                Replications = futures,
                DropsBeaten = isRace,
                Threads = 1,
                TracesCauses = false,
            },
            result => result.Ranking.BestIndex == 0
        );

        Assert.InRange(fooled, 0, MostFooled);
    }

    [Fact]
    public async Task A_race_with_a_precision_is_not_won_by_a_service_with_a_rare_outage()
    {
        // Risky fails within its 10 h in 1% of the futures, for 120 h: 11.2 h on average. Safe is quicker, and cheaper too.
        var shop = Shop.Of(
            """
            services: [Risky, Safe]
            objectives: [makespan, cost]
            preference: { weights: { makespan: 0.8, cost: 0.2 } }
            orders: [{ id: o, steps: [{ id: s, on: "Risky [9, 11] $101 | Safe [9.5, 11.5] $100" }] }]
            disruptions: { outages: [{ service: Risky, every: { exponential: { mean: 1000 } }, duration: 120 }] }
            study: { policies: [keep], precision: 0.005, replications: 3000 }
            """
        );
        Plan[] plans = [shop.Planned("o/s Risky").Plan(), shop.Planned("o/s Safe").Plan()];
        var fooled = await CountSeeds(
            seed => new Study(shop.Scenario, plans)
            {
                Seed = seed,
                Threads = 1,
                TracesCauses = false,
            },
            result => result.Ranking.BestIndex == 0
        );

        Assert.InRange(fooled, 0, MostFooled);
    }

    [Fact]
    public async Task With_enough_futures_the_safe_plan_is_named()
    {
        // The lead is 0.7 h, and its standard error in 20,000 futures is 0.085.
        var (scenario, plans) = RiskyAndSafe(10.5);

        Assert.Equal(1, (await new Study(scenario, plans) { Replications = 20_000 }.RunAsync()).Ranking.BestIndex);
    }

    [Fact]
    public async Task A_study_that_is_too_small_says_so_unless_its_minimum_is_lowered()
    {
        // Nothing rare happens in the first 20 futures of this seed. 0.99^390 is the first power below 2%.
        var (scenario, plans) = RiskyAndSafe(10.5);
        var small = await new Study(scenario, plans) { Replications = 20, Precision = 0.01 }.RunAsync();
        var lowered = await new Study(scenario, plans)
        {
            Replications = 20,
            Precision = 0.01,
            MinReplications = 20,
        }.RunAsync();

        Assert.Equal(
            (null, 390, 0, false),
            (small.Best, small.Ranking.ReplicationsNeeded, small.Precision.Reached, small.Precision.IsMet)
        );
        Assert.Equal((0, null, true), (lowered.Ranking.BestIndex, lowered.Ranking.ReplicationsNeeded, lowered.Precision.IsMet));
    }

    private static (Scenario, Plan[]) RiskyAndSafe(double safeTime)
    {
        var shop = Shop.Of(
            FormattableString.Invariant(
                $$"""
                services: [Risky, Safe]
                orders: [{ id: o, steps: [{ id: s, on: "Risky {{RiskyTime}} | Safe {{safeTime}}" }] }]
                """
            )
        );
        return (shop.Scenario, [shop.Planned("o/s Risky").Plan(), shop.Planned("o/s Safe").Plan()]);
    }

    private static async Task<int> CountSeeds(Func<int, Study> studyOf, Func<StudyResult, bool> isFooled)
    {
        var count = 0;
        for (var seed = 0; seed < Seeds; seed++)
            count += isFooled(await studyOf(seed).RunAsync()) ? 1 : 0;
        return count;
    }
}
