namespace CMfgTwin.Formats;

/// <summary>
/// A back-test as tables.
/// They hold all that the terminal and the report show, so a saved one can be shown again.
/// </summary>
internal static class BacktestTables
{
    public const string Command = "backtest";
    public const string Findings = "findings";
    public const string Skipped = "skipped";
    public const string Coverage = "coverage";
    public const string CutOffs = "cut_offs";

    private static readonly string[] HeldColumns = [.. Promise.Levels.Select(percent => $"{percent}% date held")];

    /// <summary>Those for people, and then those with the same figures as numbers.</summary>
    public static List<Table> Of(BacktestScores scores)
    {
        var findings = new BacktestAnswer(scores).Sentences().Select(sentence => new object?[] { sentence.Lead, sentence.Text });
        var skipped = scores.Result.Skipped.Select(cutOff => new object?[] { scores.Words(cutOff.Instant), cutOff.Cause });
        return
        [
            new(Findings, "In short", ["topic", "finding"], [.. findings]),
            OverviewOf(scores),
            UndecidedOf(scores),
            new(Skipped, "Cut-offs without a forecast", ["cut_off", "cause"], [.. skipped]),
            ScoresOf(scores),
            CoverageOf(scores),
            ComparisonsOf(scores),
            CutOffsOf(scores),
        ];
    }

    /// <summary>Each promise of each forecast, with its outcome.</summary>
    public static Table Promises(BacktestScores scores)
    {
        object?[] Row(ForecastKind kind, Promise promise) =>
            [
                kind.Name(),
                scores.Cell(promise.Made),
                promise.Order,
                scores.Cell(promise.Finished),
                .. Promise.Levels.Select(percent => scores.Cell(promise.Dates[percent])),
                .. Promise.Levels.Select(percent => promise.OutcomeAt(percent).Name()),
                Rounding.Tidy(promise.Loss / scores.Units.Seconds),
            ];

        var levels = Promise.Levels.Select(StudyFormat.KeyOf).ToList();
        var rows =
            from forecast in scores.Result.Promises
            where forecast.Key != ForecastKind.Uncorrected
            from promise in forecast.Value
            select Row(forecast.Key, promise);
        return new Table(
            "promises",
            "",
            ["forecast", "cut_off", "order", "finished", .. levels, .. levels.Select(key => "outcome_" + key), "loss"],
            [.. rows]
        );
    }

    private static string Label(ForecastKind kind) =>
        kind switch
        {
            ForecastKind.Simulated => "the twin",
            ForecastKind.LeadTime => "naive: past lead times",
            ForecastKind.StepsLeft => "naive: past time per step",
            ForecastKind.Corrected => "later cut-offs: corrected",
            _ => "later cut-offs: the twin",
        };

    private static Table OverviewOf(BacktestScores scores)
    {
        static object?[] Row(ScoredForecast forecast) =>
            [
                Label(forecast.Kind),
                forecast.Score.Promises,
                .. forecast.Score.UsualLevels.Select(level => BacktestAnswer.Held(level.Coverage)),
                .. new[] { forecast.Score.Bias, forecast.Score.AbsoluteError, forecast.Score.Loss }.Select(time =>
                    BacktestAnswer.Time(time.Mean)
                ),
            ];

        var unit = scores.Units.Time;
        string[] columns = ["forecast", "promises", .. HeldColumns, $"bias ({unit})", $"error ({unit})", $"loss ({unit})"];
        return new Table("overview", "How the promises fared", columns, [.. scores.Forecasts.Select(Row)])
        {
            Words = 1,
            Note =
                "Held: with its 95% interval; undecided promises are estimated from the others. "
                + "Bias: how much too late the 50% date was. Error: how far off, either way. "
                + "Loss: how far off all three dates were, with a miss of a surer date costing more. Less is better.",
        };
    }

    private static Table UndecidedOf(BacktestScores scores)
    {
        static object?[] Row(ScoredForecast forecast) =>
            [
                Label(forecast.Kind),
                .. forecast.Score.UsualLevels.Select(level =>
                    FormattableString.Invariant($"{100 * level.HeldOfAll:0}% ({level.Undecided} undecided)")
                ),
            ];

        return new Table(
            "undecided",
            "With undecided promises as misses",
            ["forecast", .. HeldColumns],
            [.. scores.Forecasts.Select(Row)]
        )
        {
            Words = 1,
            Note = "Of all promises. Undecided: the order was still open at the log's end, and its date lay beyond that.",
        };
    }

