namespace CMfgTwin.Studies;

/// <summary>A scenario's services: those of the fit, with an offer for each step that the log gives no time of.</summary>
internal sealed class FittedServices
{
    /// <summary>
    /// Nothing tells of a queue where the log has no time, so those services have room for so many steps at once.
    /// </summary>
    private const int Roomy = 100;

    private readonly ShopHistory history;
    private readonly ShopFit fit;
    private readonly Dictionary<string, Dictionary<string, Offer>> offers = [];
    private readonly Dictionary<int, string> firstService = [];

    public FittedServices(LearntShop shop)
    {
        (history, fit) = (shop.History, shop.Machines);
        var log = history.Log;
        foreach (var offer in fit.Offers)
            Add(offer.Step, log.Services[offer.Service], offer.Offer);

        var timed = firstService.Keys.ToHashSet();
        foreach (var scan in log.Scans.Where(scan => !timed.Contains(scan.Step)))
            Add(scan.Step, log.Services[scan.Service], new Offer(0));

        var standIn = FreeName.Of("unknown", Enumerable.Range(0, log.Services.Count).Select(service => log.Services[service]));
        var seenOn = history.Operations.DistinctBy(operation => operation.Step).ToDictionary(operation => operation.Step);
        Untimed = [.. Enumerable.Range(0, log.Steps.Count).Where(step => !firstService.ContainsKey(step))];
        foreach (var step in Untimed)
            Add(step, seenOn.TryGetValue(step, out var seen) ? log.Services[seen.Service] : standIn, fit.OfferForUnknownStep);
    }

    /// <summary>The kinds of step that get the time of any step, since the log has none of their own.</summary>
    public IReadOnlyList<int> Untimed { get; }

    /// <summary>The service's id if it offers the step, and otherwise that of one that does.</summary>
    public string IdFor(int step, int service)
    {
        var id = history.Log.Services[service];
        return offers.GetValueOrDefault(id)?.ContainsKey(history.Log.Steps[step]) == true ? id : firstService[step];
    }

    public List<Service> Services()
    {
        var services = fit.Services.ConvertAll(service => new Service(history.Log.Services[service.Service])
        {
            Capacity = service.Capacity,
            Calendars = history.Hours.CalendarIdsOf(service.Service),
            Offers = offers.GetValueOrDefault(history.Log.Services[service.Service], []),
        });
        var others = offers.Keys.Except(services.Select(service => service.Id));
        return [.. services, .. others.Select(id => new Service(id) { Capacity = Roomy, Offers = offers[id] })];
    }

    public List<Outage> Outages() =>
        [
            .. fit
                .Services.Where(service => service.Repair is not null)
                .Select(service => new Outage(history.Log.Services[service.Service], new Timing())
                {
                    EveryBusy = Estimate.Exponential(service.BusyBetweenFailures),
                    Duration = service.Repair?.Estimate,
                }),
        ];

    private void Add(int step, string service, Offer offer)
    {
        offers.TryAdd(service, []);
        offers[service][history.Log.Steps[step]] = offer;
        firstService.TryAdd(step, service);
    }
}
