namespace CMfgTwin.Studies;

/// <summary>
/// Makes promises at past instants of a log, each from the rows that had ended by then, and sets them against what happened.
/// Instants are the log's seconds.
/// </summary>
internal sealed class Backtest
{
    /// <summary>
    /// The chances in percent that dates are given for: those that run gives, and more for the calibration chart.
    /// </summary>
    public static readonly int[] Levels = [10, 20, 30, 40, 50, 60, 70, 80, 90, 95, 99];

    /// <summary>
    /// With more rows, the last cut-off's copy of them is freed before the next is made.
    /// Else two or three pile up.
    /// </summary>
    private const int LargeLog = 100_000;

    private readonly ProductionLog log;
    private readonly FitSettings settings;
    private readonly string source;

    /// <summary>When each order was done, as all of the log shows it. It serves the scores, and never a forecast.</summary>
    private readonly Dictionary<string, double?> truth;

    /// <summary>The end of the last row of each order that never finished.</summary>
    private readonly Dictionary<string, double> lastSeenOpen;

    /// <param name="log">All of it.</param>
    /// <param name="settings">For each fit.</param>
    /// <param name="source">The log's name in errors.</param>
    /// <exception cref="InputException">No order has finished, or a route contradicts the log.</exception>
    public Backtest(ProductionLog log, FitSettings settings, string source)
    {
        (this.log, this.settings, this.source) = (log, settings, source);
        var history = new ShopHistory(log, settings, until: double.PositiveInfinity);
        End = history.Now;
        lastSeenOpen = history
            .Orders.Where(order => order.Finished is null)
            .ToDictionary(order => order.Id, order => order.LastSeen);
        truth = EndsOf(history);
        if (truth.Values.All(finished => finished is null))
        {
            throw new InputException(
                source,
                "no order is finished in this log, so no promise can be judged. "
                    + "Export a longer time, or name the last steps with --done-at."
            );
        }

        CutOffs = new CutOffs(history);
    }

    public double End { get; }

    public CutOffs CutOffs { get; }

    /// <summary>When it is cancelled, it returns what the cut-offs so far have found.</summary>
    /// <param name="instants">In rising order.</param>
    /// <param name="twin">Makes the simulated promises.</param>
    /// <param name="progress">Hears of the share that is done.</param>
    /// <param name="cancellationToken">Ends it early.</param>
    public BacktestResult Run(
        IReadOnlyList<double> instants,
        TwinForecast twin,
        IProgress<double>? progress,
        CancellationToken cancellationToken
    )
    {
        var (rounds, skipped) = (new List<Round>(), new List<SkippedCutOff>());
        foreach (var (number, now) in instants.Index())
        {
            try
            {
                cancellationToken.ThrowIfCancellationRequested();
                if (log.Reports.Count > LargeLog)
                    GC.Collect();
                rounds.Add(Forecast(now, rounds, twin, cancellationToken));
            }
            catch (InputException exception)
            {
                skipped.Add(new SkippedCutOff(now, exception.Errors[0].Message));
            }
            catch (OperationCanceledException) when (rounds.Count > 0)
            {
                break;
            }

            progress?.Report((number + 1.0) / instants.Count);
        }

        List<Promise> Judged(ForecastKind kind) => WithOutcomes(rounds.SelectMany(round => round.Promises[kind]), truth, End);
        var promises = Enum.GetValues<ForecastKind>().ToDictionary(kind => kind, Judged);
        return new BacktestResult(promises, rounds.ConvertAll(round => round.CutOff), skipped, End)
        {
            Policy = rounds.LastOrDefault()?.Policy ?? "",
            Warnings = rounds.LastOrDefault()?.Warnings ?? [],
            DoneBefore =
                rounds.Sum(round => round.Promises[ForecastKind.Simulated].Count) - promises[ForecastKind.Simulated].Count,
            NeverSeenAgain = promises[ForecastKind.Simulated]
                .FindAll(promise => lastSeenOpen.GetValueOrDefault(promise.Order, End) <= promise.Made),
            Refused = [.. rounds.SelectMany(round => round.Refused).Distinct()],
            TakenForDone = rounds.Sum(round => round.TakenForDone),
        };
    }

    /// <summary>All that is promised at one instant, as yet without outcomes.</summary>
    /// <exception cref="InputException">Nothing can be promised then.</exception>
    private Round Forecast(double now, IEnumerable<Round> earlier, TwinForecast twin, CancellationToken cancellationToken)
    {
        var history = new ShopHistory(log, settings, now);
        var shop = StandingShop.Of(history, source);
        var promised = shop.Scenario.Orders.Select(order => order.Id).ToHashSet();
        var refused = history
            .Orders.Where(order => order.IsOpen && !promised.Contains(order.Id))
            .Select(order => order.Id)
            .ToList();
        if (promised.Count == 0)
        {
            throw new InputException(
                source,
                refused.Count == 0 ? "no order was open." : "the route of each open order contradicts the log."
            );
        }

        var (simulated, policy, futures) = twin.Promise(shop, now, Levels, cancellationToken);
        List<Promise> Alike(List<Promise> naive) => naive.FindAll(promise => promised.Contains(promise.Order));

        // Even whether an order had finished is taken from the history as it stood, since later rows can change that.
        var ends = EndsOf(history);
        var past = WithOutcomes(earlier.SelectMany(round => round.Promises[ForecastKind.Simulated]), ends, now);
        var factors = CorrectionFactors.Learn(past);
        var promises = new Dictionary<ForecastKind, List<Promise>>
        {
            [ForecastKind.Simulated] = simulated,
            [ForecastKind.LeadTime] = Alike(NaiveForecasts.ByLeadTime(history.Orders, now, Levels)),
            [ForecastKind.StepsLeft] = Alike(NaiveForecasts.ByStepsLeft(history.Orders, now, Levels)),
            [ForecastKind.Corrected] = factors is null ? [] : simulated.ConvertAll(factors.Apply),
            [ForecastKind.Uncorrected] = factors is null ? [] : simulated,
        };
        var takenForDone = ends.Count(order => order.Value is not null && !(truth.GetValueOrDefault(order.Key) <= now));
        return new Round(new CutOff(now, futures), promises, policy, shop.Warnings, refused, takenForDone);
    }

    private static Dictionary<string, double?> EndsOf(ShopHistory history) =>
        history.Orders.ToDictionary(order => order.Id, order => order.Finished);

    /// <summary>A promise for an order that was done already would hold for nothing, so it is left out.</summary>
    private static List<Promise> WithOutcomes(
        IEnumerable<Promise> promises,
        Dictionary<string, double?> ends,
        double knownUntil
    ) =>
        [
            .. from promise in promises
            let finished = ends.GetValueOrDefault(promise.Order)
            where finished is null || finished > promise.Made
            select promise with { Finished = finished, KnownUntil = knownUntil },
        ];

    private sealed record Round(
        CutOff CutOff,
        Dictionary<ForecastKind, List<Promise>> Promises,
        string Policy,
        IReadOnlyList<string> Warnings,
        IReadOnlyList<string> Refused,
        int TakenForDone
    );
}
