namespace CMfgTwin.Simulation;

/// <summary>An outage of the scenario, as it stands at the start.</summary>
internal sealed record KeyedOutage(Outage Terms, Rhythm Rhythm);

/// <summary>For each unit, the outages that can take it down.</summary>
internal sealed class OutageTable
{
    private readonly Network network;
    private readonly HashSet<int> servicesFailingInPart = [];
    private readonly int[] entriesOfService;

    public OutageTable(ShopState state)
    {
        network = state.Model.Network;
        SparesPausedWork = state.Model.Scenario.Conventions.OutagesSparePausedWork;
        entriesOfService = new int[network.Services.Length];
        ToCome = Array.ConvertAll(state.Units, _ => new List<KeyedOutage>());
        GoingOn = Array.ConvertAll(state.Units, _ => new List<KeyedDowntime>());
        var keys = new OutageKeys();
        var goingOn = KeyedDowntime.AllOf(state, keys);
        foreach (var (source, outage) in state.Model.Scenario.Disruptions.Outages.Index())
        {
            if (outage.EveryBusy is null)
                AddTimed(new KeyedOutage(outage, Rhythm.OfOutages(state, source, keys.TakeForTimed(outage), goingOn)));
            else
                AddWear(state, source, outage, keys);
        }

        Array.ForEach(goingOn, AddOngoing);
    }

    public List<KeyedOutage>[] ToCome { get; }

    public List<KeyedDowntime>[] GoingOn { get; }

    /// <inheritdoc cref="Conventions.OutagesSparePausedWork"/>
    public bool SparesPausedWork { get; }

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

    private IEnumerable<int> UnitsOf(int service) =>
        Enumerable.Range(network.LaneOf(service).FirstUnit, network.Services[service].Capacity);

    private void AddTimed(KeyedOutage outage)
    {
        foreach (var service in network.ServicesHitBy(outage.Terms))
        {
            entriesOfService[service]++;
            if (outage.Terms.Units < network.Services[service].Capacity)
                servicesFailingInPart.Add(service);
            foreach (var unit in UnitsOf(service).TakeLast(outage.Terms.Units ?? int.MaxValue))
                ToCome[unit].Add(outage);
        }
    }

    private void AddWear(ShopState state, int source, Outage outage, OutageKeys keys)
    {
        foreach (var service in network.ServicesHitBy(outage))
        {
            entriesOfService[service]++;
            foreach (var unit in UnitsOf(service))
            {
                var key = keys.TakeForWear(network.Services[service].Id);
                ToCome[unit].Add(new KeyedOutage(outage, Rhythm.OfWear(state, source, state.Units[unit], key)));
            }
        }
    }

    private void AddOngoing(KeyedDowntime ongoing)
    {
        entriesOfService[ongoing.Downtime.Service]++;
        foreach (var unit in ongoing.Downtime.Units)
            GoingOn[unit].Add(ongoing);
    }
}
