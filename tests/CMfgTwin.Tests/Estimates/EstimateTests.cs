using System.Runtime.Intrinsics;
using MathNet.Numerics.Distributions;

namespace CMfgTwin.Tests;

public class EstimateTests
{
    private static readonly Dictionary<string, Estimate> Examples = new()
    {
        ["uniform"] = Estimate.Uniform(4, 7),
        ["triangular"] = Estimate.Triangular(4, 5, 9),
        ["left triangle"] = Estimate.Triangular(4, 4, 9),
        ["right triangle"] = Estimate.Triangular(4, 9, 9),
        ["exponential"] = Estimate.Exponential(5),
        ["lognormal"] = Estimate.Lognormal(5, 2),
        ["normal"] = Estimate.Normal(5, 4),
        ["gamma"] = Estimate.Gamma(5, 2),
        ["skewed gamma"] = Estimate.Gamma(5, 9),
        ["weibull"] = Estimate.Weibull(1.5, 6),
        ["pert"] = Estimate.Pert(2, 4, 12),
        ["empirical"] = Estimate.Empirical([9, 2, 4, 5]),
    };

    public static TheoryData<string> Kinds => [.. Examples.Keys];

    [Theory]
    [InlineData("uniform", 4, 5.5, 7)]
    [InlineData("triangular", 4, 5, 9)]
    [InlineData("exponential", 0.256466, 5, 14.978661)] // −5 ln 0.95 and −5 ln 0.05
    [InlineData("normal", 0, 5, 11.579415)] // 5 ± 1.644854 × 4, and never negative
    [InlineData("weibull", 0.828308, 5.416472, 12.468664)] // 6 (−ln q)^(2/3) and 6 Γ(5/3)
    [InlineData("empirical", 2, 5, 9)]
    public void Low_nominal_and_high_follow_the_form(string kind, double low, double nominal, double high)
    {
        Assert.Equal(low, Examples[kind].Low, 1e-5);
        Assert.Equal(nominal, Examples[kind].Nominal, 1e-5);
        Assert.Equal(high, Examples[kind].High, 1e-5);
    }

    [Theory]
    [InlineData("lognormal", 5, 2)]
    [InlineData("gamma", 5, 2)]
    [InlineData("skewed gamma", 5, 9)]
    [InlineData("pert", 5, 1.732051)] // (2 + 16 + 12) / 6, and the root of (5 − 2)(12 − 5) / 7
    [InlineData("triangular", 6, 1.080123)] // the root of (16 + 25 + 81 − 20 − 36 − 45) / 18
    public void Draws_have_the_stated_mean_and_deviation(string kind, double mean, double sd)
    {
        var draws = Grid(Examples[kind]);

        Assert.Equal(mean, draws.Average(), 0.002);
        Assert.Equal(sd, Math.Sqrt(draws.Average(draw => (draw - mean) * (draw - mean))), 0.01);
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.003)]
    [InlineData(0.5)]
    [InlineData(0.97)]
    [InlineData(1 - 1e-9)]
    public void Gamma_and_pert_quantiles_invert_their_distribution_functions(double probability)
    {
        Assert.Equal(probability, Gamma.CDF(6.25, 1.25, Examples["gamma"].Quantile(probability)), 1e-9);
        Assert.Equal(probability, Gamma.CDF(25.0 / 81, 5.0 / 81, Examples["skewed gamma"].Quantile(probability)), 1e-9);
        Assert.Equal(probability, Beta.CDF(1.8, 4.2, (Examples["pert"].Quantile(probability) - 2) / 10), 1e-9);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Mean_remaining_time_is_the_mean_of_the_draws_that_last_longer(string kind)
    {
        var draws = Grid(Examples[kind]);
        foreach (var elapsed in new[] { 0, 3, 4.5, 6.5 })
            Assert.Equal(draws.Where(draw => draw > elapsed).Average() - elapsed, Examples[kind].MeanRemaining(elapsed), 0.005);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Extreme_inputs_give_finite_answers_that_are_not_negative(string kind)
    {
        Assert.InRange(Examples[kind].Quantile(Hashing.ToProbability(0UL)), 0, 1e4);
        Assert.InRange(Examples[kind].Quantile(Hashing.ToProbability(ulong.MaxValue)), 0, 1e4);
        Assert.InRange(Examples[kind].MeanRemaining(1e6), 0, 1e6);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Vector_quantiles_equal_scalar_ones_to_the_last_bit(string kind)
    {
        double[] probabilities = [1e-9, 0.1, 0.2, 0.3333, 0.5, 0.77, 0.9, 0.999999];
        Vector512<double>[] lanes = [Vector512.Create<double>(probabilities)];

        Examples[kind].Quantiles(lanes);

        Assert.Equal(probabilities.Select(Examples[kind].Quantile), Enumerable.Range(0, 8).Select(lane => lanes[0][lane]));
    }

    [Fact]
    public void An_interval_without_width_is_certain() => Assert.Equal(5, Estimate.Triangular(5, 5, 5).Quantile(0.3));

    private static double[] Grid(Estimate estimate) =>
        [.. Enumerable.Range(0, 200_000).Select(cell => estimate.Quantile((cell + 0.5) / 200_000))];
}
