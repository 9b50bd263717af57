namespace CMfgTwin.Core;

/// <summary>Who offers to do each kind of work. A skill alone does not count.</summary>
internal sealed class OfferIndex(IEnumerable<Service> services)
{
    private readonly Dictionary<string, Option[]> byKind = services
        .SelectMany(service => service.Offers.Select(offer => (Kind: offer.Key, Option: new Option(service.Id, offer.Value))))
        .Where(entry => !entry.Option.Offer.IsSkill)
        .GroupBy(entry => entry.Kind, entry => entry.Option)
        .ToDictionary(group => group.Key, group => group.ToArray());

    public IReadOnlyCollection<string> Kinds => byKind.Keys;

    public IReadOnlyList<Option> OptionsOf(Step step) =>
        step.Needs is { } kind ? byKind.GetValueOrDefault(kind, []) : step.Options;
}
