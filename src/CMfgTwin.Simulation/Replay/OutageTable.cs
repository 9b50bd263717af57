namespace CMfgTwin.Simulation;

/// <summary>An outage of the scenario, with the name of its draws.</summary>
internal sealed record KeyedOutage(Outage Terms, ulong Key);

/// <summary>An outage that is going on at the start, with the name of its draw.</summary>
internal sealed record KeyedDowntime(Downtime Downtime, ulong Key);

/// <summary>For each unit, the outages that can take it down.</summary>
internal sealed class OutageTable
{
    private readonly Network network;
    private readonly HashSet<int> servicesFailingInPart = [];
    private readonly int[] entriesOfService;

    public OutageTable(ShopState state)
    {
        network = state.Model.Network;
        entriesOfService = new int[network.Services.Length];
        ToCome = Array.ConvertAll(state.Units, _ => new List<KeyedOutage>());
        GoingOn = Array.ConvertAll(state.Units, _ => new List<KeyedDowntime>());
        var keys = new OutageKeys();
        foreach (var outage in state.Model.Scenario.Disruptions.Outages)
        {
            if (outage.EveryBusy is null)
                AddTimed(new KeyedOutage(outage, keys.TakeForTimed(outage)));
            else
                AddWear(outage, keys);
        }

        foreach (var downtime in state.Outages)
            AddOngoing(downtime, keys);
    }

    public List<KeyedOutage>[] ToCome { get; }

    public List<KeyedDowntime>[] GoingOn { get; }

    public bool IsEmpty => !entriesOfService.Any(entries => entries > 0);

    public bool Strikes(int unit) => ToCome[unit].Count + GoingOn[unit].Count > 0;

    /// <summary>Whether it tells all that a lane's work depends on, so that its steps can be timed one after another.</summary>
    public bool Foretells(Lane lane)
    {
        // An outage of some units takes those that are up first, so which it takes depends on the other outages.
        if (servicesFailingInPart.Contains(lane.Service) && entriesOfService[lane.Service] > 1)
            return false;

        // Where the units of a pool fail apart, a later step can take the unit that an earlier one would have needed.
        return Enumerable
            .Range(lane.FirstUnit + 1, lane.UnitCount - 1)
            .All(unit => ToCome[unit].SequenceEqual(ToCome[unit - 1]) && GoingOn[unit].SequenceEqual(GoingOn[unit - 1]));
    }

    private IEnumerable<int> ServicesOf(Outage outage) =>
        outage.Service is { } id
            ? [network.ServiceNumbers[id]]
            : Enumerable.Range(0, network.Services.Length).Where(service => network.Services[service].Place == outage.Provider);

    private IEnumerable<int> UnitsOf(int service) =>
        Enumerable.Range(network.LaneOf(service).FirstUnit, network.Services[service].Capacity);

    private void AddTimed(KeyedOutage outage)
    {
        foreach (var service in ServicesOf(outage.Terms))
        {
            entriesOfService[service]++;
            if (outage.Terms.Units < network.Services[service].Capacity)
                servicesFailingInPart.Add(service);
            foreach (var unit in UnitsOf(service).TakeLast(outage.Terms.Units ?? int.MaxValue))
                ToCome[unit].Add(outage);
        }
    }

    private void AddWear(Outage outage, OutageKeys keys)
    {
        foreach (var service in ServicesOf(outage))
        {
            entriesOfService[service]++;
            foreach (var unit in UnitsOf(service))
                ToCome[unit].Add(new KeyedOutage(outage, keys.TakeForWear(network.Services[service].Id)));
        }
    }

    private void AddOngoing(Downtime downtime, OutageKeys keys)
    {
        entriesOfService[downtime.Service]++;
        var key = downtime.Duration is null ? 0 : keys.TakeForOngoing(network.Services[downtime.Service].Id);
        foreach (var unit in downtime.Units)
            GoingOn[unit].Add(new KeyedDowntime(downtime, key));
    }
}
