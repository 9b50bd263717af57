namespace CMfgTwin.Tests;

public sealed class WaitCurveTests
{
    private const double Open = double.PositiveInfinity;

    [Fact]
    public void Exact_and_open_waits_give_Kaplan_and_Meiers_curve()
    {
        // Of five, one ends at 1 and one at 2. One leaves at 3, so one of the last two ends at 4: half of the 0.6 that are left.
        var (points, chances) = Turnbull.Of(Waits((1, 1), (2, 2), (3, Open), (4, 4), (5, Open)));

        Assert.Equal([1, 2, 3, 4, 5], points);
        Assert.Equal([0.2, 0.2, 0, 0.3, 0, 0.3], chances.Select(chance => Math.Round(chance, 5)));
    }

    [Fact]
    public void A_wait_that_a_queue_hid_counts_for_the_exact_ones_that_it_may_have_been()
    {
        var (points, chances) = Turnbull.Of(Waits((1, 1), (3, 3), (0, 2)));

        Assert.Equal([0, 1, 2, 3], points);
        Assert.Equal([0, 0.6667, 0, 0.3333, 0], chances.Select(chance => Math.Round(chance, 4)));
    }

    [Fact]
    public void Waits_that_always_end_at_night_are_not_piled_at_the_length_of_the_shift()
    {
        // The shift is from 0 to 8 each day. Waits are exponential with a mean of 17.3, so their median of 12 is never seen.
        var random = new Random(1);
        (double, double) Seen(int _)
        {
            var (ready, wait) = (8 * random.NextDouble(), -17.3 * Math.Log(random.NextDouble()));
            var midnight = 24 * Math.Floor((ready + wait) / 24);
            return ready + wait - midnight < 8 ? (wait, wait) : (midnight + 8 - ready, midnight + 24 - ready);
        }

        var curve = new WaitCurve(Waits([.. Enumerable.Range(0, 2000).Select(Seen)]));

        Assert.Equal(12, curve.Quantile(0.5), 1.2);
    }

    [Fact]
    public void The_next_wait_may_be_longer_than_all_that_were_seen()
    {
        // It is the longest of five with a chance of 0.2. The longest exceeded the one before by 1, which is the tail's mean.
        var curve = new WaitCurve(Waits((1, 1), (2, 2), (3, 3), (4, 4)));

        Assert.Equal(4, curve.Quantile(0.79));
        Assert.Equal(4 + Math.Log(2), curve.Quantile(0.9), 1e-6);
    }

    [Fact]
    public void A_wait_that_was_always_the_same_stays_so()
    {
        var curve = new WaitCurve(Waits((7, 7), (7, 7), (0, 9)));

        Assert.Equal([7], curve.Values(200).Distinct());
    }

    [Fact]
    public void An_order_that_has_outwaited_all_others_takes_as_long_again_on_average()
    {
        var curve = new WaitCurve(Waits((7, 7), (7, 7)));

        Assert.Equal(10 + 3, curve.ValuesBeyond(10, 1000).Average(), 0.01);
    }

    private static SeenWait[] Waits(params (double Least, double Most)[] bounds) =>
        [.. bounds.Select(wait => new SeenWait(default, wait.Least, wait.Most))];
}
