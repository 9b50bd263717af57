namespace CMfgTwin.Tests;

public sealed class PromiseScoreTests
{
    [Fact]
    public void Kaplan_Meier_counts_open_durations_for_as_long_as_they_were_seen()
    {
        // Of five, one ends at 1: 4/5 last. One is lost at 2. One of three ends at 3: 8/15. One of two ends at 4: 4/15.
        var curve = new KaplanMeier([new(1, true), new(2, false), new(3, true), new(4, true), new(5, false)]);

        Assert.Equal(8.0 / 15, curve.ShareBeyond(3.5), 12);
        Assert.Equal([1, 3, 4, null], new[] { 0.2, 0.4, 0.5, 0.8 }.Select(share => curve.Quantile(share)));

        // Of those that last beyond 3, half end at 4.
        Assert.Equal([4, null], new[] { 0.5, 0.6 }.Select(share => curve.Quantile(share, age: 3)));
    }

    [Fact]
    public void Open_order_misses_the_dates_that_have_passed_and_leaves_the_others_undecided()
    {
        var open = Promised("A", 0, [5, 10, 20], finished: null, knownUntil: 10);

        Assert.Equal(
            [PromiseOutcome.Missed, PromiseOutcome.Missed, PromiseOutcome.Undecided],
            Promise.Levels.Select(open.OutcomeAt)
        );

        // Cut at 10, only the 50% date is off: 5 too early, at 0.5 each, over three levels.
        Assert.Equal(2.5 / 3, open.Loss, 12);
    }

    [Fact]
    public void Loss_and_errors_are_means_over_the_promises()
    {
        // A ends at 8: 0.5 × 3 early, 0.2 × 2 late, 0.05 × 12 late = 2.5. B ends at 4: 0.5 × 1 + 0.2 × 6 + 0.05 × 16 = 2.5.
        var score = PromiseScore.Of([Promised("A", 0, [5, 10, 20], 8), Promised("B", 0, [5, 10, 20], 4)]);

        Assert.Equal(2.5 / 3, score.Loss.Mean.Value, 12);
        Assert.Equal((-1, 2), (score.Bias.Mean, score.AbsoluteError.Mean));
    }

    [Fact]
    public void Coverage_leaves_out_dates_beyond_the_end_even_where_they_have_held()
    {
        // C could only have held by now, never have been missed. Counting it would give 2 of 3.
        var level = PromiseScore
            .Of([
                Promised("A", 0, [5, 5, 5], 4, knownUntil: 10),
                Promised("B", 0, [5, 5, 5], null, knownUntil: 10),
                Promised("C", 0, [15, 15, 15], 4, knownUntil: 10),
                Promised("D", 0, [15, 15, 15], null, knownUntil: 10),
            ])
            .At(50);

        Assert.Equal((2, 1, 1), (level.Held, level.Missed, level.Undecided));
        Assert.Equal((2, 0.5), (level.Coverage.N, level.Coverage.Mean));
    }

    [Fact]
    public void Undecided_promise_counts_as_those_fared_that_had_outlasted_the_same_chance()
    {
        // A ends before its 50% date. B, C and D outlast theirs. D is then lost from sight; B meets its 80% date and C misses it.
        // So D counts as half: 2.5 of 4. No 95% date has come, so nothing stands in for the undecided ones.
        var score = PromiseScore.WithUndecided([
            Promised("A", 0, [4, 8, 20], 2, knownUntil: 10),
            Promised("B", 0, [4, 8, 20], 7, knownUntil: 10),
            Promised("C", 0, [4, 8, 20], null, knownUntil: 10),
            Promised("D", 5, [9, 13, 25], null, knownUntil: 10),
        ]);

        Assert.Equal([0.25, 0.625, null], score.UsualLevels.Select(level => level.Coverage?.Mean));
    }

    [Fact]
    public void True_forecast_holds_as_stated_though_many_promises_are_undecided()
    {
        // Orders take 0.5 to 99.5 in even steps, so a true p% date is p after the promise. The log ends at 100.
        List<Promise> promises =
        [
            .. from made in new[] { 0, 30, 60, 90 }
            from order in Enumerable.Range(0, 100)
            let end = made + order + 0.5
            select Promised($"{made}-{order}", made, [made + 50, made + 80, made + 95], end <= 100 ? end : null, knownUntil: 100),
        ];

        var score = PromiseScore.WithUndecided(promises);

        Assert.Equal([0.5, 0.8, 0.95], score.UsualLevels.Select(level => Math.Round(level.Coverage.Mean, 9)));
        Assert.Equal(30 + 60 + 90, score.At(95).Undecided);
    }

