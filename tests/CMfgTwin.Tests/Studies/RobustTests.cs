namespace CMfgTwin.Tests;

public class RobustTests
{
    [Fact]
    public void On_a_real_shop_sampled_futures_find_what_no_margin_does()
    {
        // Each of the two ways is open for 8 h a day. Quick takes 9 h in one future out of five, and then ends at 25;
        // otherwise at 1, so at 5.8 on average. Its mean time and a margin, 2.6 + 0.7 × 3.2 = 4.84 h, still beat Steady's 5.
        var shop = Shop.Of(
            """
            calendars: [{ id: days, shifts: [{ from: "00:00", to: "08:00" }] }]
            services: [{ id: Quick, calendar: days }, { id: Steady, calendar: days }]
            orders:
              - id: o
                steps:
                  - id: s
                    options: [{ service: Quick, time: { empirical: [1, 1, 1, 1, 9] } }, { service: Steady, time: 5 }]
            """
        );
        var found = new RobustPlanner(new MemeticSolver(), RiskMeasure.Cvar95).Solve(
            Problem.From(shop.Scenario),
            new Budget { MaxEvaluations = 5000, Threads = 1 },
            seed: 1
        );

        Assert.Equal(("Quick", "Steady"), (found.Nominal.Operations[0].Service, found.Plans[0].Plan.Operations[0].Service));
    }

    [Theory]
    [InlineData("{ empirical: [0, 0, 0, 10] }", 2.5)]
    [InlineData("{ normal: { mean: 0, sd: 10 } }", 3.989423)] // Half of the draws count as zero: 10 / √(2π).
    [InlineData("[0, 0, 9]", 3)]
    public void A_cautious_time_is_the_mean_of_all_draws_even_those_of_zero(string time, double mean)
    {
        var cautious = new Caution(Shop.WithOneStep(time).Scenario).Problem(margin: 0).Scenario;

        Assert.Equal(mean, cautious.Orders[0].Steps[0].Options[0].Offer.Time.Nominal, 1e-6);
    }

    [Fact]
    public void Outages_of_no_length_count_in_the_slowdown()
    {
        // 2.5 h down on average, after each 10 h up.
        var shop = Shop.WithOneStep("1", "{ service: A, every: 10, duration: { empirical: [0, 0, 0, 10] } }");

        Assert.Equal(1.25, new Caution(shop.Scenario).SlowdownOf(0));
    }

    [Fact]
    public void A_time_limit_ends_the_judging_and_the_check()
    {
        var problem = Problem.From(Shop.WithOneStep("5", "{ service: A, at: 1, duration: 1 }").Scenario);
        var policy = new NeverAnswers();
        var planner = new RobustPlanner(new MemeticSolver(), RiskMeasure.Mean) { Policy = policy };
        var limit = TimeSpan.FromMilliseconds(100);

        var found = planner.Solve(problem, Budget.Time(limit), seed: 1);
        var check = planner.Check(found, threads: 1, seed: 1, new Deadline(limit, TimeProvider.System), default);

        Assert.Same(found.Nominal, found.Plans[0].Plan);
        Assert.Equal((0, null), (check.Replications, check.Value));
    }

    private sealed class NeverAnswers() : Policy("never")
    {
        protected internal override Plan React(Situation situation)
        {
            Assert.True(situation.CancellationToken.WaitHandle.WaitOne(TimeSpan.FromMinutes(1)), "Nothing ended the future.");
            return null;
        }
    }
}
