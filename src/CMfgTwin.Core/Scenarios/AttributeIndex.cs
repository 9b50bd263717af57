namespace CMfgTwin.Core;

/// <summary>
/// Looks up which attributes set-ups depend on, and the values that steps have. The family counts as one of them.
/// </summary>
internal sealed class AttributeIndex(Scenario scenario)
{
    private readonly OfferIndex offers = new(scenario.Services);
    private readonly Dictionary<string, Product> products = scenario.Products.ToDictionary(product => product.Id);
    private readonly Dictionary<string, string[]> named = scenario.Services.ToDictionary(
        service => service.Id,
        service => service.Setups.Select(setup => setup.Key).Distinct().ToArray()
    );

    /// <summary>What the service is set up for at the start, or null.</summary>
    public static string? ValueOf(Service service, string attribute) =>
        attribute == AttributeValues.Family
            ? service.Family
            : AttributeValues.Plain(attribute, service.Attributes.GetValueOrDefault(attribute));

    /// <summary>The step's own value, or else its order's, or else its product's, or null.</summary>
    public string? ValueOf(Order order, Step step, string attribute)
    {
        if (attribute == AttributeValues.Family)
            return step.Family;
        var value =
            step.Attributes.GetValueOrDefault(attribute)
            ?? order.Attributes.GetValueOrDefault(attribute)
            ?? OfProduct(order).GetValueOrDefault(attribute);
        return AttributeValues.Plain(attribute, value);
    }

    /// <summary>The names of all attributes that the step has, without the family.</summary>
    public IEnumerable<string> AttributesOf(Order order, Step step) =>
        step.Attributes.Keys.Union(order.Attributes.Keys).Union(OfProduct(order).Keys);

    /// <summary>Those that the service's set-ups name.</summary>
    public string[] NamedBy(string service) => named[service];

    /// <summary>The services that can do the step, and have set-ups.</summary>
    public IEnumerable<string> ServicesFor(Step step) =>
        offers.OptionsOf(step).Select(option => option.Service).Where(service => named[service].Length > 0).Distinct();

    /// <summary>Those that matter to some service that can do the step.</summary>
    public IEnumerable<string> NamedFor(Step step) => ServicesFor(step).SelectMany(NamedBy).Distinct();

    private IReadOnlyDictionary<string, string> OfProduct(Order order) =>
        products.GetValueOrDefault(order.Product ?? "")?.Attributes ?? AttributeValues.None;
}
