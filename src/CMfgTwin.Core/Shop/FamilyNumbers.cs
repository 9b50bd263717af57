namespace CMfgTwin.Core;

/// <summary>
/// Numbers what units can be set up for, from 1, and keeps each service's <see cref="SetupTable"/> up to date with it.
/// In a shop with attributes, each combination of family and values counts as a family of its own, so the engine knows of
/// nothing else. An order that arrives live may bring new ones, at any time and on any thread.
/// </summary>
internal sealed class FamilyNumbers
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, int> numbers = [];
    private readonly Dictionary<string, SetupTable> tables = [];

    /// <summary>Null where no set-up names an attribute.</summary>
    private readonly AttributeIndex? attributes;

    public FamilyNumbers(Scenario scenario)
    {
        var services = scenario.Services.Where(service => service.Setups.Count > 0).ToList();
        if (scenario.HasSetupsByAttribute)
        {
            attributes = new AttributeIndex(scenario);
            tables = services.ToDictionary(service => service.Id, service => new SetupTable(new AttributeTable(service.Setups)));
        }
        else if (services.Count > 0)
        {
            NumberFamilies(scenario);
            int NumberOf(string? family) => family is null ? 0 : numbers[family];

            // Even if the scenario names no family, since an order that arrives live may.
            foreach (var service in services)
                tables[service.Id] = new SetupTable(service.Setups, NumberOf, numbers.Count + 1);
        }
    }

    public bool HasSetups => tables.Count > 0;

    /// <summary>Whether a step's number may depend on its order.</summary>
    public bool HasAttributes => attributes is not null;

    /// <summary>
    /// A text that tells these values from all others. Each has its length before it, so they may hold any character.
    /// </summary>
    public static string NameOf(IEnumerable<string?> values) =>
        string.Concat(values.Select(value => FormattableString.Invariant($"{value?.Length}:{value}")));

    public SetupTable? TableOf(Service service) => tables.GetValueOrDefault(service.Id);

    /// <summary>What its units are set up for at the start; 0 for nothing.</summary>
    public int Of(Service service) =>
        attributes is null
            ? OfFamily(service.Family)
            : OfValues([service.Id], attributes.NamedBy(service.Id), attribute => AttributeIndex.ValueOf(service, attribute));

    /// <summary>0 for a step that needs no set-up anywhere, and leaves its unit as it was.</summary>
    public int Of(Order order, Step step) =>
        attributes is null
            ? OfFamily(step.Family)
            : OfValues(attributes.ServicesFor(step), attributes.NamedFor(step), name => attributes.ValueOf(order, step, name));

    /// <summary>In a shop without attributes. In one with them it is 0, until the step's order is known.</summary>
    public int OfFamily(string? family)
    {
        if (family is null || !HasSetups || HasAttributes)
            return 0;
        lock (gate)
            return Number(family);
    }

    private int OfValues(IEnumerable<string> services, IEnumerable<string> named, Func<string, string?> valueOf)
    {
        var stated = named.Where(attribute => valueOf(attribute) is not null).Order(StringComparer.Ordinal).ToList();
        if (stated.Count == 0)
            return 0;
        lock (gate)
        {
            var number = Number(NameOf(stated.SelectMany(attribute => new[] { attribute, valueOf(attribute) })));
            foreach (var service in services)
                tables[service].ByAttributes?.Add(number, valueOf);
            return number;
        }
    }

    private int Number(string name)
    {
        if (numbers.TryAdd(name, numbers.Count + 1))
        {
            foreach (var table in tables.Values)
                table.MakeRoom(numbers.Count + 1);
        }

        return numbers[name];
    }

    private void NumberFamilies(Scenario scenario)
    {
        var named = scenario.Services.SelectMany(service =>
            service.Setups.SelectMany(setup => new[] { setup.From, setup.To }).Append(service.Family)
        );
        foreach (var family in scenario.AllWork.Select(step => step.Family).Concat(named).OfType<string>())
            Number(family);
    }
}
