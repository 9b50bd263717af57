namespace CMfgTwin.Studies;

/// <summary>Learns a shop's times and failures from its log.</summary>
internal sealed class ShopFit
{
    /// <summary>A time is flat if this share of the rows have it.</summary>
    private const double Nearly = 0.75;

    private readonly ProductionLog log;
    private readonly double secondsPerUnit;
    private readonly WorkingHours hours;
    private readonly bool wantsIntervals;
    private readonly IReadOnlyList<LoggedOperation> all;

    public ShopFit(ProductionLog log, IReadOnlyList<LoggedOperation> operations, WorkingHours hours, FitSettings settings)
    {
        this.log = log;
        this.hours = hours;
        secondsPerUnit = settings.Units.Seconds;
        wantsIntervals = settings.WantsIntervals;
        all = operations;
        var byService = Positions.By(log.Reports, report => report.Service);
        var flatTimes = byService.Values.SelectMany(FlatTimes).ToDictionary();
        Offers =
        [
            .. Positions
                .By(all, operation => operation.Step)
                .Values.AsParallel()
                .AsOrdered()
                .SelectMany(positions => OffersOf(positions, flatTimes)),
        ];
        Services =
        [
            .. byService
                .OrderBy(entry => entry.Key)
                .ToList()
                .AsParallel()
                .AsOrdered()
                .Select(entry => ServiceOf(entry.Key, entry.Value)),
        ];
    }

    public List<FittedOffer> Offers { get; }

    public List<FittedService> Services { get; }

    /// <summary>By order, step and service.</summary>
    public IEnumerable<LoggedOperation> Operations => all;

    /// <summary>For a step that the log has no time of: that of any operation.</summary>
    public Offer OfferForUnknownStep =>
        new(FittedEstimate.Of([.. all.Select(PerPiece).OfType<double>()], wantsIntervals).Estimate);

    /// <summary>The later operations, by whether their time lies between the fitted 5% and 95% quantiles. Null stands for those that have none.</summary>
    public ILookup<bool?, LoggedOperation> BackTest(IEnumerable<LoggedOperation> later)
    {
        var ranges = Offers
            .Where(offer => !offer.IsFlat && !offer.Time.Estimate.IsCertain)
            .ToDictionary(
                offer => (offer.Step, offer.Service),
                offer => (Low: offer.Time.Estimate.Quantile(0.05), High: offer.Time.Estimate.Quantile(0.95))
            );
        return later
            .ToLookup(operation =>
                ranges.TryGetValue((operation.Step, operation.Service), out var range) && PerPiece(operation) is { } time
                    ? time >= range.Low && time <= range.High
                    : (bool?)null
            );
    }

    private double? PerPiece(LoggedOperation operation) =>
        operation is { Work: > 0, Quantity: > 0 } ? operation.Work / secondsPerUnit / operation.Quantity : null;

    private IEnumerable<KeyValuePair<(int, int), double>> FlatTimes(List<int> positions)
    {
        foreach (
            var (step, rows) in Positions
                .By(positions, position => log.Reports[position] is { Kind: ReportKind.Production } report ? report.Step : -1)
                .Where(entry => entry.Value.Count >= FittedEstimate.Fewest)
        )
        {
            var reports = rows.Select(row => log.Reports[positions[row]]);

            // Boyer and Moore's vote finds the length that more than half have, if there is one.
            var (usual, lead) = (0.0, 0);
            foreach (var length in reports.Select(report => report.End - report.Start))
                (usual, lead) = lead == 0 ? (length, 1) : (usual, lead + (length == usual ? 1 : -1));
            if (lead < (2 * Nearly - 1) * rows.Count)
                continue;
            var alike = reports.Where(report => report.End - report.Start == usual);
            if (alike.Count() < Nearly * rows.Count || alike.DistinctBy(report => report.Amount).Take(3).Count() < 3)
                continue;
            foreach (var report in alike)
                log.Remark("taken as a fixed time: nearly all rows of its step last alike, whatever the quantity", report.Line);
            yield return KeyValuePair.Create((step, reports.First().Service), usual / secondsPerUnit);
        }
    }

    private IEnumerable<FittedOffer> OffersOf(List<int> positions, Dictionary<(int, int), double> flatTimes)
    {
        List<double> Times(IEnumerable<int> some) => [.. some.Select(position => PerPiece(all[position])).OfType<double>()];

        var pooled = new Lazy<FittedEstimate?>(() =>
            Times(positions) is { Count: > 0 } times ? FittedEstimate.Of(times, wantsIntervals) : null
        );
        foreach (var own in positions.GroupBy(position => (all[position].Step, all[position].Service)))
        {
            var times = Times(own);
            var setup = FittedEstimate.Short(own.Average(position => (double)all[position].Setup) / secondsPerUnit);
            var isPooled = times.Count < FittedEstimate.Fewest && pooled.Value?.N > times.Count;
            if (flatTimes.TryGetValue(own.Key, out var flat))
            {
                yield return new FittedOffer(
                    own.Key.Step,
                    own.Key.Service,
                    new FittedEstimate(FittedEstimate.Short(flat), own.Count(), null),
                    setup,
                    IsFlat: true,
                    IsPooled: false
                );
            }
            else if ((isPooled || times.Count == 0 ? pooled.Value : FittedEstimate.Of(times, wantsIntervals)) is { } time)
            {
                yield return new FittedOffer(own.Key.Step, own.Key.Service, time, setup, IsFlat: false, isPooled);
            }
        }
    }

    private FittedService ServiceOf(int service, List<int> positions)
    {
        var work = positions.Select(position => log.Reports[position]).Where(report => report.Kind != ReportKind.Breakdown);
        var breakdowns = hours.BreakdownsOf(service);
        var busy = work.Sum(row => hours.Worked(row, row.Start)) / secondsPerUnit;
        List<double> repairs = [.. breakdowns.Repairs.Select(repair => (repair.To - repair.From) / secondsPerUnit)];
        return new FittedService(
            service,
            hours.Loads().First(own => own.Service == service).Load.Capacity,
            FittedEstimate.Short(busy / Math.Max(1, breakdowns.UnitFailures)),
            repairs.Count == 0 || busy <= 0 ? null : FittedEstimate.Of(repairs, wantsIntervals)
        );
    }
}

/// <summary>Groups a long list without copying its items.</summary>
internal static class Positions
{
    /// <summary>A negative key leaves the item out.</summary>
    public static Dictionary<int, List<int>> By<T>(IReadOnlyList<T> items, Func<T, int> keyOf)
    {
        var groups = new Dictionary<int, List<int>>();
        for (var position = 0; position < items.Count; position++)
        {
            if (keyOf(items[position]) is >= 0 and var key)
                (groups.GetValueOrDefault(key) ?? (groups[key] = [])).Add(position);
        }

        return groups;
    }
}
