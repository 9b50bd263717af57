using CMfgTwin.Reports;

namespace CMfgTwin.Live;

/// <summary>The part of the live page that says how past promises have fared.</summary>
internal sealed class PromiseSection(PromiseReview review, Readout readout)
{
    private const int OrdersShown = 10;

    /// <summary>With fewer orders not even one miss of a 95% date is to be expected, so nothing is called sound.</summary>
    private const int FewestOrders = CorrectionFactors.FewestOrders;

    private const string HowToRead =
        "An open order is promised once a day, and misses a date as soon as that has passed. "
        + "A date that is met early is judged only when it comes, or the quick orders would flatter the share. "
        + "The range allows for chance, with 95% confidence.";

    public void AddTo(HtmlPage page)
    {
        page.Heading("Did our promises hold?");
        if (review.Score.Promises == 0)
        {
            page.Paragraph("There is no promise to judge yet. Each open order gets one when it is first known, and then daily.");
            return;
        }

        page.Answer(review.Scores.Select(entry => (Verdict(entry.Dates, entry.Score), Grounds(entry.Score))));
        page.Table(
            ["date", "dates that have come", "held", "share held", "likely range", "met early", "still open"],
            review.Scores.SelectMany(entry => entry.Score.UsualLevels.Select(level => Row(entry.Dates, level)))
        );
        page.Note(HowToRead);
        page.Section(LatestOrders());
    }

    private string Verdict(string dates, PromiseScore score)
    {
        var subject = review.CorrectedScore is null ? "dates" : $"{dates} dates";
        string Named(Func<LevelScore, bool> isSo) =>
            Answer.Join(score.UsualLevels.Where(isSo).Select(level => $"{level.Percent}%"));

        if (score.UsualLevels.Any(level => level.IsTooBold))
            return $"The {Named(level => level.IsTooBold)} {subject} hold less often than they say.";
        if (score.UsualLevels.Any(level => level.IsTooCautious))
            return $"The {Named(level => level.IsTooCautious)} {subject} hold more often than they say.";
        return score.UsualLevels.All(level => level.Independent >= FewestOrders)
            ? $"The {subject} hold about as often as they say."
            : $"It is too early to judge the {subject}.";
    }

    private string Grounds(PromiseScore score)
    {
        var basis = $"This rests on {Readout.Count(score.Promises, "promise")} for {Readout.Count(score.Orders, "order")}.";
        if (review.FirstOfFinished.Count == 0)
            return basis + " None has finished yet.";
        string Span(double? time) => readout.Amount("makespan", time);
        var side = score.Bias.Mean < 0 ? "early" : "late";
        return $"{basis} So far the 50% date is off by {Span(score.AbsoluteError.Mean)} on average, "
            + $"and {Span(Math.Abs(score.Bias.Mean ?? 0))} too {side} on balance.";
    }

    private string[] Row(string dates, LevelScore level)
    {
        var come = level.Coverage?.N ?? 0;
        var heldOfThose = come - level.Missed;
        return
        [
            review.CorrectedScore is null ? $"{level.Percent}% sure" : $"{level.Percent}% sure, {dates}",
            Readout.Number(come),
            Readout.Number(heldOfThose),
            Readout.Percent(level.Coverage?.Mean),
            level.Coverage is { } share ? $"{Readout.Percent(share.CiLow)} to {Readout.Percent(share.CiHigh)}" : "-",
            Readout.Number(level.Held - heldOfThose),
            Readout.Number(level.Undecided),
        ];
    }

    private Table LatestOrders()
    {
        object?[] Row(Promise promise) =>
            [
                promise.Order,
                readout.ExactInstant(promise.Finished),
                .. Promise.Levels.Select(percent =>
                    promise.DateAt(percent) is { } date ? $"{readout.Promised(date)}, {promise.OutcomeAt(percent).Name()}" : "-"
                ),
            ];

        string[] columns =
        [
            "order",
            readout.InstantLabel("finished"),
            .. Promise.Levels.Select(percent => readout.InstantLabel($"{percent}% sure")),
        ];
        object?[][] rows = [.. review.FirstOfFinished.Take(OrdersShown).Select(Row)];
        return new Table("finished", "The orders that finished last, with their first promise", columns, rows) { Words = 1 };
    }
}
