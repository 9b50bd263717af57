namespace CMfgTwin.Core;

/// <summary>
/// The hours of a shop's services, alone or with helpers. Equal hours are one object, since searches are quickest between those.
/// </summary>
internal sealed class SharedHours(Scenario scenario)
{
    private readonly Dictionary<string, OpenHours> known = [];

    /// <summary>Whether any of the hours that it gave run out.</summary>
    public bool RunOut { get; private set; }

    /// <summary>The hours are null round the clock. The longest stretch is 0 if the services are never open together.</summary>
    public (OpenHours? Hours, double LongestStretch) Of(Service service, params Service[] helpers)
    {
        var names = helpers.Append(service).Where(one => one.Calendars.Count + one.Maintenance.Count > 0).Select(NameOf);
        if (!names.Any())
            return (null, Ticks.Never);
        var time = new WorkingTime(scenario, service, helpers);
        if (helpers.Length > 0 && time.LongestStretch == 0)
            return (null, 0);

        var key = FormattableString.Invariant(
            $"{time.OutlastedAt}\n\n{string.Join("\n\n", names.Distinct().Order(StringComparer.Ordinal))}"
        );
        if (!known.TryGetValue(key, out var hours))
            known[key] = hours = new OpenHours(time);
        RunOut |= time.OutlastedAt < Ticks.Never;
        return (hours, time.LongestStretch);
    }

    private static string NameOf(Service service) =>
        service.Maintenance.Count > 0 ? $"\t{service.Id}" : string.Join('\n', service.Calendars.Order(StringComparer.Ordinal));
}