    [Theory]
    [InlineData(true, 19)]
    [InlineData(false, 9)]
    public void Promises_that_share_their_luck_count_as_fewer(bool luckIsTheOrders, double independent)
    {
        // 20 orders at 10 dates. Half of G groups hold throughout: the mean's variance is 0.25 / (G − 1), as of G − 1 trials.
        // Where the dates decide, the variance within a group, 0.25 / 199, comes off and on again.
        var promises =
            from order in Enumerable.Range(0, 20)
            from date in Enumerable.Range(0, 10)
            let holds = (luckIsTheOrders ? order : date) % 2 == 0
            select Promised($"{order}", 10 * date, [10 * date + 2, 999, 999], 10 * date + (holds ? 1 : 3));

        var level = PromiseScore.Of([.. promises]).At(50);

        Assert.Equal(independent, level.Independent, 9);
        Assert.Equal(independent, PromiseScore.WithUndecided([.. promises]).At(50).Independent, 6);
        Assert.InRange(level.Coverage.CiLow, 0.15, 0.3);
    }

    [Fact]
    public void Comparison_pairs_the_promises_and_says_better_only_beyond_chance()
    {
        Promise[] Forecast(Func<int, double> error) =>
            [.. Enumerable.Range(1, 30).Select(end => Promised($"{end}", 0, [end + error(end), end, end], end))];

        // An error of 6 in the 50% date costs 0.5 × 6 / 3 = 1. The third forecast costs 0 or 1.8, and so 0.9 on average.
        var (exact, late, uneven) = (Forecast(_ => 0), Forecast(_ => 6), Forecast(end => end % 2 * 10.8));

        Assert.Equal(
            (-1, LossVerdict.Better),
            (LossComparison.Of(exact, late).Difference.Mean, LossComparison.Of(exact, late).Verdict)
        );
        Assert.Equal(LossVerdict.Worse, LossComparison.Of(late, exact.Reverse()).Verdict);
        Assert.Equal(LossVerdict.NoBetter, LossComparison.Of(uneven, late).Verdict);
    }

    [Theory]
    [InlineData(0.5, "No: the 50%, 80% and 95% dates are too early", "The twin is worse", "did harm")]
    [InlineData(1, "Yes, as far as this log can tell", "The twin is no better", "did not clearly help")]
    [InlineData(1.5, "dates are later than need be", "The twin is worse", "did harm")]
    public void Back_test_says_in_plain_words_how_a_forecast_fared(double stretch, params string[] words)
    {
        // Orders take 0.5 to 99.5 in even steps. The true p% date is p, and the simulated one is a multiple of that.
        List<Promise> Forecast(double factor) =>
            [
                .. Enumerable
                    .Range(0, 100)
                    .Select(order => Promised($"{order}", 0, [50 * factor, 80 * factor, 95 * factor], order + 0.5)),
            ];
        var promises = Enum.GetValues<ForecastKind>().ToDictionary(kind => kind, _ => Forecast(1));
        promises[ForecastKind.Simulated] = promises[ForecastKind.Corrected] = Forecast(stretch);
        var result = new BacktestResult(promises, [new CutOff(0, 1)], [], End: 1000) { Policy = "first-come" };

        var answer = new BacktestAnswer(new BacktestScores(result, new LogClock(), new Units { Time = "s" }, "log.csv"));

        Assert.All(words, word => Assert.Contains(answer.Sentences(), sentence => sentence.Text.Contains(word)));
    }

    [Fact]
    public void Correction_is_the_needed_factor_drawn_toward_1()
    {
        // 30 orders each took twice as long as their 50% date. They weigh 30 against the prior's 10, so the factor is 2^0.75.
        var promises = Enumerable.Range(0, 30).Select(order => Promised($"{order}", 100, [105, 110, 110], 110)).ToList();

        var factors = CorrectionFactors.Learn(promises);

        Assert.Equal(
            [Math.Round(Math.Pow(2, 0.75), 6), 1, 1],
            Promise.Levels.Select(level => Math.Round(factors.ByLevel[level], 6))
        );
        Assert.Null(CorrectionFactors.Learn(promises.Take(19)));
        Assert.Null(CorrectionFactors.Learn(promises.Select(promise => promise.AsKnownAt(109))));
    }

    [Fact]
    public void Correction_counts_orders_that_are_still_open()
    {
        // The 20 that finished needed a factor of 0.5. The 30 that are open need more than 2, and so does the median.
        var promises = Enumerable.Range(0, 50).Select(order => Promised($"{order}", 0, [10, 10, 10], order < 20 ? 5 : null, 20));

        Assert.InRange(CorrectionFactors.Learn(promises).ByLevel[50], 1.5, 2);
    }

    [Fact]
    public void Corrected_dates_keep_the_order_of_their_levels()
    {
        var factors = new CorrectionFactors(new Dictionary<int, double> { [50] = 3, [80] = 1, [95] = 0.8 }, 30);

        // From 100: 3 × 5, then 1 × 10 which is raised to the 15 before it, then 0.8 × 20.
        Assert.Equal([115, 115, 116], factors.Apply(Promised("A", 100, [105, 110, 120], null)).Dates.Values);
    }

    private static Promise Promised(string order, double made, double[] dates, double? finished, double knownUntil = 1000) =>
        new(order, made, Promise.Levels.Zip(dates).ToDictionary()) { Finished = finished, KnownUntil = knownUntil };
}
