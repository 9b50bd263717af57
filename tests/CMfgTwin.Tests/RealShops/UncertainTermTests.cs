namespace CMfgTwin.Tests;

/// <summary>Uncertain rates and fixed times against closed forms.</summary>
public class UncertainTermTests
{
    private const string Exponential = "{ exponential: { mean: 1 } }";

    [Theory]
    [InlineData("[1, 4]", 0.4, 0.462098)] // ln(4 / 1) / (4 − 1)
    [InlineData("{ lognormal: { mean: 2, sd: 1 } }", 0.5, 0.625)] // (1 + sd² / mean²) / mean
    [InlineData("{ gamma: { mean: 4, sd: 1 } }", 0.25, 0.266667)] // shape / (shape − 1) / mean
    [InlineData("{ empirical: [1, 4] }", 0.4, 0.625)]
    public async Task A_time_is_one_over_a_draw_of_the_rate(string rate, double onModes, double mean)
    {
        var shop = OneStep($"rate: {rate}");

        Assert.Equal(onModes, shop.Plan().Nominal(Objective.Makespan), tolerance: 1e-6);
        Assert.Equal(mean, OneStep($"rate: {rate}", "plan_on=mean").Plan().Nominal(Objective.Makespan), tolerance: 1e-6);
        (await shop.Study(4000)).Kpis[Kpi.Makespan].IsNear(mean);
    }

    [Fact]
    public void The_high_time_is_that_of_the_low_rate_and_of_the_high_fixed_time()
    {
        var makespan = OneStep("rate: [1, 2, 4], fixed_time: [10, 20]").Plan().Objectives[Objective.Makespan];

        Assert.Equal((10.25, 15.5, 21), (makespan.Low, makespan.Nominal, makespan.High));
    }

    [Fact]
    public void A_spread_widens_the_time_of_a_certain_rate()
    {
        var time = OneStep("rate: 4").Scenario.WithSpread(0.2).Orders[0].Steps[0].Options[0].Offer.Time;

        Assert.Equal((0.2, 0.25, 0.3), (time.Low, time.Nominal, time.High));
    }

    [Fact]
    public async Task A_fixed_time_is_drawn_apart_from_the_time_of_the_pieces()
    {
        // The variances of two uniforms of width 6 add up to 3 + 3. With one draw for both it would be 12.
        var makespan = (await OneStep("time: [0, 6], fixed_time: [0, 6]").Study(4000)).Kpis[Kpi.Makespan];

        makespan.IsNear(6);
        Assert.Equal(Math.Sqrt(6), makespan.Sd.Value, tolerance: 0.1);
    }

    [Theory]
    [InlineData($"time: {Exponential}, fixed_time: {Exponential}", 3, 4.25)] // Erlang: (2 + t) / (1 + t) is left.
    [InlineData("time: [0, 1], fixed_time: [0, 1]", 1.7, 1.8)] // A third of what is left of a triangle.
    [InlineData("time: 1, fixed_time: [0, 8]", 5, 7)] // Uniform from 5 to 9.
    [InlineData("rate: [0.25, 1]", 2, 2.772589)] // The rate is below 0.5: ln(2) / 0.25.
    public async Task Running_work_is_drawn_given_how_long_it_has_run(string terms, double now, double meanEnd)
    {
        const string Running = "state.running=[{ order: o, step: s, service: A, start: 0 }]";
        var shop = OneStep(terms, Running, FormattableString.Invariant($"state.now={now}"));
        var makespan = (await shop.Study(4000)).Kpis[Kpi.Makespan];

        Assert.Equal(meanEnd, shop.Plan().Nominal(Objective.Makespan), tolerance: 2e-3);
        Assert.Equal(meanEnd, PlanChecker.Check(shop.Scenario, []).Objectives[Objective.Makespan], tolerance: 2e-3);
        makespan.IsNear(meanEnd);
    }

    [Fact]
    public void Setting_the_fixed_time_as_a_number_makes_it_certain()
    {
        var uncertain = new Offer(1) { FixedTimeEstimate = Estimate.Uniform(2, 4) };

        Assert.Equal((3, 5), (uncertain.FixedTime, (uncertain with { FixedTime = 5 }).FixedTimeEstimate.High));
    }

    private static Shop OneStep(string terms, params string[] settings) =>
        Shop.Of($"services: [A]\norders: [{{ id: o, steps: [{{ id: s, options: [{{ service: A, {terms} }}] }}] }}]", settings);
}
