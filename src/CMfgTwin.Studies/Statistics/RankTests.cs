using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CMfgTwin.Studies;

/// <summary>
/// Wilcoxon's two tests, two-sided, and Holm's correction. Ties get their mean rank. Up to <see cref="MostExact"/>
/// values the p-value is counted over all rearrangements of those ranks; beyond, it comes from the normal curve.
/// </summary>
internal static class RankTests
{
    private const int MostExact = 60;

    /// <summary>From 1 for the least.</summary>
    public static double[] Ranks(IEnumerable<double> values) => values.Select(Rounding.Tidy).Ranks(RankDefinition.Average);

    /// <summary>Of two independent samples.</summary>
    public static double RankSum(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        var ranks = Ranks([.. first, .. second]);
        var observed = ranks.Take(first.Count).Sum();
        var expected = first.Count * (ranks.Length + 1) / 2.0;
        return ranks.Length > MostExact
            ? NormalTails(observed - expected, ranks.Variance() * first.Count * second.Count / ranks.Length)
            : Tails(CountSubsets(ranks)[first.Count], observed, expected);
    }

    /// <summary>Of paired differences. Those of zero are left out.</summary>
    public static double SignedRank(IEnumerable<double> differences)
    {
        var signed = differences.Where(difference => Rounding.Exceeds(Math.Abs(difference), 0)).ToArray();
        var ranks = Ranks(signed.Select(Math.Abs));
        var observed = ranks.Where((_, index) => signed[index] > 0).Sum();
        var expected = ranks.Sum() / 2;
        return ranks.Length > MostExact
            ? NormalTails(observed - expected, ranks.Sum(rank => rank * rank) / 4)
            : Tails(
                CountSubsets(ranks).Aggregate((sum, counts) => [.. sum.Zip(counts, (left, right) => left + right)]),
                observed,
                expected
            );
    }

    /// <summary>P-values such that the chance of any false finding among all of them stays at the level that they are compared with.</summary>
    public static double[] Holm(IReadOnlyList<double> values)
    {
        var adjusted = new double[values.Count];
        var floor = 0.0;
        var left = values.Count;
        foreach (var (index, value) in values.Index().OrderBy(entry => entry.Item))
            adjusted[index] = floor = Math.Min(1, Math.Max(floor, value * left--));
        return adjusted;
    }

    /// <summary>How many subsets there are of each size and each doubled sum.</summary>
    private static double[][] CountSubsets(double[] ranks)
    {
        var counts = Enumerable
            .Range(0, ranks.Length + 1)
            .Select(_ => new double[ranks.Length * (ranks.Length + 1) + 1])
            .ToArray();
        counts[0][0] = 1;
        foreach (var (seen, doubled) in ranks.Select(rank => (int)(2 * rank)).Index())
        {
            for (var size = seen; size >= 0; size--)
            {
                for (var sum = doubled; sum < counts[0].Length; sum++)
                    counts[size + 1][sum] += counts[size][sum - doubled];
            }
        }

        return counts;
    }

    private static double Tails(double[] countsByDoubledSum, double observed, double expected) =>
        countsByDoubledSum.Where((_, doubled) => Math.Abs(doubled / 2.0 - expected) >= Math.Abs(observed - expected)).Sum()
        / countsByDoubledSum.Sum();

    private static double NormalTails(double deviation, double variance) =>
        variance > 0 ? 2 * Normal.CDF(0, Math.Sqrt(variance), -Math.Abs(deviation)) : 1;
}
