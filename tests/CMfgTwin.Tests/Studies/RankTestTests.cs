namespace CMfgTwin.Tests;

public class RankTestTests
{
    [Fact]
    public void Samples_that_do_not_overlap_are_two_of_all_the_ways_to_deal_the_ranks()
    {
        Assert.Equal(2 / 252.0, RankTests.RankSum([1, 2, 3, 4, 5], [6, 7, 8, 9, 10]), 1e-12);
        Assert.Equal(4 / 20.0, RankTests.RankSum([1, 2, 4], [3, 5, 6]), 1e-12); // rank sums of 6, 7, 14 and 15
        Assert.Equal(1, RankTests.RankSum([1, 1, 1], [1, 1, 1]));
    }

    [Fact]
    public void Differences_of_one_sign_are_two_of_all_the_ways_to_deal_the_signs()
    {
        Assert.Equal(2 / 64.0, RankTests.SignedRank([1, 2, 0, 3, 4, 5, 6]), 1e-12);
        Assert.Equal(4 / 16.0, RankTests.SignedRank([-1, 2, 3, 4]), 1e-12);
        Assert.Equal(1, RankTests.SignedRank([0, 0]));
    }

    [Theory]
    [InlineData(10)]
    [InlineData(50)]
    public void Between_equal_solvers_a_difference_is_found_at_about_the_stated_rate(int seeds)
    {
        var random = new Random(1);
        double[] Sample() => [.. Enumerable.Range(0, seeds).Select(_ => (double)random.Next(40))];

        Assert.InRange(Enumerable.Range(0, 2000).Count(_ => RankTests.RankSum(Sample(), Sample()) < 0.05), 65, 130);
    }

    [Fact]
    public void Holm_multiplies_by_the_tests_that_are_left_and_never_falls() =>
        Assert.Equal([0.04, 0.09, 0.09, 0.5], RankTests.Holm([0.01, 0.04, 0.03, 0.5]), (left, right) =>
            Math.Abs(left - right) < 1e-12
        );
}
