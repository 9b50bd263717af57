namespace CMfgTwin.Studies;

/// <summary>The units that the log shows no more of, each with the end of its last row.</summary>
internal sealed class FreeUnits
{
    private readonly Dictionary<ServiceTimeline, List<double>> free = [];

    /// <summary>A step that is half done keeps its unit.</summary>
    public FreeUnits(IEnumerable<WaitingOrder> orders)
    {
        foreach (var waiting in orders.Where(waiting => waiting.Order.HalfDone > 0))
        {
            var held = waiting.Order.Visits[^waiting.Order.HalfDone].LastService;
            foreach (var unit in Of(waiting.Wait.Next[0].Services.Where(service => service.Service == held)).Take(1).ToList())
                Take(unit);
        }
    }

    public IEnumerable<(ServiceTimeline Service, double Since)> Of(IEnumerable<ServiceTimeline> services) =>
        services.SelectMany(service => UnitsOf(service).Select(since => (service, since)));

    public void Take((ServiceTimeline Service, double Since) unit) => UnitsOf(unit.Service).Remove(unit.Since);

    private List<double> UnitsOf(ServiceTimeline service) =>
        free.GetValueOrDefault(service) ?? (free[service] = [.. service.UnitsFreeSince]);
}
