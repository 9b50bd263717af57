namespace CMfgTwin.Core;

/// <summary>An outage that is over is like maintenance in the past, and maintenance that never ends is like an outage.</summary>
internal static class StatedStops
{
    /// <summary>The very same scenario if it has neither.</summary>
    public static Scenario Complete(Scenario scenario)
    {
        var (now, down) = (scenario.State.Now, scenario.State.Down.ToList());
        Service Completed(Service service)
        {
            var endless = service.Maintenance.Where(stop => stop.To == double.PositiveInfinity && stop.From <= now).ToList();
            var over = RepairsOf(service, scenario.State).Except(service.Maintenance).ToList();
            if (endless.Count > 0)
                down.Add(new PastOutage(service.Id) { Since = endless.Min(stop => stop.From) });
            return endless.Count + over.Count == 0
                ? service
                : service with { Maintenance = [.. service.Maintenance.Except(endless), .. over] };
        }

        Service[] services = [.. scenario.Services.Select(Completed)];
        return services.SequenceEqual(scenario.Services, ReferenceEqualityComparer.Instance)
            ? scenario
            : scenario with { Services = services, State = scenario.State with { Down = down } };
    }

    /// <summary>The outages of a whole service that are over. They matter only to work that is timed by its start.</summary>
    private static IEnumerable<Stretch> RepairsOf(Service service, StartingState state)
    {
        var timed = state.Running.Concat(state.SettingUp).Where(work => work.Service == service.Id && work.Done is null);
        foreach (var outage in state.Down.Where(outage => outage.Service == service.Id && outage.IsOverBy(state.Now)))
        {
            var isWhole = (outage.Unit is null ? outage.Units ?? service.Capacity : 1) == service.Capacity;
            var end = outage.Until?.Nominal ?? state.Now;
            if (isWhole && outage.Since is { } since && since < end && timed.Any(work => work.Start < end))
                yield return new Stretch(since, end);
        }
    }
}
