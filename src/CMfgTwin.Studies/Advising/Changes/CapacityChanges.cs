namespace CMfgTwin.Studies;

/// <summary>More units for a service. They have its hours, its set-ups and its outages.</summary>
internal static class CapacityChanges
{
    /// <summary>
    /// One more unit; and for a pool twice as many too, since one more may not save a single round of its work.
    /// </summary>
    public static IEnumerable<Change> Of(Scenario scenario, Service service) =>
        new[] { 1, service.Capacity }.Distinct().Select(units => Add(scenario, service, units));

    public static Change Doubling(Scenario scenario, IReadOnlyList<Service> services)
    {
        var all = Add(scenario, services[0], services[0].Capacity);
        foreach (var service in services.Skip(1))
        {
            var next = Add(all.Scenario, service, service.Capacity);
            all = all with
            {
                Scenario = next.Scenario,
                Settings = [.. all.Settings, .. next.Settings],
                With = [.. all.With, service.Id],
            };
        }

        return all;
    }

    private static Change Add(Scenario scenario, Service service, int units)
    {
        var larger = service with { Capacity = service.Capacity + units };
        List<string> settings = [$"{SettingText.Item("services", service.Id)}.capacity={SettingText.Number(larger.Capacity)}"];

        // An outage takes all units unless it says otherwise. But a second machine is not broken because the first one is.
        var down = scenario.State.Down.ToArray();
        for (var position = 0; position < down.Length && service.Capacity == 1; position++)
        {
            if (down[position].Service != service.Id || down[position].Unit is not null || down[position].Units is not null)
                continue;
            down[position] = down[position] with { Unit = 1 };
            settings.Add($"state.down[{SettingText.Number(position)}].unit=1");
        }

        var changed = scenario with
        {
            Services = [.. scenario.Services.Select(other => other.Id == service.Id ? larger : other)],
            State = scenario.State with { Down = down },
        };
        return new Change(RemedyKind.Capacity, changed, settings) { Service = service.Id, Units = units };
    }
}
