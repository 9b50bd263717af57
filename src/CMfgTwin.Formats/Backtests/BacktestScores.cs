using System.Globalization;

namespace CMfgTwin.Formats;

/// <summary>
/// A back-test's scores, with its times as people read them: in days, or in the log's own unit where it has no dates.
/// </summary>
internal sealed class BacktestScores
{
    private static readonly ForecastKind[] Naive = [ForecastKind.LeadTime, ForecastKind.StepsLeft];

    private readonly LogClock clock;

    public BacktestScores(BacktestResult result, LogClock clock, Units units, string source)
    {
        (Result, this.clock, Source) = (result, clock, source);
        Units = clock.HasDates ? new Units { Time = "d" } : units;
        var promises = result.Promises.ToDictionary(entry => entry.Key, entry => entry.Value.ConvertAll(InUnits));
        Forecasts =
        [
            .. from entry in promises
            where entry.Value.Count > 0
            let byCutOff = entry.Value.Zip(result.Promises[entry.Key]).GroupBy(pair => pair.Second.Made, pair => pair.First)
            select new ScoredForecast(
                entry.Key,
                PromiseScore.WithUndecided(entry.Value),
                [.. byCutOff.Select(date => (date.Key, PromiseScore.WithUndecided([.. date])))]
            ),
        ];
        AgainstNaive =
        [
            .. from kind in Naive
            let comparison = LossComparison.Of(promises[ForecastKind.Simulated], promises[kind])
            where comparison is not null
            select (kind, comparison),
        ];
        Trial = LossComparison.Of(promises[ForecastKind.Corrected], promises[ForecastKind.Uncorrected]);
        if (CorrectionFactors.Learn(result.Promises[ForecastKind.Simulated]) is { } factors)
        {
            Correction = new PromiseCorrection(factors, source, result.Policy)
            {
                LearntUntil = clock.HasDates ? clock.DateOf(result.End) : null,
                Trial = Trial,
                LossUnit = Units.Time,
            };
        }
    }

    public BacktestResult Result { get; }

    /// <summary>The log's name.</summary>
    public string Source { get; }

    /// <summary>Those of errors and losses.</summary>
    public Units Units { get; }

    /// <summary>Those that made a promise. The simulated one is the first.</summary>
    public IReadOnlyList<ScoredForecast> Forecasts { get; }

    public IReadOnlyList<(ForecastKind Naive, LossComparison Comparison)> AgainstNaive { get; }

    /// <inheritdoc cref="PromiseCorrection.Trial"/>
    public LossComparison? Trial { get; }

    /// <summary>Null where too few of the promised orders have finished.</summary>
    public PromiseCorrection? Correction { get; }

    /// <summary>An instant of a log, as people read it.</summary>
    public static string Words(double seconds, LogClock clock, Units units) =>
        clock.HasDates
            ? clock.DateOf(seconds).ToString("ddd yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture)
            : string.Create(CultureInfo.InvariantCulture, $"{seconds / units.Seconds:0.##} {units.Time}");

    public string Words(double seconds) => Words(seconds, clock, Units);

    /// <summary>An instant for programs: a date with its offset, or a number in a log without dates. Null for never.</summary>
    public object? Cell(double? seconds)
    {
        if (seconds is not { } instant || !double.IsFinite(instant))
            return null;
        if (!clock.HasDates)
            return Rounding.Tidy(instant / Units.Seconds);
        return instant < DateTimeOffset.MaxValue.AddDays(-1).ToUnixTimeSeconds()
            ? clock.DateOf(Math.Round(instant)).ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture)
            : null;
    }

    /// <summary>Counted from the log's end, so that the numbers stay small.</summary>
    private Promise InUnits(Promise promise)
    {
        double Scaled(double seconds) => (seconds - Result.End) / Units.Seconds;
        return new Promise(
            promise.Order,
            Scaled(promise.Made),
            promise.Dates.ToDictionary(date => date.Key, date => Scaled(date.Value))
        )
        {
            Finished = promise.Finished is { } finished ? Scaled(finished) : null,
            KnownUntil = 0,
        };
    }
}

/// <summary>A forecast's score, and that of each cut-off, whose instant is in the log's seconds.</summary>
internal sealed record ScoredForecast(
    ForecastKind Kind,
    PromiseScore Score,
    IReadOnlyList<(double Instant, PromiseScore Score)> ByCutOff
);
