namespace CMfgTwin.Core;

/// <summary>Checks that steps and services have the attributes that set-ups depend on. All else must be in order.</summary>
internal sealed class AttributeValidator(Scenario scenario, Faults faults)
{
    /// <summary>In all services' tables together. Each takes 16 bytes.</summary>
    private const long MostPairs = 16_000_000;

    private readonly AttributeIndex index = new(scenario);
    private readonly HashSet<string> namedAnywhere =
    [
        .. scenario.Services.SelectMany(service => service.Setups).Select(setup => setup.Key),
    ];
    private readonly ILookup<string, string> directed = (
        from service in scenario.Services
        from attribute in service.Setups.Where(setup => setup.Direction is not null).Select(setup => setup.Key).Distinct()
        select (service.Id, attribute)
    ).ToLookup(entry => entry.Id, entry => entry.attribute);

    /// <summary>By service, the combinations of values that it may get.</summary>
    private readonly Dictionary<string, HashSet<string>> combinations = scenario.Services.ToDictionary(
        service => service.Id,
        _ => new HashSet<string>()
    );

    public void Check(Func<Step, KeyPath> pathOf)
    {
        foreach (var (number, service) in scenario.Services.Index())
        {
            var path = KeyPath.Root["services"].At(number, service.Id)["attributes"];
            CheckValues(path, service.Id, service.Id, service.Attributes.Keys, name => AttributeIndex.ValueOf(service, name));
        }

        // Orders of one product mostly share a fault, and the first tells of it.
        var faulty = new HashSet<Step>(ReferenceEqualityComparer.Instance);
        foreach (var order in scenario.AllOrders)
        {
            foreach (var step in Step.WorkIn(scenario.StepsOf(order)).Where(step => !faulty.Contains(step)))
            {
                var known = faults.Found.Count;
                CheckStep(pathOf(step)["attributes"], order, step);
                if (faults.Found.Count > known)
                    faulty.Add(step);
            }
        }

        if (combinations.Values.Sum(own => (long)own.Count * own.Count) > MostPairs)
        {
            var (number, service) = scenario.Services.Index().MaxBy(entry => combinations[entry.Item.Id].Count);
            const string Fix = "Round the values, or plan fewer orders at a time.";
            var count = combinations[service.Id].Count;
            faults.Add(
                KeyPath.Root["services"].At(number, service.Id)["setups"],
                $"it may get {count} combinations of attributes, and the shop has over {MostPairs} changes between such. {Fix}"
            );
        }
    }

    private static string InWords(string attribute) => attribute == AttributeValues.Family ? "family" : attribute;

    private void CheckStep(KeyPath path, Order order, Step step)
    {
        string? ValueOf(string attribute) => index.ValueOf(order, step, attribute);
        var (name, known) = ($"{order.Id}/{step.Id}", faults.Found.Count);
        var had = index.NamedFor(step).FirstOrDefault(attribute => ValueOf(attribute) is not null);
        foreach (var service in index.ServicesFor(step).TakeWhile(_ => faults.Found.Count == known))
        {
            combinations[service].Add(FamilyNumbers.NameOf(index.NamedBy(service).Select(ValueOf)));
            CheckValues(path, name, service, index.AttributesOf(order, step), ValueOf);
            var lacking = Array.Find(index.NamedBy(service), attribute => ValueOf(attribute) is null);
            if (had is null || lacking is null || faults.Found.Count > known)
                continue;
            const string Fix = "Give it one; a word such as none is a value too.";
            faults.Add(path, $"{name} has a {InWords(had)} but no {InWords(lacking)}, which matters on {service}. {Fix}");
        }
    }

    /// <summary>A misspelt name would silently lose its set-ups, and a direction needs numbers.</summary>
    private void CheckValues(KeyPath path, string owner, string service, IEnumerable<string> had, Func<string, string?> valueOf)
    {
        var lacking = index.NamedBy(service).Where(name => name != AttributeValues.Family && valueOf(name) is null);
        foreach (var attribute in had.Where(attribute => !namedAnywhere.Contains(attribute)))
        {
            if (Suggestion.Nearest(attribute, lacking) is { } meant)
                faults.Add(path, $"{owner} has the attribute \"{attribute}\", which no set-up names. Did you mean \"{meant}\"?");
        }

        foreach (var attribute in directed[service])
        {
            const string Fix = "Write digits and a decimal point only, such as 120.5.";
            if (valueOf(attribute) is { } value && AttributeValues.NumberIn(value) is null)
                faults.Add(path, $"the {attribute} of {owner} is \"{value}\", but must go up or down on {service}. {Fix}");
        }
    }
}
