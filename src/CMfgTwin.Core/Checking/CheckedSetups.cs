using System.Collections.Immutable;

namespace CMfgTwin.Core;

/// <summary>Which set-up lies between two steps, worked out from the service's list each time.</summary>
/// <remarks>What a unit is set up for is a value for each attribute. The family stands among them, under an empty name.</remarks>
internal sealed class CheckedSetups(Scenario scenario)
{
    private const string Family = "";

    private readonly Dictionary<string, Product> products = scenario.Products.ToDictionary(product => product.Id);

    public static ImmutableDictionary<string, string> AtStart(Service service) =>
        NamedBy(service, service.Family, service.Attributes);

    /// <summary>The sum of one entry at most for each attribute; null if none holds.</summary>
    public static Setup? Between(
        Service service,
        ImmutableDictionary<string, string> held,
        ImmutableDictionary<string, string> wanted
    )
    {
        var parts = wanted
            .Where(value => held.ContainsKey(value.Key))
            .OrderBy(value => value.Key, StringComparer.Ordinal)
            .Select(value => EntryFor(service, value.Key, held[value.Key], value.Value))
            .OfType<Setup>()
            .ToList();
        return parts.Count == 0
            ? null
            : new Setup(null, null, LockstepEstimate.Of(parts.Select(part => part.Time)))
            {
                Cost = LockstepEstimate.Of(parts.Select(part => part.Cost)),
                Forbidden = parts.Exists(part => part.Forbidden),
            };
    }

    public static bool Holds(ImmutableDictionary<string, string> held, ImmutableDictionary<string, string> wanted) =>
        wanted.All(value => held.TryGetValue(value.Key, out var own) && AreSame(value.Key, own, value.Value));

    /// <summary>As in "colour red, steel".</summary>
    public static string InWords(ImmutableDictionary<string, string> values) =>
        string.Join(", ", values.Select(value => $"{value.Key} {value.Value}".Trim()).Order(StringComparer.Ordinal));

    /// <summary>
    /// What a step wants its unit to be set up for. Its own attributes go before its order's, and those before its product's.
    /// </summary>
    public ImmutableDictionary<string, string> WantedBy(Order order, Step step, Service service)
    {
        var ofProduct = order.Product is { } product ? products.GetValueOrDefault(product)?.Attributes : null;
        return NamedBy(service, step.Family, step.Attributes.Concat(order.Attributes).Concat(ofProduct ?? AttributeValues.None));
    }

    /// <summary>Empty for work that needs no set-up on its service.</summary>
    public ImmutableDictionary<string, string> WantedBy(CheckedWork work) => WantedBy(work.Order, work.Step, work.Service);

    /// <summary>Only what the service's set-ups name. Of several values for an attribute, the first counts.</summary>
    private static ImmutableDictionary<string, string> NamedBy(
        Service service,
        string? family,
        IEnumerable<KeyValuePair<string, string>> attributes
    ) =>
        service.Setups.Count == 0
            ? []
            : (family is null ? attributes : attributes.Append(new(Family, family)))
                .Where(value => service.Setups.Any(setup => (setup.Attribute ?? Family) == value.Key))
                .DistinctBy(value => value.Key)
                .ToImmutableDictionary();

    /// <summary>The most specific entry. Only one that names both ends holds where the value stays the same.</summary>
    private static Setup? EntryFor(Service service, string attribute, string from, string to)
    {
        var direction = AttributeValues.NumberIn(to) > AttributeValues.NumberIn(from) ? SetupDirection.Up : SetupDirection.Down;
        return service
            .Setups.Where(setup =>
                (setup.Attribute ?? Family) == attribute
                && AreSame(attribute, setup.From ?? from, from)
                && AreSame(attribute, setup.To ?? to, to)
                && (setup.Direction ?? direction) == direction
                && (!AreSame(attribute, from, to) || setup is { From: not null, To: not null })
            )
            .MaxBy(setup => (setup.To is not null, setup.From is not null, setup.Direction is not null));
    }

    private static bool AreSame(string attribute, string first, string second) =>
        first == second
        || (attribute != Family && AttributeValues.NumberIn(first) is { } number && number == AttributeValues.NumberIn(second));
}
