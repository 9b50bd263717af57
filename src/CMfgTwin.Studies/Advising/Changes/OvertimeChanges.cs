using Window = (double From, double To);

namespace CMfgTwin.Studies;

/// <summary>Extra hours for one service. They get a calendar of their own, since its other calendars may be shared.</summary>
/// <param name="scenario">As it is stated.</param>
/// <param name="workload">Of its plan.</param>
/// <param name="hours">Those that the user offers.</param>
/// <param name="days">Days that the user offers, for each service's usual hours. Without either, it picks hours.</param>
internal sealed class OvertimeChanges(
    Scenario scenario,
    Workload workload,
    IReadOnlyList<Stretch> hours,
    IReadOnlyList<Stretch> days
)
{
    /// <summary>A week's evenings, or a weekend.</summary>
    private const int MostEvenings = 5;
    private const int MostClosedDays = 2;

    /// <summary>Whether one evening, two, and one closed day are tried too. In a large shop that would tell nothing.</summary>
    public bool TriesFewer { get; init; }

    /// <summary>
    /// The fewest hours first. Where it cannot work without helpers, each is also tried with those staying too.
    /// </summary>
    /// <param name="service">That is to work longer.</param>
    /// <param name="family">The orders to be helped, or null for the whole shop.</param>
    public IEnumerable<Change> Of(Service service, IReadOnlySet<string>? family)
    {
        var visits = workload.At(service).ToList();
        if (service.Calendars.Count == 0 || visits.Count == 0)
            yield break;
        var helpers = scenario
            .Services.Where(helper => helper.Calendars.Count > 0 && visits.Exists(visit => visit.Helpers.Contains(helper.Id)))
            .ToList();
        var choices = hours.Count + days.Count > 0 ? [Offered(service)] : ThatMatter(service, visits, family);
        foreach (var windows in choices.Where(windows => windows.Count > 0).OrderBy(each => each.Sum(one => one.To - one.From)))
        {
            Stretch[] extra = [.. windows.Select(window => new Stretch(Ticks.ToUnits(window.From), Ticks.ToUnits(window.To)))];
            yield return Add([service], extra);
            if (helpers.Count > 0)
                yield return Add([service, .. helpers], extra);
        }
    }

    private static Window InTicks(Stretch stretch) => (Ticks.From(stretch.From), Ticks.From(stretch.To));

    private List<Window> Offered(Service service)
    {
        var closed = new ClosedHours(scenario, service, until: Ticks.From(hours.Concat(days).Max(stretch => stretch.To)));
        return Stretches.Unite([.. closed.Within(hours.Select(InTicks)), .. closed.UsualWithin(days.Select(InTicks))]);
    }

    /// <summary>The next closed days, and the next evenings, in which work waits for the service.</summary>
    private List<List<Window>> ThatMatter(Service service, List<Visit> visits, IReadOnlySet<string>? family)
    {
        var ofFamily = visits.FindAll(visit => family?.Contains(visit.Order) == true);
        var until = (ofFamily.Count > 0 ? ofFamily : visits).Max(visit => visit.LatestEnd);

        // Hours from before the queue in which the order stands had formed do nothing for it.
        var from = ofFamily.Count > 0 ? StartOfQueue(visits, ofFamily.Min(visit => visit.Ready)) : 0;
        bool Matters(Window window) =>
            window.To > from
            && window.From < until
            && visits.Exists(visit => visit.Ready < window.To && visit.LatestEnd > window.From);

        var closed = new ClosedHours(scenario, service, until);
        var closedDays = closed.ClosedDays.Where(Matters).ToList();
        List<Window> FirstClosed(int count)
        {
            var first = closedDays.Take(1).Select(day => (day.From, day.From + count * closed.TicksPerDay));
            return Stretches.Common([closedDays, [.. first]]);
        }

        var evenings = closed.Evenings.Where(Matters).Take(MostEvenings).ToList();
        List<List<Window>> choices = [FirstClosed(MostClosedDays), evenings];
        if (TriesFewer)
            choices.AddRange(FirstClosed(1), [.. evenings.Take(1)], [.. evenings.Take(2)]);
        return [.. choices.DistinctBy(windows => string.Join(' ', windows))];
    }

    /// <summary>Since when, before an instant, the service has had work without a pause.</summary>
    private static double StartOfQueue(List<Visit> visits, double instant)
    {
        var busy = Stretches.Unite(visits.Select(visit => (visit.Ready, visit.LatestEnd)));
        return busy.Where(stretch => stretch.To > instant).Select(stretch => stretch.From).DefaultIfEmpty(instant).First();
    }

    private Change Add(List<Service> services, Stretch[] extra)
    {
        var id = "overtime-" + services[0].Id;
        while (scenario.Calendars.Any(calendar => calendar.Id == id))
            id += "-more";
        var longer = services.ToDictionary(one => one.Id, one => one with { Calendars = [.. one.Calendars, id] });
        var changed = scenario with
        {
            Calendars = [.. scenario.Calendars, new ShiftCalendar(id, []) { Extra = extra }],
            Services = [.. scenario.Services.Select(service => longer.GetValueOrDefault(service.Id, service))],
        };

        string Text(Stretch stretch) =>
            $"{{from: {SettingText.Instant(scenario, stretch.From)}, to: {SettingText.Instant(scenario, stretch.To)}}}";
        string CalendarsOf(Service service) => string.Join(", ", longer[service.Id].Calendars.Select(SettingText.Name));
        string[] settings =
        [
            $"calendars[+]={{id: {SettingText.Name(id)}, extra: [{string.Join(", ", extra.Select(Text))}]}}",
            .. services.Select(service => $"{SettingText.Item("services", service.Id)}.calendar=[{CalendarsOf(service)}]"),
        ];
        return new Change(RemedyKind.Overtime, changed, settings)
        {
            Service = services[0].Id,
            With = [.. services.Skip(1).Select(service => service.Id)],
            Hours = extra,
        };
    }
}
