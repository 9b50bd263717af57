namespace CMfgTwin.Core;

/// <summary>Checks the people and tools that options and offers ask for under "with".</summary>
internal sealed class DemandValidator(Scenario scenario, Faults faults)
{
    private const int MostDemands = 100;

    private readonly Dictionary<string, Service> services = scenario
        .Services.DistinctBy(service => service.Id)
        .ToDictionary(service => service.Id);
    private readonly ILookup<string, Service> byKind = scenario
        .Services.SelectMany(service => service.Offers.Keys, (service, kind) => (service, kind))
        .ToLookup(offer => offer.kind, offer => offer.service);
    private readonly List<(KeyPath Path, string Service, IReadOnlyList<Demand> With)> lists = [];

    private IEnumerable<string> Kinds => byKind.Select(kind => kind.Key);

    /// <summary>The path is that of the option or the offer, and the service is the one that is helped.</summary>
    public void Check(KeyPath terms, string service, IReadOnlyList<Demand> with)
    {
        if (with.Count == 0)
            return;
        var (path, known) = (terms["with"], faults.Found.Count);
        if (with.Count > MostDemands)
        {
            faults.Add(path, $"there are more than {MostDemands} entries. Make a team that works together one service.");
            return;
        }

        foreach (var (index, demand) in with.Index())
            CheckEntry(path.At(index), service, demand);
        if (faults.Found.Count == known)
            CheckUnits(path, service, with);
        lists.Add((path, service, with));
    }

    /// <summary>Whether the helpers of each list can be picked, and are ever open together. All else must be in order.</summary>
    public void CheckCrews()
    {
        if (lists.Count == 0)
            return;
        var network = new Network(scenario);
        foreach (var same in lists.GroupBy(list => (list.Service, list.With), list => list.Path))
        {
            if (FaultOfCrews(network, same.Key.Service, same.Key.With) is not { } fault)
                continue;
            foreach (var path in same)
                faults.Add(path, fault);
        }
    }

    private static FormattableString? FaultOfCrews(Network network, string service, IReadOnlyList<Demand> with)
    {
        var number = network.ServiceNumbers[service];
        var choices = network.Crews.ChoicesOf(number, with);
        if (choices.Count == 0)
            return $"each entry holds a unit of its own, and too few can meet them all at once. Add a service, or capacity.";
        if (choices.Count > Crews.MostPerOption)
        {
            const string Fix = "Make those that are alike one service with a capacity.";
            return $"there are more than {Crews.MostPerOption} ways to pick these helpers. {Fix}";
        }

        if (network.Crews.Of(number, with).Length > 0)
            return null;
        var helpers = string.Join(" and ", choices[0].Select(helper => network.Services[helper.Service].Id).Distinct());
        var others = choices.Count > 1 ? ", nor do those of any other choice of helpers" : "";
        return $"the shifts of {service} and {helpers} never meet{others}. Give them hours in which all are open.";
    }

    private void CheckEntry(KeyPath path, string helped, Demand demand)
    {
        switch (demand)
        {
            case { Service: null, Needs: null }:
                faults.Add(path["service"], $"the entry names nobody. Give it a service, or under \"needs\" a kind of work.");
                break;
            case { Service: not null, Needs: not null }:
                faults.Add(path["needs"], $"the entry has both \"service\" and \"needs\". Keep one of the two.");
                break;
            case { Service: { } id }:
                CheckNamed(path, helped, id);
                break;
            case { Needs: { } kind }:
                CheckSkill(path["needs"], helped, kind);
                break;
        }
    }

    private void CheckNamed(KeyPath path, string helped, string id)
    {
        if (!services.TryGetValue(id, out var helper))
        {
            if (byKind.Contains(id))
                faults.Add(path, $"\"{id}\" is a kind of work, not a service. Write {{ needs: {id} }}, or in a table: any {id}.");
            else
                faults.Unknown(path, "service", id, services.Keys.Where(other => other != helped));
        }
        else if (id == helped)
        {
            faults.Add(path, $"{id} does the step itself, and so cannot help with it. Name another service.");
        }
        else if (helper.Batch is not null)
        {
            faults.Add(path, $"{id} works in batches, and so cannot help another service. Give it a capacity in place of batch.");
        }
    }

    private void CheckSkill(KeyPath path, string helped, string kind)
    {
        var fix = $"Give a service offers: {{ {kind}: {{}} }}.";
        if (!byKind.Contains(kind) && services.ContainsKey(kind))
        {
            faults.Add(path, $"\"{kind}\" is a service, not a kind of work. Name it alone, as in with: [{kind}].");
        }
        else if (!byKind.Contains(kind))
        {
            var meant = Suggestion.Nearest(kind, Kinds);
            faults.Add(path, $"no service offers \"{kind}\". {(meant is null ? fix : $"Did you mean \"{meant}\"?")}");
        }
        else if (UnitsWith(kind, helped) == 0)
        {
            var only = byKind[kind].First().Id;
            var reason = only == helped ? "does the step itself" : "works in batches";
            faults.Add(path, $"no service can help with \"{kind}\": {only} offers it, but {reason}. {fix}");
        }
    }

    /// <summary>Entries that name the same service, or the same kind, each need a unit.</summary>
    private void CheckUnits(KeyPath path, string helped, IReadOnlyList<Demand> with)
    {
        var hasSetups = services.GetValueOrDefault(helped)?.Setups.Count > 0;
        var counts = with.Where(demand => hasSetups || !demand.IsForSetup).CountBy(demand => (demand.Service, demand.Needs));
        foreach (var ((id, kind), count) in counts.Where(entry => entry.Value > 1))
        {
            if (id is not null && services[id].Capacity is var capacity && count > capacity)
                faults.Add(path, $"it holds {count} units of {id} at once, but {id} has {capacity}. Raise its capacity.");
            if (kind is not null && UnitsWith(kind, helped) is var units && count > units)
                faults.Add(path, $"it holds {count} units that offer \"{kind}\" at once, but the shop has {units}. Add more.");
        }
    }

    private long UnitsWith(string kind, string helped) =>
        byKind[kind].Where(service => service.Id != helped && service.Batch is null).Sum(service => (long)service.Capacity);
}