    private static Table ScoresOf(BacktestScores scores)
    {
        var rows =
            from forecast in scores.Forecasts
            let score = forecast.Score
            select (object?[])
                [
                    forecast.Kind.Name(),
                    score.Promises,
                    score.Orders,
                    .. Cells(score.Bias),
                    .. Cells(score.AbsoluteError),
                    .. Cells(score.Loss),
                    scores.Units.Time,
                ];
        string[] columns =
        [
            "forecast",
            "promises",
            "orders",
            .. WithInterval("bias"),
            .. WithInterval("error"),
            .. WithInterval("loss"),
            "unit",
        ];
        return new Table("scores", "Errors and losses", columns, [.. rows]) { IsDetail = true };
    }

    private static Table CoverageOf(BacktestScores scores)
    {
        static object?[] Row(ForecastKind kind, LevelScore level) =>
            [
                kind.Name(),
                Label(kind),
                level.Percent / 100.0,
                level.Coverage?.Mean,
                level.Coverage?.CiLow,
                level.Coverage?.CiHigh,
                level.Held,
                level.Missed,
                level.Undecided,
                Tidy(level.HeldOfAll),
            ];

        string[] columns =
        [
            "forecast",
            "label",
            "level",
            .. WithInterval("coverage"),
            "held",
            "missed",
            "undecided",
            "held_of_all",
        ];
        var rows = scores.Forecasts.SelectMany(forecast => forecast.Score.Levels.Select(level => Row(forecast.Kind, level)));
        return new Table(Coverage, "Stated against held", columns, [.. rows]) { IsDetail = true };
    }

    private static Table ComparisonsOf(BacktestScores scores)
    {
        static object?[] Row(ForecastKind kind, ForecastKind other, LossComparison comparison) =>
            [
                kind.Name(),
                other.Name(),
                comparison.Verdict.Name(),
                comparison.Difference.N,
                Tidy(comparison.Loss),
                Tidy(comparison.OtherLoss),
                .. Cells(comparison.Difference),
            ];

        var rows = scores.AgainstNaive.Select(entry => Row(ForecastKind.Simulated, entry.Naive, entry.Comparison)).ToList();
        if (scores.Trial is { } trial)
            rows.Add(Row(ForecastKind.Corrected, ForecastKind.Uncorrected, trial));
        string[] columns = ["forecast", "against", "verdict", "promises", "loss", "other_loss", .. WithInterval("difference")];
        return new Table("comparisons", "Losses on the same promises", columns, rows) { IsDetail = true };
    }

    private static Table CutOffsOf(BacktestScores scores)
    {
        var futures = scores.Result.CutOffs.ToDictionary(cutOff => cutOff.Instant, cutOff => cutOff.Futures);
        object?[] Row(ForecastKind kind, double instant, PromiseScore score) =>
            [
                kind.Name(),
                Label(kind),
                scores.Cell(instant),
                futures[instant],
                score.Promises,
                .. score.UsualLevels.Select(level => level.Coverage?.Mean),
                Tidy(score.Loss.Mean),
                scores.Units.Time,
            ];

        var rows =
            from forecast in scores.Forecasts
            where forecast.Kind != ForecastKind.Uncorrected
            from cutOff in forecast.ByCutOff
            select Row(forecast.Kind, cutOff.Instant, cutOff.Score);
        var levels = Promise.Levels.Select(percent => "coverage_" + StudyFormat.KeyOf(percent));
        string[] columns = ["forecast", "label", "cut_off", "replications", "promises", .. levels, "loss", "unit"];
        return new Table(CutOffs, "From one cut-off to the next", columns, [.. rows]) { IsDetail = true };
    }

    private static string[] WithInterval(string name) => [name, name + "_ci_low", name + "_ci_high"];

    private static object?[] Cells(Difference mean) => [Tidy(mean.Mean), Tidy(mean.CiLow), Tidy(mean.CiHigh)];

    private static double? Tidy(double? value) => value is { } number ? Rounding.Tidy(number) : null;
}
