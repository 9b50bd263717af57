using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CMfgTwin.Tests;

public class HistogramTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(8000)]
    [InlineData(30_000_000)]
    public void Quantiles_and_the_tails_mean_are_as_precise_far_from_zero(double offset)
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, 40_000).Select(_ => offset + LogNormal.Sample(random, 1, 1)).ToArray();
        var sample = new Sample();
        sample.Add(values);
        var statistic = sample.Summarise();

        // The median lies 2.7 beyond the offset, and the 99% quantile 28.
        Assert.Equal(values.QuantileCustom(0.5, QuantileDefinition.R7), statistic.P50.Value, tolerance: 0.002);
        Assert.Equal(values.QuantileCustom(0.99, QuantileDefinition.R7), statistic.P99.Value, tolerance: 0.02);
        Assert.Equal(values.OrderDescending().Take(2000).Average(), statistic.Cvar95.Value, tolerance: 0.002);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(3)]
    public void The_buckets_are_the_same_however_the_values_are_split_stored_and_merged(double sigma)
    {
        var random = new Random(2);
        var values = Enumerable.Range(0, 30_000).Select(_ => 499 + LogNormal.Sample(random, 2, sigma)).ToArray();
        var (whole, merged) = (Sample.OfCompletions(500, new Units()), Sample.OfCompletions(500, new Units()));
        whole.Add(values);
        foreach (var chunk in values.Order().Chunk(7000).Reverse())
        {
            var (part, stored) = (Sample.OfCompletions(500, new Units()), Sample.OfCompletions(500, new Units()));
            part.Add(chunk);
            using var bytes = new MemoryStream();
            part.Write(new BinaryWriter(bytes));
            bytes.Position = 0;
            stored.Read(new BinaryReader(bytes));
            merged.Merge(stored);
        }

        Assert.Equal(whole.Spans(), merged.Spans());
        Assert.Equal(30_000, merged.Spans().Sum(span => span.Count));
    }

    [Fact]
    public void An_orders_buckets_are_bounded_in_number_and_spent_where_its_values_are()
    {
        // Two hours on a Friday and two on the Monday, a year from the start.
        var random = new Random(3);
        var sample = Sample.OfCompletions(0, new Units());
        sample.Add([.. Enumerable.Range(0, 500_000).Select(index => 8760 + index % 2 * 66 + 2 * random.NextDouble())]);

        Assert.InRange(sample.Spans().Count, 1500, 3072);
        Assert.All(sample.Spans(), span => Assert.InRange(span.Max - span.Min, 0, 15.0 / 3600));
    }

    [Fact]
    public void A_long_tail_takes_no_more_buckets()
    {
        // From a minute to five months.
        var random = new Random(4);
        var sample = Sample.OfCompletions(0, new Units());
        sample.Add([.. Enumerable.Range(0, 500_000).Select(_ => Math.Pow(60, 3 * random.NextDouble() - 1))]);

        Assert.InRange(sample.Spans().Count, 1500, 3072);
        Assert.All(sample.Spans(), span => Assert.InRange(span.Max - span.Min, 0, (span.Min + 17.1) / 256));
    }
}
