namespace CMfgTwin.Core;

/// <summary>Checks the listed routes, and that there is one for every trip that some plan would need.</summary>
internal sealed class RouteValidator
{
    private static readonly KeyPath Path = KeyPath.Root["logistics"];

    private readonly Logistics logistics;
    private readonly Faults faults;
    private readonly HashSet<string> providers;
    private readonly HashSet<string> located;
    private readonly HashSet<(string From, string To)> settled = [];

    public RouteValidator(Scenario scenario, Logistics logistics, Faults faults)
    {
        var services = scenario.Services;
        located = logistics.Speed is null
            ? []
            : [.. scenario.Providers.Where(provider => provider.Position is not null).Select(provider => provider.Id)];
        (this.logistics, this.faults) = (logistics, faults);
        providers = [.. services.Select(service => service.Place)];
        faults.Time(Path["default"]["time"], logistics.Default?.Time);
        CheckDistances(scenario.Providers);
        foreach (var (index, route) in logistics.Routes.Index())
        {
            var path = Path["routes"].At(index);
            faults.Time(path["time"], route.Trip.Time);
            CheckEnd(path["from"], route.From, services);
            CheckEnd(path["to"], route.To, services);
            if (route.From == route.To && route.Trip is not { Time.High: 0, Cost.High: 0 })
            {
                faults.Add(
                    path["to"],
                    $"the route starts and ends at \"{route.To}\", but transport within a provider is free. Remove it."
                );
            }
            else if (!settled.Add((route.From, route.To)))
            {
                faults.Add(path, $"there is another route from \"{route.From}\" to \"{route.To}\". Remove one.");
            }
        }

        if (logistics.Origin is { } origin)
            CheckEnd(Path["origin"], origin, services);
        if (logistics.Destination is { } destination)
            CheckEnd(Path["destination"], destination, services);
    }

    public void CheckNeeded(StepLayout layout, Func<Step, KeyPath> pathOf, Func<Step, string[]> placesOf)
    {
        if (logistics.Default is not null)
            return;
        string[] PlacesAt(int step, string? outside) =>
            step != Link.Outside ? placesOf(layout.Steps[step].Step)
            : outside is null ? []
            : [outside];
        foreach (var link in layout.Links)
        {
            Require(
                PlacesAt(link.From, logistics.Origin),
                PlacesAt(link.To, logistics.Destination),
                pathOf(layout.Steps[link.To == Link.Outside ? link.From : link.To].Step)
            );
        }
    }

    private void CheckDistances(IEnumerable<Provider> all)
    {
        faults.Positive(Path["speed"], logistics.Speed);
        faults.Amount(Path["cost_per_distance"], logistics.CostPerDistance);
        var reach = 2 * all.Select(provider => provider.Position is var (x, y) ? double.Hypot(x, y) : 0).DefaultIfEmpty().Max();
        if (logistics is { Speed: null, CostPerDistance: > 0 })
        {
            faults.Add(Path["speed"], $"a price per distance needs a speed too. Add it, in distance per time unit.");
        }
        else if (logistics.Speed is not null && located.Count < 2)
        {
            faults.Add(
                Path["speed"],
                $"a speed needs coordinates. List them as providers: [{{ id: north, position: [0, 40] }}]."
            );
        }
        else if (
            logistics.Speed > 0
            && (reach / logistics.Speed > Faults.LongestTime || reach * logistics.CostPerDistance > Estimate.Largest)
        )
        {
            faults.Add(Path["speed"], $"trips over such distances would take or cost too much. Check the units.");
        }
    }

    // Any other name is a place such as a depot. A service's name would pass for one, and never be used.
    private void CheckEnd(KeyPath path, string place, IReadOnlyList<Service> services)
    {
        if (!providers.Contains(place) && services.FirstOrDefault(service => service.Id == place) is { } service)
            faults.Add(path, $"\"{place}\" is a service, but parts travel between providers. Did you mean \"{service.Place}\"?");
    }

    private void Require(string[] sources, string[] targets, KeyPath step)
    {
        foreach (var from in sources)
        {
            foreach (
                var to in targets.Where(to =>
                    to != from
                    && !(located.Contains(from) && located.Contains(to))
                    && !settled.Contains((to, from))
                    && settled.Add((from, to))
                )
            )
            {
                faults.Add(Path["routes"], $"no route from \"{from}\" to \"{to}\", which {step} may need. {Fix(from, to)}");
            }
        }
    }

    private string Fix(string from, string to)
    {
        if (logistics.Speed is not null)
            return $"Give \"{(located.Contains(from) ? to : from)}\" a position under providers, or add the route.";
        var strays = logistics
            .Routes.SelectMany(route => new[] { route.From, route.To })
            .Where(place => !providers.Contains(place) && place != logistics.Origin && place != logistics.Destination);
        return (Suggestion.Nearest(from, strays) ?? Suggestion.Nearest(to, strays)) is { } stray
            ? $"Is \"{stray}\" misspelt? Otherwise add the route, or a logistics.default."
            : "Add the route, or a logistics.default.";
    }
}
