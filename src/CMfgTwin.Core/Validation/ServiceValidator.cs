namespace CMfgTwin.Core;

/// <summary>Checks the services, their providers and their calendars.</summary>
internal static class ServiceValidator
{
    public const int MostUnits = 1000;

    private static readonly KeyPath Root = KeyPath.Root;

    public static void Check(Scenario scenario, DemandValidator demands, Faults faults)
    {
        var ids = new HashSet<string>();
        var calendars = CheckCalendars(scenario, faults);
        if (scenario.Services.Count == 0)
            faults.Add(Root["services"], $"there are no services. List at least one.");
        foreach (var (index, service) in scenario.Services.Index())
        {
            var path = Root["services"].At(index, service.Id);
            faults.Id(path["id"], "service", service.Id, ids);
            faults.Amount(path["load"], service.Load);
            faults.Positive(path["available"], service.Available);
            faults.Count(path["capacity"], service.Capacity, MostUnits);
            faults.Positive(path["batch"], service.Batch);
            foreach (var (kind, offer) in service.Offers)
            {
                faults.Offer(path["offers"][kind], offer);
                demands.Check(path["offers"][kind], service.Id, offer.With);
            }

            foreach (var calendar in service.Calendars.Where(calendar => !calendars.Contains(calendar)))
                faults.Unknown(path["calendar"], "calendar", calendar, calendars);
            CheckStretches(path["maintenance"], "maintenance", service.Maintenance, scenario, faults);
            faults.Attributes(path["attributes"], service.Attributes);
            CheckSetups(path["setups"], service, faults);
        }

        CheckProviders(scenario, faults);
    }

    private static void CheckSetups(KeyPath list, Service service, Faults faults)
    {
        var changes = new HashSet<(string, string?, string?, SetupDirection?)>();
        foreach (var (index, setup) in service.Setups.Index())
        {
            var path = list.At(index);
            var (from, to) = (AttributeValues.Plain(setup.Key, setup.From), AttributeValues.Plain(setup.Key, setup.To));
            faults.Time(path["time"], setup.Time);
            if (setup.Attribute is { } attribute && string.IsNullOrWhiteSpace(attribute))
                faults.Add(path["attribute"], $"the name is empty. Name an attribute, or leave the key out for the family.");
            else if (setup is { Direction: not null, Attribute: null })
                faults.Add(path["direction"], $"a family goes neither up nor down. Name an attribute, such as attribute: width.");
            else if (setup.Direction is not null && (from ?? to) is not null)
                faults.Add(path["direction"], $"a direction stands in place of from and to. Keep one or the other.");
            else if (!changes.Add((setup.Key, from, to, setup.Direction)))
                faults.Add(path, $"there is another set-up {InWords(setup)}. Remove one.");
        }
    }

    private static string InWords(Setup setup)
    {
        if (setup.Direction is { } direction)
            return $"for {setup.Attribute} going {direction.Name()}";
        var any = $"any {setup.Attribute ?? "family"}";
        return $"from {setup.From ?? any} to {setup.To ?? any}";
    }

    private static void CheckStretches(KeyPath list, string what, IEnumerable<Stretch> items, Scenario scenario, Faults faults)
    {
        var hint =
            scenario.Start is null || scenario.Conventions.RangesIncludeLastDay
                ? ""
                : " A day alone means its 00:00, so a whole day ends on the next, "
                    + "unless conventions.ranges_include_last_day is true.";
        foreach (var (position, (from, to)) in items.Index())
        {
            faults.Instant(list.At(position)["from"], from, scenario);
            if (to != double.PositiveInfinity || list.Key != "maintenance")
                faults.Instant(list.At(position)["to"], to, scenario);
            if (to <= from)
                faults.Add(list.At(position)["to"], $"the {what} ends at {to}, which is not after its start at {from}.{hint}");
        }
    }

    private static void CheckZone(KeyPath path, string? zone, Scenario scenario, Faults faults)
    {
        if (zone is not null && !Dates.IsZone(zone))
        {
            faults.Add(
                path,
                $"no time zone \"{zone}\". {(Suggestion.Nearest(zone, Dates.ZoneNames) is { } near ? $"Did you mean \"{near}\"?" : "Use a name such as Europe/Berlin or Asia/Shanghai.")}"
            );
        }
        else if (zone is not null && scenario.Start is null)
        {
            faults.Add(
                path.Parent == Root ? Root["start"] : path,
                $"a time zone needs a start. Add it, such as start: 2026-03-02T08:00."
            );
        }
    }

    private static HashSet<string> CheckCalendars(Scenario scenario, Faults faults)
    {
        CheckZone(Root["time_zone"], scenario.TimeZone, scenario, faults);
        var ids = new HashSet<string>();
        foreach (var (index, calendar) in scenario.Calendars.Index())
        {
            var path = Root["calendars"].At(index, calendar.Id);
            faults.Id(path["id"], "calendar", calendar.Id, ids);
            CheckZone(path["time_zone"], calendar.TimeZone, scenario, faults);
            CheckStretches(path["extra"], "extra time", calendar.Extra, scenario, faults);
            if (calendar.Extra.Count == 0 && calendar.Shifts.All(shift => shift.Days.Count == 0))
            {
                faults.Add(
                    path["shifts"],
                    $"the calendar has no working time. List a shift, such as {{ days: [mon, tue], from: \"08:00\", to: \"16:00\" }}."
                );
            }

            if (calendar.Closed.Count > 0 && scenario.Start is null)
            {
                faults.Add(
                    path["closed"],
                    $"closed days need the date at which the scenario starts. Add it, such as start: 2026-03-02T08:00."
                );
            }

            foreach (var (position, shift) in calendar.Shifts.Index())
            {
                if (
                    shift.From < TimeSpan.Zero
                    || shift.From >= TimeSpan.FromDays(1)
                    || shift.To < TimeSpan.Zero
                    || shift.To > TimeSpan.FromDays(1)
                )
                {
                    faults.Add(path["shifts"].At(position), $"a shift starts from 00:00 to 23:59, and ends by 24:00.");
                }
                else if (shift.From == shift.To)
                {
                    faults.Add(
                        path["shifts"].At(position)["to"],
                        $"the shift ends when it starts, and so has no working time. For the whole day write 00:00 to 24:00."
                    );
                }
            }
        }

        return ids;
    }

    private static void CheckProviders(Scenario scenario, Faults faults)
    {
        var (ids, logistics) = (new HashSet<string>(), scenario.Logistics);
        var places = scenario
            .Services.Select(service => service.Place)
            .Append(logistics?.Origin)
            .Append(logistics?.Destination)
            .OfType<string>()
            .ToHashSet();
        foreach (var (index, provider) in scenario.Providers.Index())
        {
            var path = Root["providers"].At(index, provider.Id);
            faults.Id(path["id"], "provider", provider.Id, ids);
            faults.Share(path["correlation"], provider.Correlation);
            if (!places.Contains(provider.Id))
                faults.Unknown(path["id"], "service at a provider", provider.Id, places);
            if (provider.Position is var (x, y) && !double.IsFinite(x + y))
                faults.Add(path["position"], $"the coordinates are not finite numbers.");
        }
    }
}
