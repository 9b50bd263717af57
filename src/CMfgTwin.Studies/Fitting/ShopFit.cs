namespace CMfgTwin.Studies;

/// <summary>Learns a shop's times, capacities and failures from its log.</summary>
internal sealed class ShopFit
{
    /// <summary>The time of an unknown step spreads at least so much in its logarithm: 1 in 10 is off by a factor of 3.</summary>
    private const double LeastUnknownSpread = 0.7;

    private readonly ProductionLog log;
    private readonly IReadOnlyList<LoggedOperation> operations;
    private readonly double secondsPerUnit;
    private readonly bool wantsIntervals;
    private readonly Dictionary<(int Step, int Service), double> flatTimes;
    private readonly Dictionary<int, Dictionary<int, double>> fixedWork = [];
    private readonly Dictionary<int, ProductTimes?> products;
    private readonly UsualScatter usual;
    private readonly double shopExponent;

    public ShopFit(ProductionLog log, IReadOnlyList<LoggedOperation> operations, WorkingHours hours, FitSettings settings)
    {
        (this.log, this.operations) = (log, operations);
        (secondsPerUnit, wantsIntervals) = (settings.Units.Seconds, settings.WantsIntervals);
        flatTimes = FlatTimes.Of(log, operations);
        var byStep = Positions.By(operations, operation => operation.Step);
        var lots = byStep
            .ToDictionary(step => step.Key, step => LotsOf(step.Value))
            .Where(step => step.Value.Count > 0)
            .ToDictionary();
        foreach (var (step, own) in lots)
            TakeOutFixedWork(step, own);

        var exponents = new LotExponents(lots.Where(step => !fixedWork.ContainsKey(step.Key)).ToDictionary());
        shopExponent = exponents.OfShop;
        var steps = lots.ToDictionary(
            step => step.Key,
            step => new StepTimes(step.Value, fixedWork.ContainsKey(step.Key) ? new FittedExponent(1) : exponents.Of(step.Key))
        );
        usual = new UsualScatter(steps.Values.Select(step => step.Scatter));
        products = steps.ToDictionary(
            step => step.Key,
            step => ProductTimes.Of(step.Value, usual.Without(step.Value.Scatter), wantsIntervals)
        );
        Offers =
        [
            .. byStep
                .ToList()
                .AsParallel()
                .AsOrdered()
                .SelectMany(step => OffersOf(step.Key, step.Value, steps.GetValueOrDefault(step.Key))),
        ];
        Services = FittedService.AllOf(hours, settings, usual.ShowsSpread);
    }

    public List<FittedOffer> Offers { get; }

    public List<FittedService> Services { get; }

    /// <summary>
    /// For a step that the log has no time of: any operation's, with the shop's exponent.
    /// One must have a time.
    /// </summary>
    public Offer OfferForUnknownStep => field ??= AnyOperation();

    /// <summary>
    /// The terms for one product, by its number in the log.
    /// They are the offer's own unless products clearly differ.
    /// </summary>
    public Offer OfferFor(FittedOffer offer, int product) =>
        offer.DiffersByProduct && products[offer.Step]?.Next(offer.Service, product) is { } time
            ? (offer with { Time = time }).Offer
            : offer.Offer;

    /// <summary>
    /// Later operations, by whether their time lies between the fitted 5% and 95% quantiles.
    /// Null stands for those that have none.
    /// </summary>
    public ILookup<bool?, LoggedOperation> BackTest(IEnumerable<LoggedOperation> later)
    {
        var offers = Offers.Where(offer => !offer.IsFlat).ToDictionary(offer => (offer.Step, offer.Service));
        var ranges = new Dictionary<(int Step, int Service, int Product), (double Low, double High)>();
        bool? IsInside(LoggedOperation operation)
        {
            if (!IsTimed(operation) || !offers.TryGetValue((operation.Step, operation.Service), out var offer))
                return null;
            var lot = LotOf(operation);
            if (!ranges.TryGetValue((offer.Step, offer.Service, lot.Product), out var range))
            {
                var estimate = OfferFor(offer, lot.Product).Time;
                ranges[(offer.Step, offer.Service, lot.Product)] = range = (estimate.Quantile(0.05), estimate.Quantile(0.95));
            }

            var time = (lot.Time - offer.FixedWork) / Math.Pow(lot.Pieces, offer.LotExponent);
            return range.Low < range.High ? time >= range.Low && time <= range.High : null;
        }

        return later.ToLookup(IsInside);
    }

    private static bool IsTimed(LoggedOperation operation) => operation is { Work: > 0, Quantity: > 0 };

    private Lot LotOf(LoggedOperation operation) =>
        new(
            operation.Service,
            log.ProductOf.GetValueOrDefault(operation.Order, -1),
            operation.Quantity,
            operation.Work / secondsPerUnit
        );

    private List<Lot> LotsOf(List<int> positions) =>
        [
            .. positions
                .Select(position => operations[position])
                .Where(operation => IsTimed(operation) && !flatTimes.ContainsKey((operation.Step, operation.Service)))
                .Select(LotOf),
        ];

    private void TakeOutFixedWork(int step, List<Lot> lots)
    {
        if (FixedParts.Of(lots) is not { } byService)
            return;
        fixedWork[step] = byService;
        for (var index = 0; index < lots.Count; index++)
            lots[index] = lots[index] with { Time = lots[index].Time - byService[lots[index].Service] };
    }

    private IEnumerable<FittedOffer> OffersOf(int step, List<int> positions, StepTimes? times)
    {
        var byService = positions
            .GroupBy(position => operations[position].Service, position => operations[position].Setup)
            .ToList();
        var next = times?.Next(byService.Select(own => own.Key), usual.Without(times.Scatter), usual.ShowsSpread, wantsIntervals);
        var fixedParts = fixedWork.GetValueOrDefault(step);
        foreach (var setups in byService)
        {
            var service = setups.Key;
            var setup = FittedEstimate.Short(setups.Average(seconds => (double)seconds) / secondsPerUnit);
            if (flatTimes.TryGetValue((step, service), out var flat))
            {
                var time = FittedEstimate.Certain(flat / secondsPerUnit, setups.Count());
                yield return new FittedOffer(step, service, time, setup) { IsFlat = true, LotExponent = 0 };
            }
            else if (times is not null && next is not null)
            {
                yield return new FittedOffer(step, service, next[service], setup)
                {
                    LotExponent = times.Exponent,
                    FixedWork = fixedParts?.GetValueOrDefault(service, fixedParts.Values.Average()) ?? 0,
                    IsPooled = next[service].N > times.CountOf(service),
                    DiffersByProduct = products[step]?.Knows(service) ?? false,
                };
            }
        }
    }

    private Offer AnyOperation()
    {
        var all = new LotGroup(operations.Where(IsTimed).Select(LotOf), shopExponent);

        // The level of a new step is as unsure as the mean of the steps that were seen.
        var variance = Math.Max(all.Scatter.Variance, LeastUnknownSpread * LeastUnknownSpread);
        var level = new Measured(Math.Log(all.Mean), variance / Math.Max(1, Offers.DistinctBy(offer => offer.Step).Count()));
        var scatter = new Scatter(variance * all.Times.Count, all.Times.Count);
        var shape = new TimeShape(variance > all.Scatter.Variance ? [] : all.Times, wantsIntervals);
        return new Offer(shape.Next(level, scatter, all.Times.Count).Estimate) { LotExponent = shopExponent };
    }
}
