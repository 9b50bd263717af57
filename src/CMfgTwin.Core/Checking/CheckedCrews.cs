namespace CMfgTwin.Core;

/// <summary>Who may help with an operation, and the hours that its service and its helpers have in common.</summary>
internal sealed class CheckedCrews(Scenario scenario)
{
    private readonly Dictionary<string, (Service Service, CheckedHours Hours)> services = scenario.Services.ToDictionary(
        service => service.Id,
        service => (service, new CheckedHours(scenario, service))
    );
    private readonly Dictionary<IReadOnlyList<string>, CheckedHours> jointHours = [];
    private readonly Dictionary<(string Service, IReadOnlyList<Demand> Demands), List<Service[]>> choices = [];

    /// <summary>As in "anna and someone for setting".</summary>
    public static string InWords(IEnumerable<Demand> demands) =>
        string.Join(" and ", demands.Select(demand => demand.Service ?? $"someone for {demand.Needs}").DefaultIfEmpty("nobody"));

    public Service ServiceNamed(string id) => services[id].Service;

    public CheckedHours HoursOf(Service service) => services[service.Id].Hours;

    public CheckedHours HoursOf(Service service, IEnumerable<Service> helpers)
    {
        if (!helpers.Any())
            return HoursOf(service);
        var ids = ValueList<string>.Of([service.Id, .. helpers.Select(helper => helper.Id)]);
        return jointHours.GetValueOrDefault(ids) ?? (jointHours[ids] = HoursOf(service).With(helpers.Select(HoursOf)));
    }

    /// <summary>Those of a set-up, which the helpers of the work attend too.</summary>
    public CheckedHours SetupHoursOf(CheckedWork work, Service[] setupCrew) =>
        HoursOf(work.Service, work.Services.Skip(1).Concat(setupCrew));

    /// <summary>The ids of an option's service, and of all that could help with it.</summary>
    public IEnumerable<string> AllFor(Option option) =>
        scenario
            .Services.Where(helper => option.Offer.With.Any(demand => MayHelp(helper, ServiceNamed(option.Service), demand)))
            .Select(helper => helper.Id)
            .Prepend(option.Service);

    /// <summary>Whether these services, in any order, meet these demands one each.</summary>
    public bool Meet(IEnumerable<string> ids, Service helped, IEnumerable<Demand> demands) =>
        ChoicesFor(helped, demands).Exists(crew => IsNamedBy(crew, ids));

    /// <summary>Reads an operation's helpers. It need not state those of its set-up, nor any where there is no choice.</summary>
    public (CheckedHelper[] Helpers, Service[][] SetupCrews, string? Fault) Match(
        Service service,
        Offer offer,
        Operation operation
    )
    {
        if (offer.With.Count + operation.With.Count + operation.SetupWith.Count == 0)
            return ([], [[]], null);
        var forWork = offer.With.Where(demand => !demand.IsForSetup).ToList();
        var stated = operation.With.Select(held => held.Service).ToList();
        var crews = Named(ChoicesFor(service, forWork), stated);
        if (crews.Count == 0)
            return ([], [[]], $"is done with {Words(stated)}, but on {service.Id} it needs {InWords(forWork)}");

        var open = crews.FindAll(crew => AreEverOpen(service, crew));
        if (open.Count == 0)
            return ([], [[]], $"needs {service.Id} and {Words(crews[0].Select(one => one.Id))}, whose hours never meet");
        if (open.Count > 1)
            return ([], [[]], $"needs {InWords(forWork)} on {service.Id}. Say under \"with\" who helps");

        CheckedHelper[] helpers =
            stated.Count == 0
                ? [.. open[0].Select(helper => new CheckedHelper(helper, null))]
                : [.. operation.With.Select(held => new CheckedHelper(ServiceNamed(held.Service), held.Unit))];
        var (setupCrews, fault) = MatchForSetup(service, offer, open[0], [.. operation.SetupWith.Select(held => held.Service)]);
        return (helpers, setupCrews, fault);
    }

    private static bool IsNamedBy(Service[] crew, IEnumerable<string> ids) =>
        crew.Select(helper => helper.Id).SequenceEqual(ids.Order(StringComparer.Ordinal));

    /// <summary>All, where none is named.</summary>
    private static List<Service[]> Named(List<Service[]> crews, IReadOnlyList<string> ids) =>
        crews.FindAll(crew => ids.Count == 0 || IsNamedBy(crew, ids));

    private static string Words(IEnumerable<string> ids) => string.Join(" and ", ids.DefaultIfEmpty("nobody"));

    private static bool HaveUnitsEnough(Service[] crew) =>
        crew.All(helper => crew.Count(other => other.Id == helper.Id) <= helper.Capacity);

    /// <summary>A service does not help itself, and one with batches helps nobody.</summary>
    private static bool MayHelp(Service helper, Service helped, Demand demand) =>
        helper.Id != helped.Id
        && helper.Batch is null
        && (demand.Needs is { } kind ? helper.Offers.ContainsKey(kind) : helper.Id == demand.Service);

    private (Service[][] Crews, string? Fault) MatchForSetup(
        Service service,
        Offer offer,
        Service[] helpers,
        IReadOnlyList<string> stated
    )
    {
        if (service.Setups.Count == 0)
            return ([[]], null);
        var forSetup = offer.With.Where(demand => demand.IsForSetup).ToList();
        var crews = Named(ChoicesFor(service, forSetup), stated)
            .FindAll(crew => HaveUnitsEnough([.. helpers, .. crew]) && AreEverOpen(service, [.. helpers, .. crew]));
        if (crews.Count > 0)
            return ([.. crews], null);
        var needed = $"{InWords(forSetup)}, beside the helpers of its work and in their hours";
        return ([[]], $"is set up with {Words(stated)}, but on {service.Id} that needs {needed}");
    }

    private bool AreEverOpen(Service service, Service[] crew) => crew.Length == 0 || HoursOf(service, crew).LongestStretch > 0;

    /// <summary>Each different set of services that meets the demands, sorted by id.</summary>
    private List<Service[]> ChoicesFor(Service helped, IEnumerable<Demand> demands)
    {
        var list = ValueList<Demand>.Of([.. demands]);
        if (choices.TryGetValue((helped.Id, list), out var known))
            return known;
        List<Service[]> crews = [[]];
        foreach (var demand in list)
        {
            var candidates = scenario.Services.Where(helper => MayHelp(helper, helped, demand));
            crews =
            [
                .. crews
                    .SelectMany(_ => candidates, (crew, helper) => crew.Append(helper))
                    .Select(crew => crew.OrderBy(helper => helper.Id, StringComparer.Ordinal).ToArray())
                    .Where(HaveUnitsEnough)
                    .DistinctBy(crew => ValueList<string>.Of([.. crew.Select(helper => helper.Id)])),
            ];
        }

        return choices[(helped.Id, list)] = crews;
    }
}
