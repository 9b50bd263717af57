using MathNet.Numerics.Statistics;

namespace CMfgTwin.Tests;

public class StatisticsTests
{
    [Fact]
    public void A_small_sample_has_its_textbook_statistics()
    {
        var statistic = Summarise([2, 4, 4, 5, 10]);

        // The deviation is 3, and t for 4 degrees of freedom is 2.776445.
        Assert.Equal(
            (5, 5, 3, 2, 4, 8, 10),
            (statistic.N, statistic.Mean, statistic.Sd, statistic.Min, statistic.P50, statistic.P90, statistic.Max)
        );
        Assert.Equal(5 + 2.776445 * 3 / Math.Sqrt(5), statistic.CiHigh.Value, 1e-5);
    }

    [Theory]
    [InlineData(2, 12.706205)]
    [InlineData(1001, 1.962339)]
    [InlineData(5001, 1.960439)]
    public void The_interval_uses_Students_t(int count, double t)
    {
        var statistic = Summarise([.. Enumerable.Range(0, count).Select(value => (double)value)]);

        Assert.Equal(t, (statistic.CiHigh - statistic.Mean).Value * Math.Sqrt(count) / statistic.Sd.Value, 1e-5);
    }

    [Fact]
    public void One_observation_gives_no_interval_and_none_gives_nothing()
    {
        Assert.Equal(
            new Statistic
            {
                N = 1,
                Mean = 7,
                Min = 7,
                P50 = 7,
                P80 = 7,
                P90 = 7,
                P95 = 7,
                P99 = 7,
                Max = 7,
                Cvar95 = 7,
            },
            Summarise([7])
        );
        Assert.Equal(new Statistic(), Summarise([]));
    }

    [Fact]
    public void Equal_values_have_no_spread() =>
        Assert.Equal(
            (0.3, 0, 0.3),
            Summarise([.. Enumerable.Repeat(0.3, 9999)]) is var all ? (all.Mean, all.Sd, all.P95) : default
        );

    [Theory]
    [InlineData(0.01)]
    [InlineData(4)]
    public void Merged_quantiles_are_right_to_a_thousandth(double sigma)
    {
        var random = new Random(5);
        var values = Enumerable
            .Range(0, 100_000)
            .Select(index => index % 7 == 0 ? 0 : MathNet.Numerics.Distributions.LogNormal.Sample(random, 3, sigma))
            .ToArray();
        var whole = new Sample();
        foreach (var chunk in values.Chunk(30_000).SelectMany(part => new[] { part[..99], part[99..] }))
        {
            var part = new Sample();
            part.Add(chunk);
            whole.Merge(part);
        }

        var statistic = whole.Summarise();
        foreach (
            var (share, found) in new[] { (0.5, statistic.P50), (0.9, statistic.P90), (0.95, statistic.P95), (1, statistic.Max) }
        )
        {
            Assert.Equal(1, found.Value / values.QuantileCustom(share, QuantileDefinition.R7), 0.001);
        }

        Assert.Equal(1, statistic.Sd.Value / values.StandardDeviation(), 1e-9);
    }

    [Theory]
    [InlineData(8, 10, 0.490162, 0.943318)]
    [InlineData(0, 10, 0, 0.277533)]
    [InlineData(10, 10, 0.722467, 1)]
    public void A_chance_has_Wilsons_interval(long successes, long trials, double low, double high)
    {
        Assert.Equal(low, Chance.Of(successes, trials).CiLow, 1e-6);
        Assert.Equal(high, Chance.Of(successes, trials).CiHigh, 1e-6);
    }

    [Fact]
    public void An_interval_stays_within_its_KPIs_range()
    {
        var scenario = new Scenario { State = new StartingState { Now = 100 } };
        Statistic Of(Kpi kpi, params double[] values)
        {
            var sample = Sample.OfKpi(kpi, scenario);
            sample.Add(values);
            return sample.Summarise();
        }

        // Each has a standard error of 0.25, and t for 3 degrees of freedom is 3.182446: a half-width of 0.7956.
        var (tardiness, onTime) = (Of(Kpi.Tardiness, 0, 0, 0, 1), Of(Kpi.OnTime, 1, 1, 1, 0));
        Assert.Equal((0, 1, 0), (tardiness.CiLow, onTime.CiHigh, onTime.CiLow));
        Assert.Equal(1.0456, tardiness.CiHigh.Value, 1e-4);
        Assert.Equal(100, Of(Kpi.Makespan, 100, 100, 100, 101).CiLow);
    }

    [Fact]
    public void The_margin_towards_a_rare_event_is_that_of_a_Poisson_count()
    {
        // Two events of 100 in 10,000 futures. The score interval of a count of 2 ends at 2 + 2 + 2 √(2 + 1), for a critical value of 2.
        double[] values = [.. new double[3000], 100, .. new double[6998], 100];
        var moments = values.Chunk(777).Aggregate(default(Moments), (sum, chunk) => Moments.Merge(sum, Moments.Of(chunk)));

        Assert.Equal(values.Sum(value => Math.Pow(value - 0.02, 3)), moments.Cubes, tolerance: 1e-3);
        Assert.Equal((2 + 2 * Math.Sqrt(3)) / 100, moments.Margins(2).Above, tolerance: 1e-4);
        Assert.Equal(2 * Math.Sqrt(2) / 100, moments.Margins(2).Below, tolerance: 1e-4);
    }

    private static Statistic Summarise(double[] values)
    {
        var sample = new Sample();
        sample.Add(values);
        return sample.Summarise();
    }
}
