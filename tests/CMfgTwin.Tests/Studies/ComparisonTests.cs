namespace CMfgTwin.Tests;

[Trait("Speed", "Slow")]
public class ComparisonTests
{
    private const string Exponential = "{ exponential: { mean: 10 } }";

    [Fact]
    public async Task Intervals_cover_the_true_mean_and_quantiles_at_their_rate()
    {
        var shop = Shop.WithOneStep(Exponential);
        var (plan, covered) = (shop.Plan(), new int[3]);
        for (var seed = 0; seed < 1000; seed++)
        {
            var makespan = (
                await new Study(shop.Scenario, plan)
                {
                    Seed = seed,
                    Replications = 400,
                    Threads = 1,
                }.RunAsync()
            ).Leader.Kpis[Kpi.Makespan];
            (Interval Interval, double Truth)[] all =
            [
                (new(makespan.CiLow.Value, makespan.CiHigh.Value), 10),
                (makespan.P50Interval, 10 * Math.Log(2)),
                (makespan.P90Interval, 10 * Math.Log(10)),
            ];
            foreach (var (index, (interval, truth)) in all.Index())
                covered[index] += interval.Low <= truth && truth <= interval.High ? 1 : 0;
        }

        // The count's own deviation is 7, and order statistics err on the safe side.
        Assert.All(covered, count => Assert.InRange(count, 925, 980));
    }

    [Fact]
    public async Task The_tail_of_an_exponential_time_has_its_closed_forms()
    {
        var result = await Shop.WithOneStep(Exponential).Study(400_000);

        // Beyond any point an exponential time has its mean still to go.
        Assert.Equal(10 * Math.Log(20) + 10, result.Kpis[Kpi.Makespan].Cvar95.Value, tolerance: 0.4);
        Assert.All(result.Orders[0].Promises, promise =>
            Assert.Equal(1, promise.Time.Value / (-10 * Math.Log(1 - promise.Percent / 100.0)), tolerance: 0.015)
        );
        Assert.Equal(result.Kpis[Kpi.Makespan].Mean.Value - result.Planned[Kpi.Makespan].Value, result.Slip.Mean.Value, 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Among_equal_candidates_one_is_beaten_no_more_often_than_the_error_rate(bool drops)
    {
        var (scenario, plans) = OnePlanPerService("[5, 15]", "[5, 15]", "[5, 15]");
        var wrong = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            wrong += (
                await new Study(scenario, plans)
                {
                    Seed = seed,
                    Replications = 600,
                    DropsBeaten = drops,
                    Threads = 1,
                }.RunAsync()
            ).Ranking.Rivals.Any(rival => rival.IsBeaten)
                ? 1
                : 0;
        }

        // Twenty are 5%, with a deviation of 4.4.
        Assert.InRange(wrong, 0, 28);
    }

    [Fact]
    public async Task Pairing_removes_the_noise_that_two_plans_share()
    {
        var shop = Shop.Of(
            """
            services: [A, B, C]
            orders: [{ id: o, steps: [{ id: first, on: "C [0, 100]" }, { id: s, on: "A 3 | B 4" }] }]
            """
        );
        var result = await new Study(
            shop.Scenario,
            shop.Planned("o/first C", "o/s A").Plan(),
            shop.Planned("o/first C", "o/s B").Plan()
        )
        {
            Replications = 50,
        }.RunAsync();

        Assert.Equal(
            (0, new Difference(50, 1, 1, 1)),
            (result.Ranking.BestIndex, result.Ranking.Rivals[0].Differences["makespan"])
        );
        Assert.True(result.Leader.Kpis[Kpi.Makespan].CiHigh > result.Results[1].Kpis[Kpi.Makespan].CiLow);
    }

    [Fact]
    public async Task A_candidate_that_is_clearly_beaten_gets_no_more_replications()
    {
        var (scenario, plans) = OnePlanPerService("[50, 60]", "[5, 15]", "[6, 16]");
        var result = await new Study(scenario, plans) { Replications = 20_000 }.RunAsync();

        Assert.Equal((1, true, 20_000), (result.Ranking.BestIndex, result.Results[0].WasDropped, result.Results[1].Replications));
        Assert.InRange(result.Results[0].Replications, 100, 1100);
    }

    [Fact]
    public async Task Utilities_are_scaled_by_the_whole_front()
    {
        var shop = Shop.Of(
            """
            services: [A, B, C]
            objectives: [makespan, cost]
            orders: [{ id: o, steps: [{ id: s, on: "A 10 $100 | B 11 $60 | C 110 $0" }] }]
            """
        );
        var plans = Array.ConvertAll(["A", "B", "C"], service => shop.Planned($"o/s {service}").Plan());
        var ranking = (
            await new Study(shop.Scenario, plans[..2]) { Front = new Front(plans), Replications = 5 }.RunAsync()
        ).Ranking;

        // B loses 1 of 100 hours and saves 40 of 100, each at half weight.
        Assert.Equal((1, -0.195), (ranking.BestIndex, ranking.Rivals[0].Differences["utility"].Mean));
    }

    [Fact]
    public async Task A_precision_stops_where_it_is_reached_whatever_the_threads()
    {
        var shop = Shop.WithOneStep(Exponential);
        var results = await Task.WhenAll(
            Enumerable
                .Range(1, 3)
                .Select(threads => new Study(shop.Scenario, shop.Plan()) { Precision = 0.01, Threads = threads }.RunAsync())
        );

        // The deviation equals the mean, so it takes (1.96 / 0.01)² = 38,416, and a round adds three tenths.
        Assert.InRange(results[0].Leader.Replications, 37_000, 53_000);
        Assert.True(results[0].Precision.IsMet);
        Assert.Single(results.Select(result => result.Leader.Kpis[Kpi.Makespan]).Distinct());
    }

    [Theory]
    [InlineData(RiskMeasure.Mean)]
    [InlineData(RiskMeasure.P90)]
    [InlineData(RiskMeasure.Cvar95)]
    [InlineData(RiskMeasure.OnTime)]
    public void A_short_mode_with_a_long_tail_loses_to_a_steady_time(RiskMeasure measure)
    {
        var shop = Shop.Of(
            """
            services: [Risky, Steady]
            orders: [{ id: o, due: 9, steps: [{ id: s, on: "Risky [4, 5, 30] | Steady [7, 8, 9]" }] }]
            """
        );
        var found = new RobustPlanner(new MemeticSolver(), measure).Solve(
            Problem.From(shop.Scenario),
            new Budget { MaxEvaluations = 2000 },
            seed: 1
        );

        Assert.Equal(("Risky", "Steady"), (found.Nominal.Operations[0].Service, found.Plans[0].Plan.Operations[0].Service));
    }

    private static (Scenario, Plan[]) OnePlanPerService(params string[] times)
    {
        // Each route has a step of its own, whose time is drawn apart from the others'.
        var shop = Shop.Of(
            $$"""
            services: [{{string.Join(", ", times.Select((_, index) => $"S{index}"))}}]
            orders:
              - id: o
                steps: [{{string.Join(
                ", ",
                times.Select((time, index) => $"{{ id: s{index}, on: \"S{index} {time} | S{(index + 1) % times.Length} 1\" }}")
            )}}]
            """
        );
        return (
            shop.Scenario,
            [
                .. times.Select(
                    (_, slow) =>
                        shop.Planned([
                                .. times.Select(
                                    (_, index) => $"o/s{index} S{(index == slow ? index : (index + 1) % times.Length)}"
                                ),
                            ])
                            .Plan()
                ),
            ]
        );
    }
}
